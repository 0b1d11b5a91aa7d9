import type { CommandSpec } from '../spec.js';

export const CMD: CommandSpec = {
  id: 'cmd',
  executable: 'bbcmd',
  summary: 'Send commands to the bb that runs this script',
  description: [
    'Appends each command, ended by NUL, to the file named in `$BBCMD`. bb runs them when the script ends, or at once if they come from a background job. A leading `+` is ignored. Outside bb it is an error.',
    'A command with an empty value takes the remaining arguments as values: `bbcmd deselect select: a b` sends `deselect`, `select:a` and `select:b`. With no arguments left it takes NUL-separated values from a piped standard input. With no values at all, `glob:` and `columns:` go back to their defaults and `select:` does nothing.',
    'With no arguments, it sends the NUL-separated commands on a piped standard input once that ends. It never waits on a terminal.',
  ],
  flags: {},
  operands: [{ name: 'command', summary: 'A command; bbcmd(1) lists them.', repeats: true }],
  flagsComeFirst: true,
  examples: [
    { summary: 'Go home and sort by time', command: "bbcmd 'cd:~' sort:+m" },
    { summary: 'Select the text files and nothing else', command: 'bbcmd deselect select: *.txt' },
    { summary: 'Select what find finds', command: "find . -name '*.orig' -print0 | bbcmd select:" },
  ],
};
