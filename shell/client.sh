#!/bin/sh
# The part of the widget that is the same in every shell. It prints the reply; see src/widget/.
#
#   client.sh NODE STANDBY SHELL_PID SHELL HEIGHT PASTE_IS_ON LEFT RIGHT

node=$1
shift 3
[ -x "$node" ] || node=node
program=${0%/*}/../dist/widget.cjs

# The shell is waiting for this script, so a stop would freeze it.
trap '' TSTP
trap : INT QUIT
"$node" "$program" open "$@"
