import { existsSync, readFileSync, statSync } from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import { joinPath, parentOf, pathBelow } from '../base/paths.js';
import { nativePath } from '../base/bytes.js';
import { linesOfText } from '../files/text.js';

/** The `.gitignore` files that apply in one folder. */
export class IgnoreRules {
  /** Innermost first. */
  private constructor(private readonly layers: readonly { folder: string; rules: Ignore }[]) {}

  /** The rules from above `folder`, as far up as its repository's root. */
  static above(folder: string): IgnoreRules {
    const none = new IgnoreRules([]);
    const ancestors: string[] = [];
    for (let at = folder; !existsSync(nativePath(joinPath(at, '.git'))); ancestors.unshift(at)) {
      if (at === '/') return none;
      at = parentOf(at);
    }
    const inherited = ancestors.reduce((rules, each) => rules.entering(each), none);
    // Someone who searches inside an ignored folder wants to see it.
    return inherited.ignores(folder, true) ? none : inherited;
  }

  entering(folder: string): IgnoreRules {
    const file = nativePath(joinPath(folder, '.gitignore'));
    try {
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return this;
      const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
        linesOfText(readFileSync(file)),
      );
      return new IgnoreRules([{ folder, rules }, ...this.layers]);
    } catch {
      return this;
    }
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const { folder, rules } of this.layers) {
      const { ignored, unignored } = rules.test(pathBelow(folder, path)! + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
