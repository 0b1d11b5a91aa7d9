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
