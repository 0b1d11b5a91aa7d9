import type { CommandSpec } from '../spec.js';
import { PROMPT } from './prompt-operand.js';

export const PICK: CommandSpec = {
  id: 'pick',
  executable: 'bbpick',
  summary: 'Fuzzy-pick one of the items on standard input',
  description: [
    'Reads items, shows them as they arrive, and prints the one chosen. Type to narrow the list: each word must match, and a capital letter makes case count. Up and Down, Ctrl-p and Ctrl-n, Tab, PgUp and PgDn move. Enter with nothing matching declines.',
    'With no items it stays open and says so until Enter or Escape, so that what is typed goes nowhere else.',
    'Input that holds a NUL is NUL-separated; any other is lines. While a program is still writing and has sent no NUL, its lines show after 1.5 seconds, and Enter waits until 3 seconds have passed. Under 4 KiB that stops in mid-line is not taken for lines until more comes. A later NUL joins the lines into one item again. Pass `--read0` where an item may hold a newline, and nothing is guessed.',
    'If `$PICKER` is set, that shell command picks instead, such as `fzf`. It is given one item a line, with backslashes and control characters escaped.',
  ],
  flags: {
    null: { short: '0', summary: 'End the result with NUL instead of a newline.' },
    read0: { summary: 'Only NUL ends an item, even if the input holds none.' },
  },
  operands: [PROMPT],
  flagsComeFirst: true,
  examples: [
    {
      summary: 'Pick a line',
      command: "git branch --format='%(refname:short)' | bbpick 'Branch: '",
    },
    {
      summary: 'Pick a file with any name',
      command: 'find . -type f -print0 | bbpick --read0 -0 | xargs -0 ls -l',
    },
  ],
};
