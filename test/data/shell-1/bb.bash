# shellcheck shell=bash
# bb's widget for bash. Source this file, or use `eval "$(bb init bash)"`.
# Set BB_KEY (ctrl-o) before that; BB_HEIGHT (40%) and BB_STANDBY count at any time.

# Aliases apply while a file is parsed, so they are set aside until its end.
__bb_had_aliases=
# shellcheck disable=SC1001
\builtin shopt -q expand_aliases && __bb_had_aliases=1 && \builtin shopt -u expand_aliases

__bb_root=${BASH_SOURCE[0]}
[[ $__bb_root == /* ]] || __bb_root=$PWD/$__bb_root
__bb_root=${__bb_root%/*}/..

__bb_client() {
  /bin/sh "$__bb_root/shell/client.sh" "${__bb_node-}" "$1" "${BB_STANDBY-}" "$$" "${@:2}" 2>/dev/null
}

# Opens the browser for the line LEFT RIGHT, and sets __bb_reply to its words.
__bb_browse() {
  builtin local output
  __bb_reply=('')
  if output=$(__bb_client open bash "$PWD" "${BB_HEIGHT:-40%}" "$__bb_paste_is_on" "$1" "$2"); then
    builtin printf '\r\e[K' >&2
    builtin eval "__bb_reply=($output)"
  else
    builtin printf '\r\e[K%s' "${output:+bb: $output$'\n'}" >&2
  fi
}

# Succeeds if the reply names another folder and the shell is now in it.
__bb_follow_reply() {
  [[ ${__bb_reply[0]} == cd && ${__bb_reply[1]} != "$PWD" ]] || builtin return 1
  builtin cd -- "${__bb_reply[1]}" 2>/dev/null && builtin return
  builtin printf 'bb: cannot enter %q\n' "${__bb_reply[1]}" >&2
  builtin return 1
}

# bash has erased the prompt's last line. Draws it again, and counts the rows above it.
__bb_show_prompt() {
  builtin local prompt="${PS1-}" line
  prompt=${prompt@P}
  line=${prompt##*$'\n'}
  builtin printf '\e[?7l%s%s\e[?7h' "${line//[$'\1\2']/}" "${READLINE_LINE//[[:cntrl:]]/ }" >&2
  __bb_prompt_rows=1
  while [[ $prompt == *$'\n'* ]]; do
    line=${prompt%%$'\n'*}
    prompt=${prompt#*$'\n'}
    while [[ $line =~ $'\1'[^$'\2']*$'\2'|$'\e'\[[0-9\;]*m|$'\e'\][^$'\a']*$'\a'|$'\r' ]]; do
      line=${line/"${BASH_REMATCH[0]}"/}
    done
    __bb_prompt_rows=$((__bb_prompt_rows + (${#line} ? (${#line} - 1) / ${COLUMNS:-80} + 1 : 1)))
  done
}

# Runs once, ahead of the user's PROMPT_COMMAND, so that the new prompt replaces the old.
__bb_erase_prompt() {
  builtin local status="$?"
  builtin printf '\e[%dA\e[2K\e[C\e[J\r' "$__bb_prompt_rows" >&2
  __bb_restore_prompt_command
  builtin return "$status"
}

__bb_restore_prompt_command() {
  [[ ${PROMPT_COMMAND-} == __bb_erase_prompt* ]] || builtin return 0
  PROMPT_COMMAND=${PROMPT_COMMAND#__bb_erase_prompt$'\n'}
  [[ $__bb_had_prompt_command ]] || builtin unset PROMPT_COMMAND
}

# After a line that ends in a backslash, an empty line would run the command.
__bb_is_continuing() {
  [[ $(HISTTIMEFORMAT='' builtin history 1) == *\\ ]]
}

__bb_bind() {
  builtin local keymap
  for keymap in emacs vi-insert vi-command; do builtin bind -m "$keymap" "$@"; done
}

# Only a macro can accept a line, and only accepting one makes a new prompt. So the key types three
# sequences that no keyboard sends. The first comes here, and binds the others for this press only.
__bb_widget() {
  # Before bash 5, READLINE_POINT counts bytes.
  ((BASH_VERSINFO[0] >= 5)) || builtin local LC_CTYPE=C
  builtin local -a __bb_reply
  builtin local second='""'
  __bb_show_prompt
  __bb_browse "${READLINE_LINE:0:READLINE_POINT}" "${READLINE_LINE:READLINE_POINT}"
  if [[ ${__bb_reply[0]} == edit ]]; then
    READLINE_LINE=${__bb_reply[1]}${__bb_reply[2]}
    READLINE_POINT=${#__bb_reply[1]}
  fi
  __bb_line=$READLINE_LINE
  __bb_point=$READLINE_POINT
  if __bb_follow_reply && ! __bb_is_continuing; then
    second=accept-line
    READLINE_LINE=
    READLINE_POINT=0
    __bb_had_prompt_command=${PROMPT_COMMAND+1}
    # It may be read-only.
    if (builtin unset PROMPT_COMMAND) 2>/dev/null; then
      PROMPT_COMMAND=__bb_erase_prompt$'\n'${PROMPT_COMMAND-}
    fi
  fi
  __bb_bind '"\e[9902~": '"$second"
  __bb_bind -x '"\e[9903~": __bb_finish'
}

__bb_finish() {
  __bb_restore_prompt_command
  READLINE_LINE=$__bb_line
  READLINE_POINT=$__bb_point
  __bb_bind -r '\e[9902~'
  __bb_bind -r '\e[9903~'
}

# Before 4.4, bash lets a key's command neither edit the line nor expand the prompt.
__bb_basic_widget() {
  builtin local -a __bb_reply
  __bb_browse '' ''
  __bb_follow_reply || builtin return 0
  [[ ${__bb_explained-} ]] ||
    builtin printf 'bb: this bash cannot insert paths, and its prompt shows the new folder after the next Enter\n' >&2
  __bb_explained=1
}

# Full-screen bb; quitting takes the shell to its folder.
function bcd {
  builtin local folder
  folder=$(/bin/sh "$__bb_root/shell/client.sh" "${__bb_node-}" bcd "$@") || builtin return
  builtin cd -- "$folder" || builtin return
}

# Takes the version as major * 100 + minor.
__bb_install() {
  builtin local key="${BB_KEY:-ctrl-o}"
  case $key in
  ctrl-[abefgklnoprtuvwxy]) key='\C-'${key#ctrl-} ;;
  alt-[a-z]) key='\e'${key#alt-} ;;
  *)
    builtin printf 'bb: unknown BB_KEY %q; use ctrl- with one of abefgklnoprtuvwxy, or alt-a to alt-z\n' "$key" >&2
    builtin return 0
    ;;
  esac
  __bb_paste_is_on=0
  if (($1 < 404)); then
    __bb_bind -x "\"$key\": __bb_basic_widget"
    builtin return
  fi
  [[ $(builtin bind -v) != *'enable-bracketed-paste on'* ]] || __bb_paste_is_on=1
  __bb_bind -x '"\e[9901~": __bb_widget'
  __bb_bind "\"$key\": "'"\e[9901~\e[9902~\e[9903~"'
}

if [[ $- == *i* ]] && [[ -o emacs || -o vi ]]; then
  __bb_install $((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1]))
  # shellcheck source=/dev/null
  builtin source "$__bb_root/shell/completions/bb.bash"
  [[ ${BB_STANDBY-} != eager ]] || __bb_client start
fi

[[ ! $__bb_had_aliases ]] || builtin shopt -s expand_aliases
