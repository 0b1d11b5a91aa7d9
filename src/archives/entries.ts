import { UserError } from '../base/errors.js';
import { Scope } from '../base/scope.js';
import type { Environment } from '../system/launch.js';
import { tarIn } from './decompression.js';
import type { ArchiveEntry } from './entry.js';
import type { ArchiveFormat } from './format.js';
import { tarEntries } from './tar.js';
import { zipEntries } from './zip.js';

/** The entries of the archive newly opened as `fd`, in its order. The caller closes that. */
export async function* archiveEntries(
  fd: number,
  format: ArchiveFormat,
  env: Environment,
): AsyncGenerator<ArchiveEntry> {
  const scope = new Scope();
  try {
    yield* format === 'zip' ? zipEntries(fd) : tarEntries(tarIn(fd, format, env, scope));
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    throw new UserError('the archive is damaged or cut short', { cause });
  } finally {
    scope.dispose();
  }
}
