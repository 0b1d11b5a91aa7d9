import type { CommandSpec } from '../spec.js';

export const SPIN: CommandSpec = {
  id: 'spin',
  executable: 'bbspin',
  summary: 'Show a spinner while a command runs',
  description: [
    'Runs the command with its input, output, signals and exit status passed on. The spinner is drawn on `/dev/tty` and erased afterwards. It makes way for output, and stays away while a line is unfinished, while another program reads keys or a password, and in the background.',
    'So that it can make way, output for a terminal goes through a pipe. A command may then buffer it or leave out its colours. Descriptors above 2 reach the command only if an argument names them, as `<(...)` does.',
    "With no terminal it draws nothing, and only runs the command. In a quiet script bb's own spinner shows, with the title on the status line.",
  ],
  flags: {
    title: { value: 'TEXT', summary: 'The text beside the spinner. The default is `Working`.' },
  },
  operands: [
    { name: 'command', summary: 'A program and its arguments.', required: true, repeats: true },
  ],
  flagsComeFirst: true,
  examples: [
    { summary: 'Wait for an archive', command: "bbspin --title 'Packing' -- tar -czf all.tgz src" },
    { summary: 'Keep the output', command: 'size=$(bbspin -- du -sh .)' },
  ],
};
