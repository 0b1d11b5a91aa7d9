import { readFileSync } from 'node:fs';
import { decode, nativePath } from '../files/bytes.js';
import { codeOf } from '../files/file-errors.js';
import { dataHomeOf, type Environment } from '../system/launch.js';
import { shortcutFor } from './shortcut.js';

const SETTING = /^(?:glob|sort|columns|interleave|preview):/;

/** The commands that `settings.sh` will send, if it holds nothing but what `bbshutdown` writes. */
export function savedSettings(env: Environment): string[] | undefined {
  let script: string;
  try {
    script = decode(readFileSync(nativePath(`${dataHomeOf(env)}/bb/settings.sh`)));
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? [] : undefined;
  }
  const shortcut = shortcutFor(script, {}, () => undefined);
  const commands = shortcut && 'commands' in shortcut ? shortcut.commands : undefined;
  return commands?.every((command) => SETTING.test(command)) ? commands : undefined;
}
