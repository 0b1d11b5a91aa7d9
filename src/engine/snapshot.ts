/** A browser's state as plain data. A byte that is not UTF-8 appears as U+DC80 to U+DCFF. */
export interface Snapshot {
  /** The folder, as a full path. */
  path: string;
  /** The full path under the cursor; null in an empty listing. */
  cursor: string | null;
  /** Full paths, in the order they were selected. */
  selected: string[];
  /** The names that show, in order. */
  files: string[];
  glob: string;
  sort: string;
  columns: string;
  interleave: boolean;
}
