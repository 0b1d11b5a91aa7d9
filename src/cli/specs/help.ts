import type { CommandSpec } from '../spec.js';

export const HELP: CommandSpec = {
  id: 'help',
  summary: 'Show help for bb or a subcommand',
  description: [],
  flags: { man: { summary: 'Open the man page, wherever bb is installed.' } },
  operands: [{ name: 'subcommand', summary: 'The subcommand to describe.', repeats: true }],
  examples: [
    { summary: 'Describe one subcommand', command: 'bb help init' },
    { summary: 'Read about the commands that scripts send', command: 'bb help --man bbcmd' },
  ],
};
