import type { Column, Settings } from '../engine/settings.js';
import type { Size } from '../terminal/tty.js';

export interface PlacedColumn {
  column: Column;
  start: number;
  width: number;
}

/** Where everything is. Drawing and the mouse both go by this. */
export interface Layout {
  width: number;
  headerRow: number | undefined;
  labelRow: number | undefined;
  listTop: number;
  listRows: number;
  /** The list's width, scroll bar included. */
  listWidth: number;
  statusRow: number | undefined;
  columns: PlacedColumn[];
  /** The preview, which starts on the row below the header. */
  pane: { start: number; columns: number; rows: number } | undefined;
}

export const LABELS: Record<Column, string> = {
  '*': '',
  n: 'Name',
  s: 'Size',
  p: 'Mode',
  m: 'Modified',
  a: 'Accessed',
  c: 'Changed',
  M: 'Modified',
  A: 'Accessed',
  C: 'Changed',
  r: 'Rank',
  g: '',
};

/** The name's is the least that it accepts before other columns give way. */
const WIDTHS: Record<Column, number> = {
  '*': 1,
  n: 28,
  s: 6,
  p: 9,
  m: 13,
  a: 13,
  c: 13,
  M: 16,
  A: 16,
  C: 16,
  r: 7,
  g: 1,
};
const FIRST_TO_GIVE_WAY: readonly Column[] = ['r', 'p', 'A', 'C', 'a', 'c', 'M', 'm', 's'];
/** The cursor's mark is on the left; the scroll bar and a space are on the right. */
const LEFT_MARGIN = 1;
const RIGHT_MARGIN = 2;
const NARROWEST_WITH_PANE = 40;

const gapAfter = (column: Column): number => (WIDTHS[column] === 1 ? 1 : 2);

function placeColumns(wanted: readonly Column[], width: number): PlacedColumn[] {
  let columns = wanted;
  const spare = (): number =>
    columns.reduce(
      (left, column) => left - WIDTHS[column] - gapAfter(column),
      width - LEFT_MARGIN - RIGHT_MARGIN + gapAfter(columns.at(-1) ?? 'n'),
    );
  for (const dropped of FIRST_TO_GIVE_WAY) {
    if (spare() < 0) columns = columns.filter((column) => column !== dropped);
  }
  let start = LEFT_MARGIN;
  return columns.map((column) => {
    const placed = {
      column,
      start,
      width: Math.max(1, WIDTHS[column] + (column === 'n' ? spare() : 0)),
    };
    start += placed.width + gapAfter(column);
    return placed;
  });
}

/** In a low window the labels go first, then the header, then the status line. */
export function layOut({ columns: width, rows }: Size, settings: Settings): Layout {
  const headerRow = rows >= 3 ? 0 : undefined;
  const labelRow = rows >= 5 ? 1 : undefined;
  const statusRow = rows >= 2 ? rows - 1 : undefined;
  const listTop = (labelRow ?? headerRow ?? -1) + 1;
  const listRows = (statusRow ?? rows) - listTop;
  const hasPane = settings.preview && width >= NARROWEST_WITH_PANE;
  const listWidth = hasPane ? Math.ceil(width / 2) : width;
  const paneRows = listRows + Number(labelRow !== undefined);
  const pane = hasPane
    ? { start: listWidth + 1, columns: width - listWidth - 1, rows: paneRows }
    : undefined;
  const columns = placeColumns(settings.columns, listWidth);
  return { width, headerRow, labelRow, listTop, listRows, listWidth, statusRow, columns, pane };
}
