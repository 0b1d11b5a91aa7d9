import type { Options } from 'globby';
import { Kind } from '../engine/entries.js';
import { joinPath, parentOf, resolvePath } from '../base/paths.js';
import { readFolder } from '../files/read-folder.js';
import { IgnoreRules } from './ignore-rules.js';

/** globby would mangle bytes, newlines and backslashes, so it sees names with those escaped. */
const escapeName = (name: string): string =>
  name.replace(/[^ -$&-[\]-~]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
const unescapeName = (name: string): string =>
  name.replace(/%(.{4})/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

const never = (): boolean => false;

/**
 * The disk as globby sees it, with `root` as `/`. Ignored entries are dropped here: globby's own
 * `gitignore` option reads the whole tree before it yields its first path.
 */
function diskBelow(root: string, showsDotfiles: boolean): Options['fs'] {
  const rulesByFolder = new Map<string, IgnoreRules>();
  const list = async (seenAs: string): Promise<object[]> => {
    const folder = resolvePath(root, `.${unescapeName(seenAs)}`);
    const outer = folder === root ? IgnoreRules.above(root) : rulesByFolder.get(parentOf(folder))!;
    const rules = outer.entering(folder);
    rulesByFolder.set(folder, rules);
    return [...(await readFolder(folder, () => undefined))].flatMap(([name, kind]) => {
      const isFolder = kind === Kind.Folder;
      const isHidden = name === '.git' || (!showsDotfiles && name.startsWith('.'));
      if (isHidden || rules.ignores(joinPath(folder, name), isFolder)) return [];
      // Links count as files, so a loop cannot be entered.
      return {
        name: escapeName(name),
        isDirectory: () => isFolder,
        isFile: () => !isFolder,
        isSymbolicLink: never,
      };
    });
  };
  const readdir = (
    path: string,
    _: unknown,
    done: (error: unknown, entries?: object[]) => void,
  ): void => void list(path).then((entries) => done(null, entries), done);
  return { readdir } as unknown as Options['fs'];
}

/** The paths below `root`, relative to it, as they are found. Folders end in a slash. */
export async function* findBelow(root: string, showsDotfiles: boolean): AsyncGenerator<string> {
  const { globbyStream } = await import('globby');
  const paths = globbyStream('**', {
    cwd: '/',
    fs: diskBelow(root, showsDotfiles),
    dot: true,
    onlyFiles: false,
    markDirectories: true,
    expandDirectories: false,
    suppressErrors: true,
  });
  for await (const path of paths) yield unescapeName(path);
}
