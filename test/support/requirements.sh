#!/bin/sh
# Makes sure that what the tests run is installed. As root on Debian it installs what is missing;
# anywhere else it names the packages. Then it builds bb, unless it is given --no-build.
set -eu
cd "$(dirname "$0")/../.."

missing=
need() { # PROGRAM DEBIAN_PACKAGE
    command -v "$1" >/dev/null || missing="$missing $2"
}
need dash dash
need zsh zsh
need fish fish
need less less
need vi vim-tiny
need vim vim
need screen screen
need tmux tmux
need ps procps
need cc gcc
need python3 python3
need git git
need fzf fzf
need rg ripgrep
need chafa chafa
need pdftoppm poppler-utils
need ffmpeg ffmpeg
need unzip unzip
need xz xz-utils
need bzip2 bzip2
need zstd zstd
need bsdtar libarchive-tools
need 7z p7zip-full
need zoxide zoxide
command -v bat >/dev/null || need batcat bat
need trash-list trash-cli
need man man-db
need mandoc mandoc
need setpriv util-linux
# Only root can make the mounts that use these; for anyone else those tests skip.
if [ "$(uname)" = Linux ] && [ "$(id -u)" -eq 0 ]; then
    need bindfs bindfs
    need mount.exfat-fuse exfat-fuse
    need mkfs.ext4 e2fsprogs
    need mkfs.exfat exfatprogs
fi
[ "$(uname)" != Linux ] || need busybox busybox
[ -e /usr/include/dlfcn.h ] || [ "$(uname)" != Linux ] || missing="$missing libc6-dev"

if [ -n "$missing" ]; then
    if [ "$(id -u)" -ne 0 ] || ! command -v apt-get >/dev/null; then
        echo "The tests need more programs. On Debian or Ubuntu: sudo apt-get install$missing" >&2
        exit 1
    fi
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
fi

[ "${1-}" != --no-build ] || exit 0
if [ -d node_modules ]; then npm run --silent build; else npm ci; fi
