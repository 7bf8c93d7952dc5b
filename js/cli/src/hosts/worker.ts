// A realm's thread: any but the first, and the first where the main thread cannot be it.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { runInThisThread } from './run-in-thread.ts';
import { completeProcess } from './thread-process.ts';
import type { Assignment } from './threads.ts';

completeProcess();
runInThisThread(workerData as Assignment<Config>).catch((error: unknown) => {
  writeSync(2, `rvst: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
