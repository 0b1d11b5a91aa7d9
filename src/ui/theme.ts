import type { Environment } from '../system/launch.js';
import type { Style } from './line.js';

/**
 * Only the terminal's own palette is used, and never black, white or yellow as text, so that
 * everything reads on light and dark backgrounds alike.
 */
const COLOURED = {
  strong: '1',
  faint: '2',
  cursor: '7',
  accent: '36',
  heading: '1;34',
  selected: '1;35',
  match: '1;4',
  error: '31',
  size: '32',
  time: '36',
  folder: '1;34',
  link: '36',
  brokenLink: '31',
  executable: '32',
  special: '35',
};

export type Theme = Readonly<Record<keyof typeof COLOURED, Style>> & { readonly coloured: boolean };

export function themeFor(env: Environment): Theme {
  if (!env.NO_COLOR) return { ...COLOURED, coloured: true };
  const plain = { ...COLOURED };
  for (const role of Object.keys(plain) as (keyof typeof plain)[]) {
    plain[role] = plain[role].replace(/;?3\d/, '');
  }
  return { ...plain, coloured: false };
}

export function combine(...styles: (Style | undefined | false)[]): Style {
  return styles.filter(Boolean).join(';');
}
