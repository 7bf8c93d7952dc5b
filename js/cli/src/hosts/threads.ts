// Starts the threads of Node on which realms run.
import path from 'node:path';
import type { Worker } from 'node:worker_threads';

export const FIRST_REALM = 1;

/** Which realm a thread is to run, and what the threads of later realms start with. */
export interface Assignment<Data> {
  /** The addon's number for the app. */
  app: number;
  realm: number;
  /** The script that each such thread runs, beside this one. It gets its assignment as `workerData`. */
  script: string;
  data: Data;
}

export function startThread(script: string, workerData: Assignment<unknown>): Worker {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  return new Worker(path.join(__dirname, script), {
    workerData,
    argv: process.argv.slice(2),
    execArgv: ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'],
    resourceLimits: { stackSizeMb: 64 },
  });
}

/** Called when the app first needs a second realm. */
export function startSupervisor(assignment: Assignment<unknown>): void {
  startThread('supervisor.cjs', assignment).unref();
}
