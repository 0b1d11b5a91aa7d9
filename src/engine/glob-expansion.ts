import { FileError, UserError } from './errors.js';
import { type Entries, isFolderKind, Kind, kindOfMode } from './file-system.js';
import { NamePattern, splitGlob } from './glob-pattern.js';
import { resolvePath } from './paths.js';
import type { Work } from './work.js';

export const MAX_GLOB_LENGTH = 4096;
/** Link loops and `..` can multiply the folders that a pattern visits at every level. */
const MAX_FOLDERS_VISITED = 200_000;

function ignoreFileError(error: unknown): undefined {
  if (error instanceof FileError) return undefined;
  throw error;
}

/** Sorts links into those that lead to folders, to other things and to nothing. */
async function followLinks(folder: string, { names, kinds }: Entries, work: Work): Promise<void> {
  const links: number[] = [];
  for (let id = kinds.indexOf(Kind.Link); id >= 0; id = kinds.indexOf(Kind.Link, id + 1)) {
    links.push(id);
  }
  await work.forEach(links.length, async (index) => {
    const id = links[index]!;
    const target = await work.files.stat(resolvePath(folder, names[id]!)).catch(ignoreFileError);
    if (!target) kinds[id] = Kind.BrokenLink;
    else if (kindOfMode(target.mode) === Kind.Folder) kinds[id] = Kind.LinkToFolder;
  });
}

/** Drops entries in place, so that a huge folder is never held twice. */
function keepOnly(entries: Entries, wanted: (name: string, kind: Kind) => boolean): Entries {
  const { names, kinds } = entries;
  let kept = 0;
  for (let id = 0; id < names.length; id++) {
    if (!wanted(names[id]!, kinds[id]!)) continue;
    names[kept] = names[id]!;
    kinds[kept++] = kinds[id]!;
  }
  names.length = kinds.length = kept;
  return entries;
}

/** Expands the patterns that hold a slash, level by level. */
class Walk {
  private readonly folders = new Map<string, Entries | undefined>();
  private visits = 0;

  constructor(
    private readonly root: string,
    private readonly work: Work,
  ) {}

  async expand(pattern: string): Promise<Entries> {
    const levels = pattern.split('/').filter((level) => level !== '');
    let prefixes = [pattern.startsWith('/') ? '/' : ''];
    let found: Entries = { names: [], kinds: [] };
    for (const [depth, level] of levels.entries()) {
      const matcher = new NamePattern(level);
      found = { names: [], kinds: [] };
      for (const prefix of prefixes) await this.visit(prefix, matcher, found);
      if (depth < levels.length - 1 || pattern.endsWith('/')) {
        await followLinks(this.root, found, this.work);
        keepOnly(found, (_, kind) => isFolderKind(kind));
      }
      prefixes = found.names.map((name) => `${name}/`);
    }
    return found;
  }

  private async visit(prefix: string, matcher: NamePattern, found: Entries): Promise<void> {
    if (++this.visits > MAX_FOLDERS_VISITED) {
      throw new UserError(`the glob visits more than ${MAX_FOLDERS_VISITED} folders`);
    }
    if (this.visits % 1024 === 0) await this.work.breathe();
    const { files } = this.work;
    if (matcher.literal !== undefined) {
      const name = prefix + matcher.literal;
      const status = await files.lstat(resolvePath(this.root, name)).catch(ignoreFileError);
      if (!status) return;
      found.names.push(name);
      found.kinds.push(kindOfMode(status.mode));
      return;
    }
    const path = resolvePath(this.root, prefix);
    if (!this.folders.has(path)) {
      const progress = (count: number): void => this.work.report(found.names.length + count);
      this.folders.set(path, await files.readFolder(path, progress).catch(ignoreFileError));
    }
    const entries = this.folders.get(path);
    entries?.names.forEach((name, id) => {
      if (!matcher.matches(name)) return;
      found.names.push(prefix + name);
      found.kinds.push(entries.kinds[id]!);
    });
  }
}

/** The files of `folder` that `glob` matches, each once, plus `alwaysShown` if it exists. */
export async function expandGlob(
  folder: string,
  glob: string,
  alwaysShown: string | undefined,
  work: Work,
): Promise<Entries> {
  const patterns = [...new Set(splitGlob(glob))];
  const here = patterns.filter((text) => !text.includes('/')).map((text) => new NamePattern(text));
  const entries = keepOnly(await work.files.readFolder(folder, work.report), (name) => {
    for (let index = 0; index < here.length; index++) if (here[index]!.matches(name)) return true;
    return name === alwaysShown;
  });

  const deeper = patterns.filter((text) => text.includes('/'));
  if (deeper.length > 0) {
    const seen = new Set(entries.names.map((name) => resolvePath(folder, name)));
    const walk = new Walk(folder, work);
    for (const pattern of deeper) {
      const found = await walk.expand(pattern);
      found.names.forEach((name, id) => {
        const path = resolvePath(folder, name);
        if (seen.has(path) || /(?:^|\/)\.\.?$/.test(name)) return;
        seen.add(path);
        entries.names.push(name);
        entries.kinds.push(found.kinds[id]!);
      });
    }
  }
  await followLinks(folder, entries, work);
  return entries;
}
