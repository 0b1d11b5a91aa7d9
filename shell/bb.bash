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
__bb_version=$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1]))

# The shell's state is the user's. So nothing here uses =~, which sets BASH_REMATCH, and each
# function that bash calls gets "$_" as its last argument, which puts that back afterwards.

__bb_client() {
  /bin/sh "$__bb_root/shell/client.sh" "${__bb_node-}" "$1" "${BB_STANDBY-}" "$$" "${@:2}" 2>/dev/null
}

# Opens the browser for the line LEFT RIGHT. Sets __bb_reply to its words, and __bb_problem.
__bb_browse() {
  builtin local output status=0
  __bb_reply=('')
  __bb_problem=
  output=$(__bb_client open bash "$PWD" "${BB_HEIGHT:-40%}" "$__bb_paste_is_on" "$1" "$2") || status=$?
  if ((status == 0)); then
    builtin eval "__bb_reply=($output)"
    __bb_problem=${__bb_reply[3]-}
  elif [[ ! -r $__bb_root/shell/client.sh ]]; then
    builtin printf -v __bb_problem 'the package is gone from %q; start a new shell' "${__bb_root%/shell/..}"
  elif ((status != 130)); then
    __bb_problem=${output:-client.sh ended with status $status}
  fi
}

__bb_edit_line() {
  [[ ${__bb_reply[0]} == edit ]] || builtin return 0
  READLINE_LINE=${__bb_reply[1]}${__bb_reply[2]}
  READLINE_POINT=${#__bb_reply[1]}
}

# Succeeds if the reply names another folder and the shell is now in it.
__bb_follow_reply() {
  # Not [[, which nocasematch changes.
  [[ ${__bb_reply[0]} == cd ]] && builtin test "${__bb_reply[1]}" != "$PWD" || builtin return 1
  builtin cd -- "${__bb_reply[1]}" 2>/dev/null && builtin return
  builtin printf -v __bb_problem 'cannot enter %q' "${__bb_reply[1]}"
  builtin return 1
}

__bb_terminal_is_dumb() {
  [[ ${TERM-} == dumb* || ${TERM-} == unknown* ]]
}

# Sets __bb_visible to the text without its escape sequences.
__bb_find_visible() {
  builtin local rest="${1//$'\r'/}"
  __bb_visible=
  while [[ $rest == *[$'\1\e']* ]]; do
    __bb_visible+=${rest%%[$'\1\e']*}
    rest=${rest#"${rest%%[$'\1\e']*}"}
    case $rest in
    $'\1'*$'\2'*) rest=${rest#*$'\2'} ;;
    $'\e['*[[:alpha:]]*) rest=${rest#*[[:alpha:]]} ;;
    $'\e'[]Pk_]*[$'\a\e']*) rest=${rest#?*[$'\a\e']} && rest=${rest#\\} ;;
    $'\e('*) rest=${rest:3} ;;
    *) rest=${rest:2} ;;
    esac
  done
  __bb_visible+=$rest
}

# Sets __bb_prompt to the prompt as it is drawn, and __bb_prompt_rows to its height.
__bb_measure_prompt() {
  builtin local line __bb_visible
  __bb_prompt=${PS1-}
  __bb_prompt=${__bb_prompt@P}
  __bb_find_visible "$__bb_prompt"
  __bb_prompt=${__bb_prompt//[$'\1\2']/}
  __bb_prompt_rows=1
  while [[ $__bb_visible == *$'\n'* ]]; do
    line=${__bb_visible%%$'\n'*}
    __bb_visible=${__bb_visible#*$'\n'}
    __bb_prompt_rows=$((__bb_prompt_rows + (${#line} ? (${#line} - 1) / ${COLUMNS:-80} + 1 : 1)))
  done
}

# Draws the prompt's last line, which bash erases before it runs a key's command.
__bb_show_line() {
  builtin printf '\e[?7l%s%s\e[?7h' "${__bb_prompt##*$'\n'}" "${READLINE_LINE//[[:cntrl:]]/ }" >&2
}

__bb_show_upper_lines() {
  [[ $__bb_prompt != *$'\n'* ]] || builtin printf '%s\n' "${__bb_prompt%$'\n'*}" >&2
}

__bb_return() { builtin return "$1"; }

# Stands in for PROMPT_COMMAND once, so that the new prompt replaces the old. The user's hooks run
# outside any function, as bash-preexec demands, and it ignores commands whose output is redirected.
# shellcheck disable=SC2016
__bb_stand_in='__bb_before_hooks "$_"
{
  for __bb_hook in "${__bb_hooks[@]}"; do
    __bb_return "$__bb_status" && \builtin : "$__bb_last_word"
    \builtin eval -- "$__bb_hook" || \builtin :
  done
  __bb_after_hooks
} >>"$__bb_file"'

__bb_before_hooks() {
  __bb_status=$? __bb_last_word=$1 __bb_file=/dev/null
  __bb_restore_hooks
  __bb_erase_rows_above "$__bb_prompt_rows"
  ((${#__bb_hooks[@]})) || builtin return 0
  __bb_file=$(builtin command -p mktemp "${TMPDIR:-/tmp}/bb-hooks-XXXXXX" 2>/dev/null) && builtin return
  __bb_file=/dev/tty
  builtin printf '%s\n' "$__bb_prompt" >&2
}

# Hooks that print text printed part of the old prompt too, so it stays, as after a typed cd.
# Their blank rows are there already.
__bb_after_hooks() {
  builtin local output __bb_visible
  [[ -f $__bb_file ]] || builtin return 0
  IFS='' builtin read -rd '' output <"$__bb_file" || builtin :
  builtin command -p rm -f -- "$__bb_file"
  __bb_find_visible "$output"
  if [[ $__bb_visible == *[![:space:]]* ]]; then
    builtin printf '%s\n%s' "$__bb_prompt" "$output" >&2
  else
    builtin printf %s "${output//$'\n'/}" >&2
  fi
}

# Without a subscript, a plain variable stays plain.
__bb_set_hook() {
  # shellcheck disable=SC2004,SC2178
  if (($1)); then PROMPT_COMMAND[$1]=$2; else PROMPT_COMMAND=$2; fi
}

__bb_borrow_hooks() {
  builtin local index
  # It may be read-only.
  (builtin unset PROMPT_COMMAND) 2>/dev/null || builtin return 0
  __bb_hooks=()
  for index in "${!PROMPT_COMMAND[@]}"; do
    # Before 5.1, bash runs only the first.
    ((index == 0 || __bb_version >= 501)) || builtin break
    __bb_hooks[index]=${PROMPT_COMMAND[index]}
    __bb_set_hook "$index" ''
  done
  __bb_set_hook 0 "$__bb_stand_in"
}

__bb_restore_hooks() {
  builtin local index
  [[ ${PROMPT_COMMAND-} == __bb_before_hooks* ]] || builtin return 0
  __bb_set_hook 0 ''
  ((${#__bb_hooks[@]})) || builtin unset PROMPT_COMMAND
  for index in "${!__bb_hooks[@]}"; do __bb_set_hook "$index" "${__bb_hooks[index]}"; done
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
  builtin local __bb_problem second='""'
  __bb_measure_prompt
  __bb_terminal_is_dumb || __bb_show_line
  __bb_browse "${READLINE_LINE:0:READLINE_POINT}" "${READLINE_LINE:READLINE_POINT}"
  __bb_edit_line
  __bb_line=$READLINE_LINE
  __bb_point=$READLINE_POINT
  if __bb_follow_reply && ! __bb_is_continuing; then
    second=accept-line
    READLINE_LINE=
    READLINE_POINT=0
    __bb_borrow_hooks
  fi
  if __bb_terminal_is_dumb; then
    builtin printf 'bb: %s\n' "$__bb_problem" >&2
  elif [[ $__bb_problem ]]; then
    builtin printf '\r\nbb: %s\n' "$__bb_problem" >&2
    __bb_show_upper_lines
  else
    builtin printf '\r\e[K' >&2
  fi
  __bb_bind '"\e[9902~": '"$second"
  __bb_bind -x '"\e[9903~": __bb_finish "$_"'
}

__bb_finish() {
  __bb_restore_hooks
  READLINE_LINE=$__bb_line
  READLINE_POINT=$__bb_point
  builtin unset __bb_line __bb_point __bb_prompt __bb_prompt_rows \
    __bb_hooks __bb_hook __bb_status __bb_last_word __bb_file
  __bb_bind -r '\e[9902~'
  __bb_bind -r '\e[9903~'
}

__bb_browse_in_ble() {
  builtin local __bb_prompt='' __bb_prompt_rows
  ((__bb_version < 404)) || __bb_measure_prompt
  __bb_show_line
  __bb_browse "${READLINE_LINE:0:READLINE_POINT}" "${READLINE_LINE:READLINE_POINT}"
  __bb_edit_line
  builtin printf '\r\e[K' >&2
}

__bb_leave_prompt_in_ble() {
  if __bb_follow_reply; then ble/prompt/clear; fi
  [[ ! $__bb_problem ]] || builtin printf 'bb: %s\n' "$__bb_problem" >&2
}

# Erases from that many rows above the cursor, and leaves it there.
__bb_erase_rows_above() {
  (($1 == 0)) || builtin printf '\e[%dA' "$1" >&2
  builtin printf '\r\e[2K\e[C\e[J\r' >&2
}

# Counts the newlines in the prompt. A here-document expands as a prompt does, escapes aside.
__bb_count_upper_lines() {
  builtin local prompt="${PS1-}"
  prompt=${prompt//\\\\/}
  prompt=${prompt//\\n/$'\n'}
  if builtin shopt -q promptvars; then
    prompt=$(builtin eval $'builtin command cat <<__bb_end\n'"$prompt"$'.\n__bb_end' 2>/dev/null) || prompt=
  fi
  prompt=${prompt//[!$'\n']/}
  builtin echo "${#prompt}"
}

# Before 4.4, bash lets a key's command neither edit the line nor expand the prompt. bash 3 also
# starts a new row for the command, and draws the whole prompt again after it.
__bb_basic_widget() {
  builtin local -a __bb_reply
  builtin local __bb_problem on_new_row=''
  ((BASH_VERSINFO[0] > 3)) || __bb_terminal_is_dumb || on_new_row=1
  [[ ! $on_new_row ]] || builtin printf '\e[A' >&2
  __bb_browse '' ''
  if __bb_follow_reply && [[ ! ${__bb_explained-} && ! $__bb_problem ]]; then
    __bb_problem='this bash cannot insert paths, and its prompt shows the new folder after the next Enter'
    __bb_explained=1
  fi
  if [[ $__bb_problem ]]; then
    builtin printf '\r%sbb: %s\n' "${on_new_row:+$'\n'}" "$__bb_problem" >&2
  elif [[ $on_new_row ]]; then
    if __bb_is_continuing; then __bb_erase_rows_above 0; else __bb_erase_rows_above "$(__bb_count_upper_lines)"; fi
  fi
}

# Takes the key as ble.sh names it. There, a change of folder looks like a typed cd.
__bb_bind_in_ble() {
  builtin local keymap
  # shellcheck disable=SC2317
  function ble/widget/bb {
    builtin local -a __bb_reply
    builtin local __bb_problem
    ble/widget/.EDIT_COMMAND __bb_browse_in_ble
    if [[ $__bb_problem || (${__bb_reply[0]} == cd && ${__bb_reply[1]} != "$PWD") ]]; then
      ble/widget/internal-command __bb_leave_prompt_in_ble
    fi
  }
  for keymap in emacs vi_imap vi_nmap; do ble-bind -m "$keymap" -f "$1" bb; done
}

# Full-screen bb; quitting takes the shell to its folder.
function bcd {
  builtin local folder
  folder=$(/bin/sh "$__bb_root/shell/client.sh" "${__bb_node-}" bcd "$@") || builtin return
  builtin cd -- "$folder" || builtin return
}

# Takes the version as major * 100 + minor.
__bb_install() {
  builtin local key="${BB_KEY:-ctrl-o}" ble_key
  case $key in
  ctrl-[abefgklnoprtuvwxy]) ble_key=C-${key#ctrl-} key='\C-'${key#ctrl-} ;;
  alt-[a-z]) ble_key=M-${key#alt-} key='\e'${key#alt-} ;;
  *)
    builtin printf 'bb: unknown BB_KEY %q; use ctrl- with one of abefgklnoprtuvwxy, or alt-a to alt-z\n' "$key" >&2
    builtin return 0
    ;;
  esac
  # macOS takes Ctrl-o as "discard output", unless the line editor turns that off as later ones do.
  if [[ $ble_key == C-o ]] && (($1 < 502)); then
    builtin command -p stty discard undef 2>/dev/null || builtin :
  fi
  __bb_paste_is_on=0
  if [[ ${BLE_VERSION-} ]]; then
    __bb_bind_in_ble "$ble_key"
    builtin return 0
  fi
  # ble.sh runs these if it is loaded later.
  BLE_ONLOAD+=("__bb_bind_in_ble $ble_key")
  if (($1 < 404)); then
    # From the line's start, the prompt is a known way up. bash 3 finds no command for a key of
    # over two bytes, and in vi mode takes a macro's Escape for the key itself.
    __bb_bind '"\C-^1": set-mark'
    __bb_bind '"\C-^2": beginning-of-line'
    __bb_bind -x '"\C-^3": __bb_basic_widget "$_"'
    __bb_bind '"\C-^4": exchange-point-and-mark'
    __bb_bind "\"$key\": "'"\C-^1\C-^2\C-^3\C-^4"'
    builtin return
  fi
  [[ $(builtin bind -v) != *'enable-bracketed-paste on'* ]] || __bb_paste_is_on=1
  __bb_bind -x '"\e[9901~": __bb_widget "$_"'
  __bb_bind "\"$key\": "'"\e[9901~\e[9902~\e[9903~"'
}

if [[ $- == *i* ]] && [[ -o emacs || -o vi ]]; then
  __bb_install "$__bb_version"
  # shellcheck source=/dev/null
  builtin source "$__bb_root/shell/completions/bb.bash"
  # npm 12 puts no page where man looks. An empty entry stands for the system's own.
  [[ :${MANPATH-}: == *":$__bb_root/dist/man:"* ]] || builtin export MANPATH="$__bb_root/dist/man:${MANPATH-}"
  [[ ${BB_STANDBY-} != eager ]] || __bb_client start >/dev/null
fi

[[ ! $__bb_had_aliases ]] || builtin shopt -s expand_aliases
