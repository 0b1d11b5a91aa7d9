import { widthOf } from '../terminal/cells.js';
import type { KeyInput } from '../terminal/key-decoder.js';
import { printable } from '../terminal/printable.js';
import { Line } from '../ui/line.js';
import { themeFor } from '../ui/theme.js';
import { type Answer, runPrompt } from './prompt.js';

/**
 * Shows `message` and then `question`, and waits for one key that `decide` accepts. A message too
 * long for the question's row is printed whole above it. Pasted text is never an answer.
 */
export function askForKey<T>(
  message: string,
  question: string,
  decide: (input: KeyInput) => Answer<T> | undefined,
): Promise<Answer<T>> {
  const lines = message === '' ? [] : message.replace(/\n$/, '').split('\n');
  const theme = themeFor(process.env);
  let lead = '';
  return runPrompt({
    preamble({ columns }) {
      const fits = lines.length === 1 && widthOf(printable(`${lines[0]} ${question}`)) < columns;
      if (fits) lead = `${lines.pop()!.trimEnd()} `;
      return lines;
    },
    render({ columns }) {
      const spans = [{ text: lead }, { text: question, style: theme.strong }];
      const line = new Line(columns).addSpans(spans, columns - 1, 'end');
      return { lines: [String(line)], caret: { row: 0, column: line.column } };
    },
    handle: (input) => (input.type === 'key' ? decide(input) : undefined),
  });
}
