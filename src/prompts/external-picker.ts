import { decode } from '../files/bytes.js';
import { recordAnswer } from '../scripts/declined.js';
import { statusForSignal } from '../system/exit.js';
import { lazily } from '../system/lazily.js';
import { printable } from '../terminal/printable.js';
import { type Answer, answered, DECLINED } from './prompt.js';

/**
 * Runs the shell command in `$PICKER`. Pickers read lines, so each item is offered as one line of
 * escaped text, and the chosen line is looked up again.
 */
export async function pickExternally(
  command: string,
  label: string,
  batches: AsyncIterable<readonly string[]>,
): Promise<Answer<string>> {
  const options =
    command === 'fzf' ? ['--height=40%', '--reverse', `--prompt=${printable(label)}`] : [];
  const picker = lazily
    .childProcess()
    .spawn('/bin/sh', ['-c', `${command} "$@"`, 'sh', ...options], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
  const escaped = new Map<string, string>();
  const lineFor = (item: string): string => {
    const line = printable(item.replaceAll('\\', '\\\\'));
    if (line !== item) escaped.set(line, item);
    return `${line}\n`;
  };
  const offer = async (): Promise<void> => {
    for await (const batch of batches) picker.stdin.write(batch.map(lineFor).join(''));
    picker.stdin.end();
  };
  // It may choose before it has read everything.
  picker.stdin.on('error', () => undefined);
  const output: Buffer[] = [];
  picker.stdout.on('data', (chunk: Buffer) => output.push(chunk));
  const status = await new Promise<number>((resolve, reject) => {
    picker
      .on('error', reject)
      .on('close', (code, signal) => resolve(signal ? statusForSignal(signal) : code!));
    offer().catch((error: Error) => {
      picker.kill();
      reject(error);
    });
  });
  const [line = ''] = decode(Buffer.concat(output)).split(/[\n\0]/, 1);
  const answer =
    status !== 0 ? { status } : line === '' ? DECLINED : answered(escaped.get(line) ?? line);
  recordAnswer(process.env, answer.status === DECLINED.status);
  return answer;
}
