// A realm's thread: any but the first, and the first where the main thread cannot be it.
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { addon } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { runInThisThread } from './run-in-thread.ts';
import { type Assignment, FIRST_REALM } from './threads.ts';

const assignment = workerData as Assignment<Config>;

addon();
if (assignment.realm === FIRST_REALM) {
  // The main thread is about to block in the windows' loop, and would never hear of an exit.
  process.exit = (code) => addon().exit(Number(code ?? 0));
  parentPort?.postMessage('ready');
}
runInThisThread(assignment).catch((error: unknown) => {
  writeSync(2, `rvst: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
