import type { Environment } from '../system/launch.js';
import { lazily } from '../system/lazily.js';
import { signalIfAlive } from '../system/process-groups.js';
import { passableVariables } from './process.js';
import { spawnable } from './quoting.js';

export interface Capture {
  folder: string;
  env: Environment;
  signal: AbortSignal;
  /** Past either limit the program is killed, and what it has printed is the result. */
  mostBytes: number;
  mostMs: number;
}

export interface Captured {
  output: Buffer;
  /** Null if it was killed. */
  status: number | null;
}

/** Runs a program with no terminal and collects its output. It rejects if `signal` aborts. */
export function capture(
  command: readonly string[],
  { folder, env, signal, mostBytes, mostMs }: Capture,
): Promise<Captured> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    // sh changes folder, because spawn would block until a slow mount had answered.
    const [program, args] = spawnable('/bin/sh', [
      '-c',
      'cd "$0" && exec "$@"',
      folder,
      ...command,
    ]);
    const child = lazily.childProcess().spawn(program, args, {
      env: Object.fromEntries(passableVariables(env)),
      stdio: ['ignore', 'pipe', 'ignore'],
      detached: true,
    });
    const chunks: Buffer[] = [];
    let length = 0;
    const kill = (): void => {
      if (child.pid !== undefined) signalIfAlive(-child.pid, 'SIGKILL');
      child.stdout.destroy();
    };
    const timer = setTimeout(kill, mostMs);
    signal.addEventListener('abort', kill);
    child.stdout.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      if ((length += chunk.length) > mostBytes) kill();
    });
    child.on('error', reject).on('close', (status) => {
      clearTimeout(timer);
      signal.removeEventListener('abort', kill);
      if (signal.aborted) reject(signal.reason as Error);
      else resolve({ output: Buffer.concat(chunks), status });
    });
  });
}
