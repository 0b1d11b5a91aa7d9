import { parseHeight } from '../app/height.js';
import { Session } from '../app/session.js';
import { resolvePath } from '../engine/paths.js';
import { isFolder } from '../files/disk.js';
import { homeOf, type Launch } from '../system/launch.js';
import { insertPaths, wordAtCursor } from './command-line.js';
import { quoteFor, type Shell } from './shells.js';

/** What a shell's widget passes, in the order of `shell/client.sh`'s arguments. */
export type Request = readonly [
  shell: Shell,
  height: string,
  pasteIsOn: string,
  left: string,
  right: string,
];

/** With status 0, quoted words: `cd FOLDER` or `edit LEFT RIGHT`. Otherwise a message, or nothing. */
export interface Reply {
  status: number;
  text: string;
}

/** One press of the widget's key. A cold start and the standby both come here. */
export async function openWidget(
  [shell, height, pasteIsOn, left, right]: Request,
  { folder, env }: Launch,
  onOpen?: (session: Session) => void,
): Promise<Reply> {
  const word = wordAtCursor(shell, { left, right }, homeOf(env));
  const named = word && resolvePath(folder, word.text);
  const opensAtWord = named !== undefined && isFolder(named);
  const session = new Session({
    start: { folder: opensAtWord ? named : folder },
    inline: { rowsFor: parseHeight(height), belowPrompt: true },
    pasteWasOn: pasteIsOn === '1',
    commands: [],
    env,
  });
  onOpen?.(session);
  const { status, browser, problem } = await session.ended;
  if (status !== 0) return { status, text: problem ?? '' };

  let words = ['cd', browser.folder];
  if (browser.selection.size > 0 && (left + right).trim() !== '') {
    const line = opensAtWord ? word!.around : { left, right };
    const edited = insertPaths(shell, line, [...browser.selection], folder);
    words = ['edit', edited.left, edited.right];
  }
  return { status, text: words.map((text) => quoteFor(shell, text)).join(' ') };
}
