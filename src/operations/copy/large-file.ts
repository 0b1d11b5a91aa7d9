import fs from 'node:fs';
import { libc } from '../../system/libc.js';
import { readFailure } from '../disk/left-out.js';
import { IS_MAC } from '../disk/libc-calls.js';
import type { Progress } from '../disk/progress.js';

/** A call on another thread cannot be stopped, so none is given more than this. */
export const SLICE = 32 << 20;
const BUFFER = 1 << 20;

/**
 * Copies, or clones, from one open file to another in the kernel, on one of Node's threads. Returns
 * how far it came: whoever goes on by chunks from there meets any failure again, and can word it.
 */
async function copyBySlices(input: number, output: number, progress: Progress): Promise<number> {
  const copySlice = (): Promise<number> =>
    new Promise<number>((resolve) =>
      libc()!.copy_file_range.async(input, null, output, null, SLICE, 0, (error, length) =>
        resolve(error ? -1 : Number(length)),
      ),
    ).catch(() => -1);
  let position = 0;
  for (let length; !IS_MAC && (length = await copySlice()) > 0; position += length) {
    progress.bytes += length;
    await progress.checkpoint();
  }
  return position;
}

/** On Node's threads, since a slow disk would hold up the keys. Returns the length. */
export async function pourLarge(
  from: string,
  input: number,
  output: number,
  progress: Progress,
): Promise<number> {
  let position = await copyBySlices(input, output, progress);
  const buffer = Buffer.allocUnsafe(BUFFER);
  for (;;) {
    const length = await new Promise<number>((resolve, reject) =>
      fs.read(input, buffer, 0, buffer.length, position, (error, read) =>
        error ? reject(readFailure(error, from)) : resolve(read),
      ),
    );
    if (length === 0) return position;
    for (let done = 0; done < length;)
      done += await new Promise<number>((resolve, reject) =>
        fs.write(output, buffer, done, length - done, position + done, (error, written) =>
          error ? reject(error) : resolve(written),
        ),
      );
    position += length;
    progress.bytes += length;
    await progress.checkpoint();
  }
}
