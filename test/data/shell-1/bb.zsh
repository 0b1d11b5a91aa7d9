# bb's widget for zsh. Source this file, or use `eval "$(bb init zsh)"`.
# Set BB_KEY (ctrl-o) before that; BB_HEIGHT (40%) and BB_STANDBY count at any time.

# Aliases and options apply while a file is parsed, so they are set aside until its end.
'builtin' 'typeset' '-ga' '__bb_options'
__bb_options=()
[[ ! -o 'aliases' ]] || __bb_options+=('aliases')
[[ ! -o 'rc_quotes' ]] || __bb_options+=('rc_quotes')
[[ ! -o 'sh_glob' ]] || __bb_options+=('sh_glob')
[[ ! -o 'ignore_braces' ]] || __bb_options+=('ignore_braces')
'builtin' 'unsetopt' 'aliases' 'rc_quotes' 'sh_glob' 'ignore_braces'

__bb_client() {
  builtin emulate -L zsh
  /bin/sh "$__bb_root/shell/client.sh" "${__bb_node-}" "$1" "${BB_STANDBY-}" $$ "${@:2}" 2>/dev/null
}

# Runs once, before the user's own precmd hooks are done, to take back __bb_new_prompt's changes.
__bb_after_accept() {
  builtin emulate -L zsh
  POSTEDIT=${POSTEDIT#$'\e[A'}
  precmd_functions=(${precmd_functions:#__bb_after_accept})
}

# Has zsh accept an empty line, so that its hooks run as usual, and puts the new prompt in place
# of the old. It runs with the user's options, which decide how a prompt expands.
__bb_new_prompt() {
  builtin zle .push-line
  () {
    builtin local PS1= RPS1= RPROMPT=
    builtin zle .reset-prompt
    builtin zle -R
  }
  builtin typeset -g POSTEDIT=$'\e[A'"${POSTEDIT-}"
  builtin typeset -ga precmd_functions
  precmd_functions=(__bb_after_accept "${precmd_functions[@]}")
  builtin zle .accept-line
}

# Sets __bb_reply to the browser's words, or __bb_problem to a message.
__bb_browse() {
  builtin emulate -L zsh
  builtin local output
  builtin local -i cursor=$CURSOR outcome=0
  builtin local left=$LBUFFER right=$RBUFFER
  # The browser goes below the cursor, which must be below all that is typed.
  CURSOR=$#BUFFER
  builtin zle -R
  output=$(__bb_client open zsh "$PWD" "${BB_HEIGHT:-40%}" ${+zle_bracketed_paste} "$left" "$right") || outcome=$?
  CURSOR=$cursor
  if ((outcome)); then
    __bb_problem=$output
  else
    __bb_reply=("${(@Q)${(z)output}}")
  fi
}

__bb_widget() {
  builtin setopt local_options no_ksh_arrays no_err_exit no_err_return no_all_export unset
  builtin unsetopt warn_nested_var 2>/dev/null
  builtin local __bb_problem=
  builtin local -a __bb_reply
  __bb_browse
  if [[ $__bb_reply[1] == edit ]]; then
    LBUFFER=$__bb_reply[2]
    RBUFFER=$__bb_reply[3]
  elif [[ $__bb_reply[1] == cd && $__bb_reply[2] != "$PWD" ]]; then
    if ! builtin cd -- "$__bb_reply[2]" 2>/dev/null; then
      __bb_problem="cannot enter ${(V)__bb_reply[2]}"
    # On a continuation line, accepting would run what is typed above it.
    elif [[ $CONTEXT == start ]]; then
      __bb_new_prompt
      builtin return 0
    fi
  fi
  builtin zle .reset-prompt
  [[ -z $__bb_problem ]] || builtin zle -M "bb: $__bb_problem"
}

# Full-screen bb; quitting takes the shell to its folder.
function bcd {
  builtin local folder
  folder="$(/bin/sh "$__bb_root/shell/client.sh" "${__bb_node-}" bcd "$@")" || builtin return
  builtin cd -- "$folder"
}

() {
  builtin emulate -L zsh
  builtin typeset -g __bb_root=${${(%):-%x}:A:h:h}
  [[ -o interactive ]] || builtin return 0
  builtin local key=${${BB_KEY:-ctrl-o}:l} keymap
  case $key in
    ctrl-[abefgklnoprtuvwxy]) key="^${key#ctrl-}" ;;
    alt-[a-z]) key="^[${key#alt-}" ;;
    *)
      builtin print -ru2 -- "bb: unknown BB_KEY '${(V)key}'; use ctrl- with one of abefgklnoprtuvwxy, or alt-a to alt-z"
      builtin return 0
      ;;
  esac
  builtin zle -N bb-widget __bb_widget
  for keymap in emacs viins vicmd; do
    builtin bindkey -M $keymap $key bb-widget
  done

  # compinit finds the completions on fpath; if it has run already, they are registered here.
  (( ${fpath[(Ie)$__bb_root/shell/completions]} )) || fpath+=($__bb_root/shell/completions)
  if (( ${+functions[compdef]} )); then
    builtin autoload -Uz _bb
    compdef _bb bb bbcmd bbask bbpick bbconfirm bbtargets bbpause bbunscroll
  fi
  [[ ${BB_STANDBY-} != eager ]] || __bb_client start
}

(( ! ${#__bb_options[@]} )) || 'builtin' 'setopt' "${__bb_options[@]}"
'builtin' 'unset' '__bb_options'
