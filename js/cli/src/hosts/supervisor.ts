// The thread that starts and stops every realm's but the first. It runs no app, so it is never stuck.
import { writeSync } from 'node:fs';
import { type Worker, workerData } from 'node:worker_threads';
import { addon } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import { type Assignment, FIRST_REALM, startThread } from './threads.ts';

const first = workerData as Assignment<unknown>;
const threads = new Map<number, Worker>();

function start(realm: number): void {
  const thread = startThread(first.script, { ...first, realm });
  threads.set(realm, thread);
  thread.on('error', (error) => writeSync(2, `rvst: ${printable(messageOf(error))}\n`));
  thread.on('exit', () => {
    threads.delete(realm);
    addon().forgetRealm(first.app, realm);
  });
}

/** The main thread cannot be ended, but the debugger's protocol can break it out of a loop. */
function interruptMainThread(): void {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connectToMainThread();
  session.post('Runtime.terminateExecution', () => session.disconnect());
}

addon().supervise(first.app, (realm, starts) => {
  if (starts) start(realm);
  else if (realm !== FIRST_REALM) void threads.get(realm)?.terminate();
  else if (process.features.inspector) interruptMainThread();
});
