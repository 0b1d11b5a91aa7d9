import { foldersAbove } from '../disk/status.js';

/** The disk as it will be after some moves, without making them. Folders move before their contents. */
export class Projection {
  private readonly origins = new Map<string, string | undefined>();

  /** Where the thing that will be at `path` is now. Undefined if the path will have been vacated. */
  now(path: string): string | undefined {
    if (this.origins.has(path)) return this.origins.get(path);
    for (const folder of foldersAbove(path)) {
      if (!this.origins.has(folder)) continue;
      const origin = this.origins.get(folder);
      return origin && origin + path.slice(folder.length);
    }
    return path;
  }

  move(from: string, to: string): void {
    this.origins.set(to, this.now(from));
    this.remove(from);
  }

  remove(path: string): void {
    this.origins.set(path, undefined);
  }
}
