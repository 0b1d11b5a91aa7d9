# bb's widget for fish. Source this file, or use `bb init fish | source`.
# Set BB_KEY (ctrl-o) before that; BB_HEIGHT (40%) and BB_STANDBY count at any time.

set -g __bb_root (builtin realpath (status dirname)/..)

function __bb_client
    /bin/sh $__bb_root/shell/client.sh "$__bb_node" $argv[1] "$BB_STANDBY" $fish_pid $argv[2..] 2>/dev/null
end

function __bb_widget
    set -l left
    set -l right
    set -l line (commandline --current-buffer | string collect --no-trim-newlines)
    string match -qr '(?s)^(?<left>.{'(commandline --cursor)'})(?<right>.*)\n$' -- $line
    set -l height 40%
    test -z "$BB_HEIGHT"; or set height $BB_HEIGHT

    set -l reply
    if set -l output (__bb_client open fish "$PWD" $height 1 "$left" "$right")
        eval set reply $output
    else if test -n "$output"
        builtin printf '\nbb: %s\n' "$output" >&2
    end

    if test "$reply[1]" = edit
        commandline --replace -- "$reply[2]$reply[3]"
        commandline --cursor (string length -- "$reply[2]")
    else if test "$reply[1]" = cd; and test "$reply[2]" != "$PWD"
        # Not the builtin: the function is what keeps the history for `cd -`.
        cd $reply[2] 2>/dev/null; and emit fish_prompt
    end
    commandline --function repaint
end

function bcd --description 'Full-screen bb; quitting takes the shell to its folder'
    set -l folder (/bin/sh $__bb_root/shell/client.sh "$__bb_node" bcd $argv | string collect)
    set -l outcome $pipestatus[1]
    test -n "$folder"; or return $outcome
    cd $folder
end

function __bb_install
    set -l key ctrl-o
    test -z "$BB_KEY"; or set key $BB_KEY
    if not string match -qr '^(ctrl-[abefgklnoprtuvwxy]|alt-[a-z])$' -- $key
        echo "bb: unknown BB_KEY "(string escape -- $key)"; use ctrl- with one of abefgklnoprtuvwxy, or alt-a to alt-z" >&2
        return
    end
    # fish 4 takes the name; fish 3 wants the bytes.
    if string match -q '3.*' $version
        set key (string unescape (string replace ctrl- '\c' $key | string replace alt- '\e'))
    end
    bind --mode default $key __bb_widget
    bind --mode insert $key __bb_widget
    source $__bb_root/shell/completions/bb.fish
    test "$BB_STANDBY" != eager; or __bb_client start
end

if status is-interactive
    __bb_install
end
