// The app's thread, where the main thread cannot be it.
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { addon } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { runInThisThread } from './run-in-thread.ts';

// The main thread is about to block in the window's loop, and would never hear of an exit.
process.exit = (code) => addon().exit(Number(code ?? 0));
addon();
parentPort?.postMessage('ready');
runInThisThread(workerData as Config).catch((error: unknown) => {
  writeSync(2, `rvst: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
