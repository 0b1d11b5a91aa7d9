import { signalIfAlive } from './process-groups.js';

const POLL_MS = 2000;

/** Calls back once a process that is not our child has ended. */
export function whenProcessEnds(pid: number, callback: () => void): void {
  setInterval(() => signalIfAlive(pid, 0) || callback(), POLL_MS);
}
