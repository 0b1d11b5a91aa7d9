import type { Invocation } from '../cli/arguments.js';
import type { Input } from '../terminal/key-decoder.js';
import type { Frame } from '../terminal/surface.js';
import type { Size } from '../terminal/tty.js';
import { Line, type Span } from '../ui/line.js';
import { LineEditor } from '../ui/line-editor.js';
import { AnswerHistory } from './answer-history.js';
import type { Caller } from './caller.js';
import { completePath } from './path-completion.js';
import { type Answer, answered, DECLINED, type Prompt } from '../ui/prompt.js';
import { linesOf, promptSpans, withoutColours } from './prompt-text.js';
import { askForKey } from './question.js';
import { isYesOrNo, wordsOfferedBy } from './rest-of-word.js';

class LinePrompt implements Prompt<string> {
  private readonly editor: LineEditor;
  private readonly history: AnswerHistory;
  private readonly linesAbove: Span[][];
  private readonly label: Span[];
  /** What was being typed, and then the history. */
  private recalled: string[] | undefined;
  private recalledAt = 0;
  /** The entries after this one are other prompts', which only a search reaches. */
  private lastOwn = 0;

  constructor(
    prompt: string,
    initial: string,
    private readonly caller: Caller,
  ) {
    this.editor = new LineEditor(initial);
    this.history = new AnswerHistory(caller.env, prompt);
    const { theme } = caller;
    this.linesAbove = linesOf(promptSpans(prompt, theme));
    this.label = this.linesAbove
      .pop()!
      .map(({ text, style }) => ({ text, style: style || theme.strong }));
  }

  preamble(): Span[][] {
    return this.linesAbove;
  }

  render({ columns }: Size): Frame {
    const line = new Line(columns);
    const column = this.editor.draw(line, this.label);
    return { lines: [String(line)], caret: { row: 0, column } };
  }

  handle(input: Input): Answer<string> | undefined {
    const { editor } = this;
    const key = input.type === 'key' ? input.key : '';
    if (key === 'Enter' || key === 'Ctrl-j') {
      this.history.add(editor.text);
      return answered(editor.text);
    }
    if (key === 'Ctrl-d' && editor.text === '') return DECLINED;
    if (key === 'Up' || key === 'Ctrl-p') this.recall(1, false);
    else if (key === 'Down' || key === 'Ctrl-n') this.recall(-1, false);
    else if (key === 'Ctrl-r') this.recall(1, true);
    else if (key === 'Tab') editor.insert(completePath(editor.beforeCaret, this.caller));
    else editor.handle(input);
    return undefined;
  }

  private loadHistory(): string[] {
    const { own, shared } = this.history.load();
    this.lastOwn = own.length;
    return ['', ...own, ...shared];
  }

  /** Steps through the history; `searching` skips the entries that lack what was typed. */
  private recall(step: 1 | -1, searching: boolean): void {
    const recalled = (this.recalled ??= this.loadHistory());
    recalled[this.recalledAt] = this.editor.text;
    let at = this.recalledAt + step;
    while (searching && recalled[at]?.includes(recalled[0]!) === false) at += step;
    if (recalled[at] === undefined || (!searching && step > 0 && at > this.lastOwn)) return;
    this.recalledAt = at;
    this.editor.replace(recalled[at]!);
  }
}

function askForOneKey(caller: Caller, prompt: string): Promise<Answer<string>> {
  const plain = withoutColours(prompt);
  // A menu, such as the sort key's, must not wait for more letters.
  const words = isYesOrNo(plain) ? wordsOfferedBy(plain) : [];
  return askForKey(
    caller,
    '',
    prompt,
    ({ key, text }) => answered(text ?? (key === 'Ctrl-j' ? 'Enter' : key)),
    words,
  );
}

export async function ask(
  { operands: [prompt = '', initial = ''], flags }: Invocation,
  caller: Caller,
): Promise<number> {
  const { status, value } = await (flags.key
    ? askForOneKey(caller, prompt)
    : caller.prompt(new LinePrompt(prompt, initial, caller)));
  if (value !== undefined) caller.printResults([value]);
  return status;
}
