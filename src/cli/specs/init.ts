import type { CommandSpec } from '../spec.js';

export const INIT: CommandSpec = {
  id: 'init',
  summary: 'Print the lines that add the widget to a shell',
  description: [
    'The widget binds one key that opens the browser below the prompt. Quitting takes the shell to the folder; Ctrl-c changes nothing.',
  ],
  flags: {
    key: {
      value: 'KEY',
      summary: 'The key to bind, such as ctrl-b or alt-o. The default is ctrl-o.',
    },
    height: { value: 'N|N%', summary: 'Rows, or percent of the window. The default is 40%.' },
  },
  operands: [{ name: 'shell', summary: 'zsh, bash or fish.' }],
  examples: [
    { summary: 'In ~/.zshrc', command: 'eval "$(bb init zsh)"' },
    {
      summary: 'In ~/.bashrc, on another key',
      command: 'eval "$(bb init bash --key ctrl-b --height 60%)"',
    },
    { summary: 'In ~/.config/fish/config.fish', command: 'bb init fish | source' },
  ],
};
