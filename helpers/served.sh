# shellcheck shell=sh
# A helper starts with this. Under a quiet script, also one that calls it by way of another program,
# it has bb do the work. A terminal window that such a script opened inherits the variable too.
if [ -n "${BBQUIET-}" ] && [ ! -t 2 ] && [ -p "${BBQUIET%/*}/bell" ]; then
    : "${__bb_helpers:=${0%/*}}"
    # shellcheck source=helpers/channel.sh
    . "$__bb_helpers/channel.sh"
    case ${0##*/} in
    bb) __bb_serve_bb "$@" ;;
    bbterm) bbterm "$@" ;;
    bbunscroll) cat ;;
    *) __bb_serve "${0##*/}" "$@" ;;
    esac
    exit
fi
