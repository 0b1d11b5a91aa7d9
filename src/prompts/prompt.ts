import { UserError } from '../engine/errors.js';
import { recordAnswer } from '../scripts/declined.js';
import { CANCELLED, FATAL_SIGNALS, onSignals, statusForSignal } from '../system/exit.js';
import { canSuspend } from '../system/process-groups.js';
import { PASTE_TOO_LONG } from '../terminal/framer.js';
import type { Input } from '../terminal/key-decoder.js';
import { printable } from '../terminal/printable.js';
import { CSI, RESET_STYLE } from '../terminal/sequences.js';
import { type Frame, toFreshRow } from '../terminal/surface.js';
import { Terminal } from '../terminal/terminal.js';
import type { Size } from '../terminal/tty.js';
import type { Span } from '../ui/line.js';
import { takeStrayKey } from './stray-key.js';

/** How a prompt ended. Cancelling is a value like any other. */
export type Answer<T> = { status: 0; value: T } | { status: number; value?: undefined };

export const answered = <T>(value: T): Answer<T> => ({ status: 0, value });
export const DECLINED: Answer<never> = { status: 1 };

export interface PromptControl<T> {
  redraw(): void;
  /** Sets the terminal's modes again, in case another program has changed them. */
  retakeKeyboard(): void;
  finish(answer: Answer<T>): void;
  fail(error: unknown): void;
}

export interface Prompt<T> {
  /** Lines to print above, which stay on the screen. */
  preamble?(size: Size): readonly Span[][];
  rowsFor?(windowRows: number): number;
  /** Keys are left unread until this resolves. */
  start?(control: PromptControl<T>): Promise<void>;
  render(size: Size): Frame;
  /** Whether Escape goes to `handle` for now, instead of cancelling. */
  readonly takesEscape?: boolean;
  /** Returns an answer to end the prompt. Ctrl-c never gets here. */
  handle(input: Input): Answer<T> | undefined;
}

/** A line of any length, for the terminal to wrap. */
function styled(spans: readonly Span[]): string {
  return spans
    .map(({ text, style }) =>
      style ? `${CSI}${style}m${printable(text)}${RESET_STYLE}` : printable(text),
    )
    .join('');
}

/** Runs a prompt on the terminal, below the cursor, and erases it afterwards. */
export async function runPrompt<T>(prompt: Prompt<T>): Promise<Answer<T>> {
  let finish!: PromptControl<T>['finish'];
  let fail!: PromptControl<T>['fail'];
  const ending = new Promise<Answer<T>>((resolve, reject) => ([finish, fail] = [resolve, reject]));
  const terminal = new Terminal({
    inline: { rowsFor: (rows) => prompt.rowsFor?.(rows) ?? 1, belowPrompt: false },
    mouse: false,
    onHangUp: () => finish({ status: statusForSignal('SIGHUP') }),
  });
  const { tty, surface } = terminal;

  let drawing: NodeJS.Immediate | undefined;
  const draw = (): void => {
    drawing = undefined;
    if (terminal.isHeld) surface.draw(prompt.render(surface.size));
  };
  const redraw = (): void => void (drawing ??= setImmediate(draw));
  const retakeKeyboard = (): void => void (terminal.isHeld && tty.enterRawMode());
  const hold = (): void => {
    terminal.hold();
    draw();
  };
  const receive = (input: Input): void => {
    const key = input.type === 'key' ? input.key : undefined;
    if ((key === 'Escape' && !prompt.takesEscape) || key === 'Ctrl-c')
      return finish({ status: CANCELLED });
    if (key === 'Ctrl-z' && canSuspend()) {
      terminal.release();
      process.kill(0, 'SIGTSTP');
      hold();
    } else if (input.type === 'paste-refused') {
      return fail(new UserError(PASTE_TOO_LONG));
    } else if (input.type !== 'position' && key !== 'Ctrl-z') {
      const answer = prompt.handle(input);
      if (answer) return finish(answer);
    }
    redraw();
    tty.readOne(receive);
  };

  const stopListening = [
    onSignals(FATAL_SIGNALS, (signal) => finish({ status: statusForSignal(signal) })),
    onSignals(['SIGWINCH'], hold),
  ];
  process.on('uncaughtException', fail);
  try {
    const preamble = prompt.preamble?.(tty.size) ?? [];
    if (preamble.length > 0)
      surface.send(`${toFreshRow(tty.size)}${preamble.map(styled).join('\r\n')}\r\n`);
    hold();
    Promise.resolve(prompt.start?.({ redraw, retakeKeyboard, finish, fail }))
      .then(() => {
        if (!terminal.isHeld) return;
        const stray = takeStrayKey();
        if (stray) receive(stray);
        else tty.readOne(receive);
      })
      .catch(fail);
    const answer = await ending;
    recordAnswer(process.env, answer.status === DECLINED.status);
    return answer;
  } finally {
    terminal.close();
    process.off('uncaughtException', fail);
    for (const stop of stopListening) stop();
  }
}
