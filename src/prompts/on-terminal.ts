import { FATAL_SIGNALS, onSignals, statusForSignal } from '../system/exit.js';
import { canSuspend } from '../system/process-groups.js';
import type { Input } from '../terminal/key-decoder.js';
import { printable } from '../base/printable.js';
import { CSI, RESET_STYLE } from '../terminal/sequences.js';
import { toFreshRow } from '../terminal/surface.js';
import { Terminal } from '../terminal/terminal.js';
import type { Span } from '../ui/line.js';
import { type Answer, deliver, type Prompt, type PromptControl } from '../ui/prompt.js';
import { takeStrayKey } from './stray-key.js';

/** A line of any length, for the terminal to wrap. */
function styled(spans: readonly Span[]): string {
  return spans
    .map(({ text, style }) =>
      style ? `${CSI}${style}m${printable(text)}${RESET_STYLE}` : printable(text),
    )
    .join('');
}

/** Runs a prompt on the terminal, below the cursor, and erases it afterwards. */
export async function promptOnTerminal<T>(prompt: Prompt<T>): Promise<Answer<T>> {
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
    if (input.type === 'key' && input.key === 'Ctrl-z' && canSuspend()) {
      terminal.release();
      process.kill(0, 'SIGTSTP');
      hold();
    }
    const answer = deliver(prompt, input);
    if (answer) return finish(answer);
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
    return await ending;
  } finally {
    terminal.close();
    process.off('uncaughtException', fail);
    for (const stop of stopListening) stop();
  }
}
