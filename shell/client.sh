#!/bin/sh
# The part of the widget that is the same in every shell. docs/architecture.md has the protocol.
#
#   client.sh NODE open STANDBY SHELL_PID SHELL FOLDER HEIGHT PASTE_IS_ON LEFT RIGHT
#   client.sh NODE start STANDBY SHELL_PID
#   client.sh NODE bcd [ARGUMENT]...
#
# `open` prints the reply and exits 0, or prints any message and fails.
# shellcheck disable=SC3067 # Every sh on Linux and macOS has test -O.

node=$1
action=$2
shift 2
[ -x "$node" ] || node=node
dist=${0%/*}/../dist
[ "$action" != bcd ] || exec "$node" "$dist/bb.cjs" -d "$@"

standby=$1
shell_pid=$2
shift 2
# After su, XDG_RUNTIME_DIR may still be the other user's.
if [ -O "${XDG_RUNTIME_DIR-}" ]; then private=$XDG_RUNTIME_DIR; else private=${TMPDIR:-/tmp}; fi
private=$private/bb-standby-$shell_pid

is_ours() { [ -O "$1" ] && [ ! -L "$1" ]; }

# Opens the FIFOs, making them if need be. The standby holds `bell` and `reply` open for as long as
# it lives, and this script holds `alive`, so each sees the other's death as an end of file.
connect() {
    [ -e "$private" ] || mkdir -m 700 "$private"
    is_ours "$private" || return
    for fifo in bell reply alive; do
        [ -p "$private/$fifo" ] && continue
        chmod 700 "$private" && rm -f "$private/bell" "$private/reply" "$private/alive" &&
            mkfifo -m 600 "$private/bell" "$private/reply" "$private/alive" || return
    done
    # shellcheck disable=SC2094
    command exec 3<>"$private/bell" 4<>"$private/reply" 5<"$private/reply" 6<>"$private/alive"
}

start_standby() {
    (
        # It would only slow the start. Scripts still get it, with the rest of each request.
        unset NODE_EXTRA_CA_CERTS
        # One thread waits for the shell to exit.
        export UV_THREADPOOL_SIZE=5
        exec "$node" "$dist/widget.cjs" standby "$private" "$shell_pid"
    ) </dev/null >/dev/null 2>&1 5<&- 6>&- &
}

# Where the standby can read it from /proc, a process is saved.
print_environment() { [ -r /proc/$$/environ ] || env -0; }

# Sends the request, and sets `status` if an answer comes.
ask_standby() {
    exec 4>&-
    if { umask && printf '%s\0' "$dist" "$node" "$@" && print_environment; } >"$private/request.$$"; then
        echo $$ >&3
        # A reply that an earlier press never collected may come first.
        while read -r client answer <&5; do
            [ "$client" = $$ ] && status=$answer && break
        done
    fi
    exec 3>&- 5<&- 6>&-
    [ -z "$status" ] || return
    # A standby that took the request and then died may have used some keys: do not open again.
    if [ -e "$private/request.$$" ]; then
        rm -f "$private/request.$$"
    elif [ -d "$private" ]; then
        status=137
        recover "$private/open"
    fi
}

# Puts the terminal right if the browser was killed while it was open.
recover() {
    is_ours "$1" || return
    # On exit Node resets any terminal among its standard streams to how it found it.
    "$node" "$dist/widget.cjs" recover "$1" </dev/null
}

if [ "$action" = start ]; then
    [ -e "$private" ] || { connect && start_standby; }
    exit 0
fi

if ! command -v "$node" >/dev/null; then
    printf 'node is not on the PATH'
    exit 1
fi

# The shell is waiting for this script, so a stop would freeze it.
trap '' TSTP
# The browser starts one row below the prompt, where the cursor is saved in case it is killed.
printf '\033D\0337' >/dev/tty
trap 'printf "\033[A" >/dev/tty' EXIT
trap 'exit 130' INT QUIT

status=
if [ "$standby" != off ]; then
    for attempt in running new; do
        connect || break
        if [ $attempt = new ]; then
            start_standby
        elif read -r pid <"$private/pid"; then
            kill -CONT "$pid"
        fi
        ask_standby "$@"
        [ -z "$status" ] || break
    done
fi

case $status in
'' | cold)
    marker=${TMPDIR:-/tmp}/bb-open-$$
    "$node" "$dist/widget.cjs" open "$marker" "$@"
    status=$?
    recover "$marker"
    ;;
137) ;;
*) cat "$private/result" ;;
esac
exit "$status"
