# shellcheck shell=sh
# The functions that every bound script starts with.

# `bb +command...` means bbcmd; anything else starts bb.
bb() {
    for __bb_word do
        case $__bb_word in
        + | +*:*: | +*[!:]) ;;
        +*:) break ;;
        *) command bb "$@"; return ;;
        esac
    done
    if [ $# -eq 0 ]; then command bb; else bbcmd "$@"; fi
}

# ask VAR PROMPT [DEFAULT]
ask() {
    __bb_answer=$(bbask -- "${2-}" "${3-}") || return
    eval "$1=\$__bb_answer"
}

# ask1 VAR PROMPT
ask1() {
    __bb_answer=$(bbask -1 -- "${2-}") || return
    eval "$1=\$__bb_answer"
}

confirm() { bbconfirm -- "$@"; }

pause() { bbpause; }

# pick [PROMPT], from the lines on standard input.
pick() { LC_ALL=C tr '\n' '\000' | bbpick -- "$@"; }

# spin COMMAND...: runs it with a spinner, and returns its status.
spin() {
    (
        while :; do
            for frame in '|' / - "\\"; do
                printf '%s\b' "$frame"
                sleep 0.1
                # Ctrl-c ends the script but not its background jobs.
                kill -0 $$ || exit
            done
        done >/dev/tty
    ) >/dev/null 2>&1 &
    __bb_spinner=$!
    __bb_status=0
    "$@" || __bb_status=$?
    { kill "$__bb_spinner" && wait "$__bb_spinner"; } 2>/dev/null || :
    (printf ' \b' >/dev/tty) 2>/dev/null || :
    return "$__bb_status"
}

# A large selection does not fit in a program's arguments, so these two then run in a subshell.
# shellcheck source=/dev/null disable=SC2154
if [ $# -gt 100 ]; then
    [ -x "$XDG_CONFIG_HOME/bb/bbcmd" ] || bbcmd() (set +e && . "$__bb_helpers/bbcmd")
    [ -x "$XDG_CONFIG_HOME/bb/bbtargets" ] || bbtargets() (. "$__bb_helpers/bbtargets")
fi
