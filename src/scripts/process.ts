import { constants } from 'node:os';
import { UserError } from '../engine/errors.js';
import { holdsRawBytes } from '../files/bytes.js';
import { onSignals, statusForSignal } from '../system/exit.js';
import type { Environment } from '../system/launch.js';
import { lazily } from '../system/lazily.js';
import { type Libc, libc, opaqueStructure } from '../system/libc.js';
import { signalIfAlive } from '../system/process-groups.js';

/** An exit status as a shell reports it, 128 plus the signal for a kill; or a stop. */
export type Outcome = number | 'stopped';

export interface ScriptProcess {
  /** Its process group, if it has one of its own. */
  readonly group: number | undefined;
  nextOutcome(): Promise<Outcome>;
  signal(signal: NodeJS.Signals): void;
  /** Whether anything is left of it. For the end of a run: it may swallow the outcome. */
  isAlive(): boolean;
}

export interface Spawning {
  file: string;
  env: Environment;
  stdio: readonly [number, number, number];
  /** For a job on the terminal that is its standard input. */
  ownGroup: boolean;
}

const SHELL = '/bin/sh';
/** bb's own working folder may be gone, and sh would complain before the script could leave it. */
const START_FOLDER = '/';
const POSIX_SPAWN_SETPGROUP = 2;
const POSIX_SPAWN_SETSIGDEF = 4;
const WNOHANG = 1;
const WUNTRACED = 2;
const FOR_EVER_MS = 2 ** 31 - 1;

/** The variables that survive as C strings. The script's file sets the others. */
export function passableVariables(env: Environment): [string, string][] {
  return Object.entries(env).filter(
    (entry): entry is [string, string] => entry[1] !== undefined && !holdsRawBytes(entry[1]),
  );
}

function outcomeOf(status: number): Outcome {
  if ((status & 0xff) === 0x7f) return 'stopped';
  return status & 0x7f ? 128 + (status & 0x7f) : status >> 8;
}

/**
 * Node marks even 0 to 2 close-on-exec. dup2 clears that, but on macOS and older glibc not onto the
 * same number, so each descriptor goes by way of a spare one.
 */
function addStandardStreams(c: Libc, actions: Buffer, stdio: Spawning['stdio']): void {
  const spare = Math.max(2, ...stdio) + 1;
  stdio.forEach((fd, index) => {
    c.posix_spawn_file_actions_adddup2(actions, fd, spare);
    c.posix_spawn_file_actions_adddup2(actions, spare, index);
  });
  c.posix_spawn_file_actions_addclose(actions, spare);
}

/** Node's own spawn can neither make a process group in this session nor report a stop. */
function spawnWithLibc(c: Libc, { file, env, stdio, ownGroup }: Spawning): ScriptProcess {
  const [actions, attributes, signals] = [opaqueStructure(), opaqueStructure(), opaqueStructure()];
  c.posix_spawn_file_actions_init(actions);
  try {
    c.posix_spawn_file_actions_addchdir_np(actions, START_FOLDER);
    // Otherwise a Ctrl-c in the moment before the caller hands over the terminal would reach bb.
    if (ownGroup) c.posix_spawn_file_actions_addtcsetpgrp_np(actions, stdio[0]);
  } catch {
    // An older libc lacks one or both.
  }
  addStandardStreams(c, actions, stdio);
  c.posix_spawnattr_init(attributes);
  c.sigfillset(signals);
  c.posix_spawnattr_setsigdefault(attributes, signals);
  c.posix_spawnattr_setflags(
    attributes,
    POSIX_SPAWN_SETSIGDEF | (ownGroup ? POSIX_SPAWN_SETPGROUP : 0),
  );
  const assignments = passableVariables(env).map(([name, value]) => `${name}=${value}`);
  const spawned = new Int32Array(1);
  const errno = c.posix_spawn(
    spawned,
    SHELL,
    actions,
    attributes,
    ['sh', file, null],
    [...assignments, null],
  );
  c.posix_spawn_file_actions_destroy(actions);
  c.posix_spawnattr_destroy(attributes);
  if (errno !== 0) {
    const name = Object.entries(constants.errno).find(([, number]) => number === errno)?.[0];
    throw new UserError(`cannot start ${SHELL}: ${name ?? errno}`);
  }

  const pid = spawned[0]!;
  return {
    group: ownGroup ? pid : undefined,
    signal: (signal) => void signalIfAlive(ownGroup ? -pid : pid, signal),
    isAlive() {
      c.waitpid(pid, new Int32Array(1), WNOHANG);
      return signalIfAlive(ownGroup ? -pid : pid, 0);
    },
    nextOutcome: () =>
      new Promise((resolve) => {
        const status = new Int32Array(1);
        // A signal listener alone does not keep Node running.
        const keepAlive = setTimeout(() => undefined, FOR_EVER_MS);
        const check = (): void => {
          if (c.waitpid(pid, status, WNOHANG | (ownGroup ? WUNTRACED : 0)) === 0) return;
          clearTimeout(keepAlive);
          stopListening();
          resolve(outcomeOf(status[0]!));
        };
        const stopListening = onSignals(['SIGCHLD'], check);
        check();
      }),
  };
}

function spawnWithNode({ file, env, stdio }: Spawning): ScriptProcess {
  const child = lazily.childProcess().spawn(SHELL, [file], {
    argv0: 'sh',
    cwd: START_FOLDER,
    env: Object.fromEntries(passableVariables(env)),
    stdio: [...stdio],
  });
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (status, signal) => resolve(signal ? statusForSignal(signal) : status!));
  });
  return {
    group: undefined,
    signal: (signal) => void child.kill(signal),
    isAlive: () => child.exitCode === null && child.signalCode === null,
    nextOutcome: () => ended,
  };
}

export function spawnScript(spawning: Spawning): ScriptProcess {
  const c = libc();
  return c ? spawnWithLibc(c, spawning) : spawnWithNode(spawning);
}
