import { parseCommand } from '../engine/commands.js';
import { UserError } from '../engine/errors.js';
import type { Click } from '../scripts/environment.js';
import { PASTE_TOO_LONG } from '../terminal/framer.js';
import type { Input, MouseInput } from '../terminal/key-decoder.js';
import type { Terminal } from '../terminal/terminal.js';
import type { Controller } from './controller.js';
import type { Task } from './input-loop.js';
import { clickAt, Pointer } from './pointer.js';
import type { Screen } from './screen.js';

export interface KeyHandlerParts {
  controller: Controller;
  terminal: Terminal;
  screen: Screen;
  cursorRow(): Promise<number | undefined>;
  abort(): void;
}

const DISMISSING_KEYS = new Set(['Enter', 'Ctrl-j', 'Space', 'Escape']);

/** Decides what an input means. */
export class KeyHandler {
  private readonly pointer = new Pointer();

  constructor(private readonly parts: KeyHandlerParts) {}

  async handle(input: Input): Promise<void> {
    const { controller, terminal, screen, abort } = this.parts;
    if (!terminal.isHeld) {
      // A failed script's output is up. Any key clears it; most then act as usual.
      screen.take();
      if (input.type !== 'key' || DISMISSING_KEYS.has(input.key)) return;
    }
    if (input.type === 'paste-refused') throw new UserError(PASTE_TOO_LONG);
    const { overlay } = screen;
    if (overlay) {
      if (!(await overlay.handle(input))) screen.overlay = undefined;
      return;
    }
    if (input.type !== 'key' && input.type !== 'mouse') return;
    const key = input.type === 'mouse' ? this.pointer.keyFor(input) : input.key;
    const binding = controller.browser.bindings.get(key);
    if (!binding) return key === 'Ctrl-c' ? abort() : undefined;

    const click = input.type === 'mouse' ? await this.locate(input) : undefined;
    // The wheel scrolls wherever the mouse is; a click counts only on the browser.
    if (input.type === 'mouse' && !click && !key.includes('wheel')) return;
    screen.message = undefined;
    await controller.fire(binding, click);
  }

  /** Undefined if the mouse is outside the browser, or the terminal will not say where that is. */
  private async locate({ key, row, column }: MouseInput): Promise<Click | undefined> {
    const { controller, terminal, screen, cursorRow } = this.parts;
    const { surface } = terminal;
    // The wheel is not worth a wait.
    if (surface.top === undefined && !key.includes('wheel')) {
      const windowRow = await cursorRow();
      if (windowRow !== undefined) surface.locate(windowRow);
    }
    const offset = row - (surface.top ?? Infinity);
    const isInside = offset >= 0 && offset < surface.size.rows;
    return isInside ? clickAt(offset, column, screen.layout, controller.browser) : undefined;
  }

  handsOverKeyboard(input: Input): boolean {
    const { controller } = this.parts;
    if (input.type !== 'key') return false;
    const { bindings } = controller.browser;
    const binding = bindings.get(input.key);
    // Before the bindings have loaded, any key might.
    if (!binding) return bindings.sections.length === 0;
    const shortcut = controller.shortcutOf(binding);
    return (
      !shortcut ||
      'signal' in shortcut ||
      shortcut.commands.some((command) => /^(?:q|fg?\b|k)/.test(command))
    );
  }

  /** While a folder loads or sorts, Ctrl-c always answers, and so do keys that can do without it. */
  interrupt(input: Input, typedAhead: boolean): Task | undefined {
    const { controller, screen, abort } = this.parts;
    if (input.type !== 'key') return undefined;
    if (input.key === 'Ctrl-c') return async () => abort();
    if (typedAhead) return undefined;
    if (screen.overlay) return () => this.handle(input);

    const { bindings, tab } = controller.browser;
    const { listed, work } = tab;
    const binding = bindings.get(input.key);
    const shortcut = binding && controller.shortcutOf(binding);
    if (!shortcut || !('commands' in shortcut) || (!listed && binding.script.includes('$')))
      return undefined;
    const canRunNow = (command: string): boolean => {
      const { name, needsRows } = parseCommand(command).definition;
      if (!work) return name === 'quit';
      return listed ? name !== 'key' && name !== 'fg' : !needsRows;
    };
    try {
      return shortcut.commands.every(canRunNow)
        ? () => controller.run(shortcut.commands)
        : undefined;
    } catch {
      return undefined;
    }
  }
}
