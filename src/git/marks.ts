/** From least to most pressing. A folder shows the most pressing mark below it. */
const MARKS = ['!', '?', 'S', 'M', 'U'] as const;
export type GitMark = (typeof MARKS)[number];

function markOf(code: string): GitMark {
  if (code === '??' || code === '!!') return code[0] as GitMark;
  if (code.includes('U') || code === 'AA' || code === 'DD') return 'U';
  return code[1] === ' ' ? 'S' : 'M';
}

const parentIn = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** The output of `git status --porcelain -z --no-renames`, as a mark for each name in one folder. */
export class GitMarks {
  private readonly marks = new Map<string, GitMark>();
  /** Untracked and ignored folders, which git names without their contents. */
  private readonly wholeFolders = new Map<string, GitMark>();

  /** `prefix` is the folder's path in the repository, with its slash. */
  constructor(
    status: string,
    private readonly prefix: string,
  ) {
    for (const record of status.split('\0').slice(0, -1)) {
      const mark = markOf(record.slice(0, 2));
      const path = record.slice(3).replace(/\/$/, '');
      if (record.endsWith('/')) this.wholeFolders.set(path, mark);
      // A folder is not ignored just because something in it is.
      for (let at = path; at !== ''; at = mark === '!' ? '' : parentIn(at)) {
        if (MARKS.indexOf(mark) > MARKS.indexOf(this.marks.get(at)!)) this.marks.set(at, mark);
      }
    }
  }

  of(name: string): GitMark | undefined {
    let mark = this.marks.get(this.prefix + name);
    for (let at = this.prefix + name; !mark && at !== '';)
      mark = this.wholeFolders.get((at = parentIn(at)));
    return mark;
  }
}
