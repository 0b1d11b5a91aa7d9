BB_KEY=ctrl-b;
BB_HEIGHT='60%';
__bb_node=/NODE;
\builtin source /PACKAGE/shell/bb.zsh
