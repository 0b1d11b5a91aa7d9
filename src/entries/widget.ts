import { exit } from '../system/exit.js';
import { currentLaunch, exactArguments } from '../system/launch.js';
import { print } from '../system/output.js';
import { openWidget, type Request } from '../widget/opening.js';
import { recover } from '../widget/recovery.js';

/** `dist/widget.cjs`, which only `shell/client.sh` runs. */
export async function widgetMain(): Promise<void> {
  const [action, path = '', ...args] = exactArguments();
  if (action === 'recover') return recover(path);
  if (action === 'standby')
    return new (await import('../widget/standby.js')).Standby(path, Number(args[0])).start();
  const request = args as unknown as Request;
  const { status, text } = await openWidget(request, currentLaunch().env, { marker: path });
  print(text);
  exit(status);
}
