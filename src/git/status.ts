import { decode } from '../base/bytes.js';
import { capture } from '../system/capture.js';
import type { Environment } from '../system/launch.js';
import { GitMarks } from './marks.js';

export interface GitStatus {
  marks: GitMarks;
  gitFolder: string;
}

const LIMITS = { mostBytes: 64 << 20, mostMs: 60_000 };

/** No index lock, and no fetching of a partial clone's objects, which can run a configured ssh. */
const SAFE_VARIABLES = {
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
};
const SAFE_SETTINGS = ['core.fsmonitor=', 'core.hooksPath=/dev/null'];
const STATUS = [
  ...'status --porcelain -z --no-renames --untracked-files=normal --ignored=matching'.split(' '),
  // A submodule's state would be found by running git there, under that submodule's config.
  '--ignore-submodules=dirty',
  '--',
  '.',
];

/**
 * The status of `folder`, or undefined outside a repository. A repository's config can name
 * programs for `git status` to run, so each such setting is overridden.
 */
export async function gitStatus(
  folder: string,
  env: Environment,
  signal: AbortSignal,
  isListed: (name: string) => boolean,
): Promise<GitStatus | undefined> {
  const git = async (
    settings: readonly string[],
    args: readonly string[],
  ): Promise<string | undefined> => {
    const command = [
      'git',
      ...[...SAFE_SETTINGS, ...settings].flatMap((each) => ['-c', each]),
      ...args,
    ];
    // GIT_CONFIG would have `git config` list a file other than those that `git status` reads.
    const safeEnv = { ...env, ...SAFE_VARIABLES, GIT_CONFIG: undefined };
    const { output, status } = await capture(command, { ...LIMITS, folder, env: safeEnv, signal });
    return status === 0 ? decode(output) : undefined;
  };
  const prefix = await git([], ['rev-parse', '--show-prefix']);
  if (prefix === undefined) return undefined;
  const [keys, gitFolder] = await Promise.all([
    git([], ['config', '--list', '--name-only', '-z']),
    git([], ['rev-parse', '--absolute-git-dir']),
  ]);
  const filters = keys?.split('\0').filter((key) => key.startsWith('filter.'));
  // `-c` cannot override a key that holds an equals sign.
  if (!filters || gitFolder === undefined || filters.some((key) => key.includes('=')))
    return undefined;
  const status = await git(
    filters.map((key) => `${key}=`),
    STATUS,
  );
  if (status === undefined) return undefined;
  return {
    marks: new GitMarks(status, prefix.slice(0, -1), isListed),
    gitFolder: gitFolder.slice(0, -1),
  };
}
