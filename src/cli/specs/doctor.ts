import type { CommandSpec } from '../spec.js';

export const DOCTOR: CommandSpec = {
  id: 'doctor',
  summary: 'Check the installation and say what to mend',
  description: [
    "Checks Node, koffi and the bytecode; bb's folders; each override and config file; the rc line and the standby; the terminal, the man pages, `PATH` and the optional tools. It changes nothing, runs none of your files, and needs no terminal.",
    'Each line starts with `ok`, `note` (something is absent that bb can do without), `warn` (it may be a fault) or `FAIL`, and any remedy follows `->`. The exit status is 1 if a line says `FAIL`, and otherwise 0.',
    'The rc line is sought for the shell that you typed the command in, or else for `$SHELL`: in its start-up files, and in those that they source by a plain path. A line that only a plugin manager loads is not found.',
  ],
  flags: {},
  operands: [],
  examples: [{ summary: 'Show only what needs attention', command: "bb doctor | grep -v '^ok'" }],
};
