import { messageOf } from '../engine/errors.js';
import { exit } from '../system/exit.js';
import { currentLaunch, exactArguments } from '../system/launch.js';
import { print } from '../system/output.js';
import { printable } from '../terminal/printable.js';
import { openWidget, type Request } from './opening.js';

/** `dist/widget.cjs`, which only `shell/client.sh` runs. */
export async function widgetMain(): Promise<void> {
  const [, ...args] = exactArguments();
  const { status, text } = await openWidget(args as unknown as Request, currentLaunch()).catch(
    (error: unknown) => ({ status: 1, text: messageOf(error) }),
  );
  print(printable(text));
  exit(status);
}
