import { Kind } from '../engine/entries.js';
import type { Environment } from '../system/launch.js';
import type { Style } from './line.js';
import { LsColors } from './ls-colors.js';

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
  changed: '1;31',
  staged: '1;32',
};

type Palette = Record<keyof typeof COLOURED, Style>;

export interface Theme extends Readonly<Palette> {
  readonly coloured: boolean;
  ofName(name: string, kind: Kind, mode?: number): Style;
}

function styleOfKind(kind: Kind, mode: number, palette: Palette): Style {
  if (kind === Kind.File) return mode & 0o111 ? palette.executable : '';
  if (kind === Kind.Folder) return palette.folder;
  if (kind === Kind.BrokenLink) return palette.brokenLink;
  if (kind === Kind.Special) return palette.special;
  return combine(kind === Kind.LinkToFolder && palette.strong, palette.link);
}

export function themeFor(env: Environment): Theme {
  const coloured = !env.NO_COLOR;
  const palette = { ...COLOURED };
  if (!coloured) {
    for (const role of Object.keys(palette) as (keyof Palette)[]) {
      palette[role] = palette[role].replace(/;?3\d/, '');
    }
  }
  let lsColors: LsColors | undefined;
  const ofName = (name: string, kind: Kind, mode = 0): Style => {
    if (coloured && env.LS_COLORS) lsColors ??= new LsColors(env.LS_COLORS);
    return lsColors?.styleOf(name, kind, mode) ?? styleOfKind(kind, mode, palette);
  };
  return { ...palette, coloured, ofName };
}

export function combine(...styles: (Style | undefined | false)[]): Style {
  return styles.filter(Boolean).join(';');
}
