// Starts the threads of Node on which realms run.
import path from 'node:path';
import type { Worker } from 'node:worker_threads';

export const FIRST_REALM = 1;

/** Which realm a thread is to run, and what the threads of later realms start with. */
export interface Assignment<Data> {
  /** The addon's number for the app. */
  app: number;
  realm: number;
  /** Whether the thread is one that RVST has not started. */
  isMain?: boolean;
  /** Whether the supervisor starts even the first realm's thread, which then is like any other. */
  isSupervised?: boolean;
  /** Its thread sets this once its page is giving way to the next. */
  leaving?: Int32Array;
  data: Data;
}

export function startThread(script: string, workerData: Assignment<unknown>): Worker {
  const threads = process.getBuiltinModule('node:worker_threads');
  return new threads.Worker(path.join(__dirname, script), {
    workerData,
    env: threads.SHARE_ENV,
    argv: process.argv.slice(2),
    execArgv: ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'],
    resourceLimits: { stackSizeMb: 64 },
  });
}

/** Whether a realm's thread outlives it, to end the process. */
export const isLeading = ({ realm, isSupervised }: Assignment<unknown>): boolean =>
  realm === FIRST_REALM && !isSupervised;

export const startSupervisor = (assignment: Assignment<unknown>): Worker =>
  startThread('supervisor.cjs', assignment);

/** Blocks this thread, with no turn of its event loop. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
