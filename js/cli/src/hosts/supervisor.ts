// The thread that starts and stops every realm's but the leading one. It runs no app, so it is never stuck.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Worker, workerData } from 'node:worker_threads';
import { addon } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import { type Assignment, isLeading, startThread } from './threads.ts';

const first = workerData as Assignment<unknown>;
/** How long a page waits for the thread of the one before it, whose addons may hold what it needs. */
const LEAVING_MS = 1000;

const threads = new Map<number, { thread: Worker; leaving: Int32Array; ended: Promise<void> }>();
/** The realms that have yet to be started, and are still wanted. */
const waiting = new Set<number>();

async function start(realm: number): Promise<void> {
  waiting.add(realm);
  const going = [...threads.values()].filter(({ leaving }) => Atomics.load(leaving, 0));
  if (going.length > 0)
    await Promise.race([Promise.all(going.map(({ ended }) => ended)), sleep(LEAVING_MS)]);
  if (!waiting.delete(realm)) return addon().forgetRealm(first.app, realm);
  const leaving = new Int32Array(new SharedArrayBuffer(4));
  const thread = startThread('worker.cjs', { ...first, realm, leaving });
  thread.on('error', (error) => writeSync(2, `rvst: ${printable(messageOf(error))}\n`));
  const ended = new Promise((resolve) => thread.on('exit', resolve)).then(() => {
    threads.delete(realm);
    addon().forgetRealm(first.app, realm);
  });
  threads.set(realm, { thread, leaving, ended });
}

/** The main thread cannot be ended, but the debugger's protocol can break it out of a loop. */
function interruptMainThread(): void {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connectToMainThread();
  session.post('Runtime.terminateExecution', () => session.disconnect());
}

addon().supervise(first.app, (realm, starts) => {
  if (starts) return void start(realm);
  waiting.delete(realm);
  if (!isLeading({ ...first, realm })) void threads.get(realm)?.thread.terminate();
  else if (process.features.inspector) interruptMainThread();
});
