set -g BB_KEY ctrl-b;
set -g BB_HEIGHT '60%';
set -g __bb_node /NODE;
source /PACKAGE/shell/bb.fish
