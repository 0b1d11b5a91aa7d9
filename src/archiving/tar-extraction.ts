import type { Chunks } from '../archives/entry.js';
import { systemTar, Tool } from '../archives/tool.js';
import { UserError } from '../base/errors.js';
import { CUT_SHORT } from './failures.js';
import { type Job, waitFor } from './job.js';
import { libraries } from './libraries.js';
import { Unpacker } from './unpacker.js';

const BLOCK = 512;
/** A tar that has grown past both of these is measured before any more is written. */
const SUSPECT_BYTES = 64 << 20;
const SUSPECT_RATIO = 30;

const EXTRACT =
  'cd "$1" && exec "$2" -x -f - -b 256 --no-same-owner --no-same-permissions >/dev/null';

export interface TarSource {
  /** The plain tar, from its start. */
  chunks: Chunks;
  /** The same once more. */
  again(): Chunks;
  packedBytes: number;
}

/** A bomb is known by its first large entry, long before the disk is full. */
async function measure(tar: Chunks, written: number, { room, progress }: Job): Promise<void> {
  const limit = room.free + written;
  let total = 0;
  async function* paced(): AsyncGenerator<Buffer> {
    for await (const chunk of tar) {
      await progress.checkpoint();
      yield chunk;
    }
  }
  try {
    for await (const { size, contents } of libraries().tarEntries(paced()))
      if (contents && (total += size) > limit) break;
  } catch {
    // The extraction meets the same damage or interruption, and the system's tar reads more kinds.
  }
  if (total > limit) room.need(total);
}

/** Watches the size, and looks for the mark at the end: no tar minds if that is missing. */
async function* checked(source: TarSource, job: Job): AsyncGenerator<Buffer> {
  let suspectAt = Math.max(SUSPECT_BYTES, SUSPECT_RATIO * source.packedBytes);
  let passed = 0;
  let tail: Buffer = Buffer.alloc(0);
  for await (const chunk of source.chunks) {
    if (passed > suspectAt) {
      suspectAt = Infinity;
      await measure(source.again(), passed, job);
    }
    passed += chunk.length;
    tail = (chunk.length < BLOCK ? Buffer.concat([tail, chunk]) : chunk).subarray(-BLOCK);
    yield chunk;
  }
  if (!tail.equals(Buffer.alloc(BLOCK))) throw new UserError(CUT_SHORT);
}

async function feed(tar: Tool, chunks: Chunks, job: Job): Promise<void> {
  let isReading = true;
  for await (const chunk of chunks) {
    job.room.use(chunk.length);
    // It may leave at the mark, and the compression's checksum comes after that.
    if (isReading && !(isReading = await tar.write(chunk))) await waitFor(tar.finish(), job);
    await job.progress.checkpoint();
  }
  await waitFor(tar.finish(), job);
}

/** Returns the names of the devices and pipes that it left out. */
export async function extractWithLibrary(
  source: TarSource,
  root: string,
  job: Job,
): Promise<string[]> {
  const unpacker = new Unpacker(root, job);
  for await (const entry of libraries().tarEntries(checked(source, job))) {
    await unpacker.add(entry);
    await job.progress.checkpoint();
  }
  await unpacker.finish();
  return unpacker.leftOut;
}

/** By the system's tar, if it can be trusted: that takes under half the library's time. */
export async function extractTar(source: TarSource, root: string, job: Job): Promise<string[]> {
  const name = await systemTar(job);
  if (!name) return extractWithLibrary(source, root, job);
  const tar = new Tool(EXTRACT, [root, name], job);
  await feed(tar, checked(source, job), job).finally(() => tar.stop());
  return [];
}
