import type { CommandSpec, OperandSpec } from '../spec.js';

const PROMPT: OperandSpec = {
  name: 'prompt',
  summary:
    'The text to show. Colour codes work, unless `$NO_COLOR` is set; other control characters show as text.',
};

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

export const ASK: CommandSpec = {
  id: 'ask',
  executable: 'bbask',
  summary: 'Ask for a line of text, or one key',
  description: [
    "Prints the line when Enter is pressed. The editing keys are readline's: the arrows, Home and End, Ctrl with `a b d e f h k t u w y _`, and Alt with `b d f` or Backspace. Tab completes a path. Pasted text is only ever text. Ctrl-d on an empty line declines.",
    'Up and Down step through earlier answers to the same prompt. Ctrl-r steps to the next that holds what you have typed. Prompts that differ only in colour are the same, and so are all of the form `Rename ... to:`, and all of the form `Script for ...:`.',
    'Answers are kept in `$XDG_DATA_HOME/bb/history.jsonl`, except those that start with a space. Those stored when all prompts shared one history come back with Up at their own prompt, and with Ctrl-r at any.',
    'With `-1`, a prompt that holds `y/n` takes a whole word as bbconfirm(1) does.',
  ],
  flags: {
    key: { short: '1', summary: 'Take one key press, and print its character or its name.' },
  },
  operands: [PROMPT, { name: 'initial', summary: 'The text to start with.' }],
  flagsComeFirst: true,
  examples: [
    {
      summary: 'Ask for a name, with a suggestion',
      command: "name=$(bbask 'Archive name: ' backup.tar)",
    },
    { summary: 'Ask for one key', command: "key=$(bbask -1 '(k)eep or (s)kip? ')" },
  ],
};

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

export const CONFIRM: CommandSpec = {
  id: 'confirm',
  executable: 'bbconfirm',
  summary: 'Ask a yes-or-no question',
  description: [
    'Shows the prompt and `Is this okay? [y/N]`, and reads one key. Only `y` or `Y` succeeds; pasted text is ignored. Bound scripts run under `set -e`, so the next line runs only after a yes.',
    'After a letter it waits half a second for the rest of `yes` or `no` and for Enter, which go nowhere. Any other key ends the wait and is passed on. Outside bb that needs a system that lets a program put a key back (`TIOCSTI`); where it does not, the text up to Enter or a pause is dropped.',
  ],
  flags: {},
  operands: [{ ...PROMPT, repeats: true }],
  flagsComeFirst: true,
  examples: [
    { summary: 'Ask before acting', command: "bbconfirm 'This empties the log.' && : >app.log" },
  ],
};

export const TARGETS: CommandSpec = {
  id: 'targets',
  executable: 'bbtargets',
  summary: 'Say whether a script should act on the cursor or the selection',
  description: [
    "Prints `cursor` if nothing is selected, and `selected` if the cursor's file is selected or there is none. Otherwise it asks: `c` or `s` answers, and any other key declines. The rest of the word and Enter go nowhere, as in bbconfirm(1).",
    'If the first argument is the value of `$BBCMD`, `$BB` stands in for it.',
  ],
  flags: {
    null: { short: '0', summary: 'Read the arguments from standard input, each ended by NUL.' },
  },
  operands: [
    { name: 'cursor', summary: 'The file under the cursor: "$BB".' },
    { name: 'selected', summary: 'The selected files: "$@".', repeats: true },
  ],
  flagsComeFirst: true,
  examples: [
    {
      summary: 'Leave the right files in "$@"',
      command: 'targets=$(bbtargets "$BB" "$@"); [ "$targets" = selected ] || set -- "$BB"',
    },
  ],
};

export const PAUSE: CommandSpec = {
  id: 'pause',
  executable: 'bbpause',
  summary: 'Wait for a key',
  description: [
    'Shows `Press any key to continue...` and waits, so that output can be read before bb draws over it.',
  ],
  flags: {},
  operands: [],
  examples: [{ summary: 'Keep output on the screen', command: 'du -sh .; bbpause' }],
};

export const UNSCROLL: CommandSpec = {
  id: 'unscroll',
  executable: 'bbunscroll',
  summary: 'Print standard input above the cursor',
  description: [
    'Inserts the lines above the one that the cursor is on; the cursor keeps its place in that line. Control characters show as text. If standard output is not a terminal, it copies the input unchanged.',
  ],
  flags: {},
  operands: [],
  examples: [
    {
      summary: 'List files above a question',
      command: "ls *.bak | bbunscroll; bbconfirm 'These will go.'",
    },
  ],
};

export const HELPER_SPECS = [CMD, ASK, PICK, CONFIRM, TARGETS, PAUSE, UNSCROLL];
