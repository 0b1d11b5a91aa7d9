import fs from 'node:fs';
import { joinPath, parentOf } from '../../base/paths.js';
import { nativePath } from '../../base/bytes.js';
import { writeAt } from '../copy/by-chunks.js';
import { type Contents, formatLine, type Header, parseEntry, type Step } from './format.js';
import { on } from '../disk/status.js';
import { removeScratch } from '../disk/tree-removal.js';

/**
 * An unfinished copy; a folder of copies made ahead; an original whose copy is in place; a file
 * between two names.
 */
type Scratch = 'partial' | 'partials' | 'moved' | 'swap';

export function readEntry(path: string): Contents {
  return parseEntry(
    on(path, (native) => fs.readFileSync(native)),
    path,
  );
}

export function isSwapName(path: string): boolean {
  return /\/\.bb-\w+\.swap$/.test(path);
}

/**
 * One operation in the journal, held by this process. It is a stack: a step is pushed before it
 * is taken and popped after it is reversed, so after a kill only the top one is in doubt.
 */
export class JournalEntry {
  private readonly fd: number;

  constructor(
    private readonly path: string,
    private readonly token: string,
    private readonly contents: Contents,
  ) {
    this.fd = on(path, (native) => fs.openSync(native, 'r+'));
  }

  get header(): Header | undefined {
    return this.contents.header;
  }

  get steps(): readonly Step[] {
    return this.contents.steps;
  }

  start(header: Header): void {
    this.append(header);
    this.contents.header = header;
  }

  push(step: Step): void {
    this.append(step);
    this.contents.steps.push(step);
  }

  /** Needs no room, so it works on a full disk. */
  popTo(count: number): void {
    const { steps, ends } = this.contents;
    on(this.path, () => fs.ftruncateSync(this.fd, ends[count] ?? 0));
    steps.length = count;
    ends.length = count + 1;
  }

  /** A name that this entry may use in `folder`. It can be found again from the entry alone. */
  scratch(folder: string, use: Scratch): string {
    return joinPath(folder, `.bb-${this.token}.${use}`);
  }

  /** Removes what a kill left of copies and of originals. Each exists whole somewhere else. */
  async sweep(): Promise<void> {
    const top = this.steps.at(-1);
    const folders = top?.step === 'move' ? [parentOf(top.from), parentOf(top.to)] : [];
    if (this.header?.folder) folders.push(this.header.folder);
    for (const folder of folders) {
      for (const use of ['partial', 'partials', 'moved'] as const)
        await removeScratch(this.scratch(folder, use));
    }
  }

  /** Lets go of the entry under the name `path`, or with none removes it. */
  release(path: string | undefined): void {
    fs.closeSync(this.fd);
    on(this.path, (native) =>
      path === undefined ? fs.unlinkSync(native) : fs.renameSync(native, nativePath(path)),
    );
  }

  private append(record: Header | Step): void {
    const { ends } = this.contents;
    const [line, start] = [formatLine(record), ends.at(-1) ?? 0];
    on(this.path, () => writeAt(this.fd, line, start));
    ends.push(start + line.length);
  }
}
