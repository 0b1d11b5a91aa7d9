import { existsSync, readFileSync, statSync } from 'node:fs';
import { decode, nativePath } from '../files/bytes.js';

export const MAIN_HELPERS = ['bbstartup', 'bbkeys', 'bbshutdown'];

/** Why `sh` would pass over the user's helper at `path`, in silence, and run ours. */
export function whyIgnored(path: string): string | undefined {
  const file = nativePath(path);
  if (!(statSync(file).mode & 0o111)) return 'it is not executable';
  const interpreter = /^#![ \t]*([^ \t\n]+)/.exec(decode(readFileSync(file)))?.[1];
  if (interpreter === undefined || existsSync(nativePath(interpreter))) return undefined;
  return interpreter.endsWith('\r') ? 'it has Windows line ends' : `${interpreter} was not found`;
}
