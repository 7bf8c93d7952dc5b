// Joins one realm and a script host to this thread's event loop.
import { writeSync } from 'node:fs';
import { addon, type Session } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { isMeasured } from './exit.ts';
import { closeHandles, spare, usesNode } from './handles.ts';
import { startNodeHost } from './node.ts';
import { type Assignment, isLeading, pause, startSupervisor } from './threads.ts';

// The bridge replaces these globals with a browser's.
const { setTimeout, clearTimeout, setImmediate } = globalThis;
// Finer than `Date`, and unlike `performance` it has no module for Node to load first.
const { uptime } = process;

/** What the event loop gives a host. */
export interface Loop {
  session: Session;
  now(): number;
  wakeAfter(delay: number): void;
  /** Hears that the realm has ended on a thread that goes on. */
  onRetire(listener: () => void): void;
  /** See `Host.leave`. */
  leave(): void;
}

/** How often a page that has left looks at the requests that it is finishing. */
const LAST_WORK_MS = 5;

/** Runs each of Node's `exit` listeners once, whatever the others throw or call. */
function emitExit(status: number): void {
  const listeners = process.listeners('exit');
  process.removeAllListeners('exit');
  for (const listener of listeners) {
    try {
      listener.call(process, status);
    } catch (error) {
      writeSync(2, `rvst: an exit listener failed: ${printable(messageOf(error))}\n`);
    }
  }
}

/** On any thread, an app that exits ends the process. Returns the function that ends only the thread. */
function takeThreadExit(): () => void {
  const { exit } = process;
  process.exit = (code = process.exitCode) => {
    const status = Number(code ?? 0);
    emitExit(status);
    return addon().exit(status);
  };
  return () => exit.call(process);
}

/**
 * Takes a realm onto this thread. `run` takes the bridge's `wake`, and sets things going.
 * With `isWeak`, the realm does not keep the process running by itself.
 */
export function createLoop(assignment: Assignment<unknown>, isWeak = false) {
  const { app, realm, leaving, isMain } = assignment;
  const endThread = isMain ? undefined : takeThreadExit();
  const retiring: (() => void)[] = [];
  let wakeBridge: (() => void) | undefined = () => {};
  let timer: NodeJS.Timeout | undefined;
  let immediate = false;
  let hasLeft = false;

  const retire = () => {
    wakeBridge = undefined;
    clearTimeout(timer);
    session.close();
    while (retiring.length > 0) retiring.pop()!();
    if (usesNode()) {
      emitExit(0);
      closeHandles();
    }
    if (!isLeading(assignment)) return endThread!();
    // A profile is written only if this thread ends the process.
    if (isMeasured()) return;
    addon().resign(app);
    if (session.exitStatus() !== null) process.exit(session.exitStatus()!);
    // Nothing can call off a timer's or a file's callback, and this thread cannot end.
    if (usesNode()) pause(Infinity);
  };
  const wake = () => {
    if (!session.hasEnded()) wakeBridge?.();
    // Node's loop would call into the old page.
    while (hasLeft && !session.hasEnded()) {
      pause(LAST_WORK_MS);
      wakeBridge?.();
    }
    if (!session.hasEnded()) return;
    const status = session.exitStatus();
    if (status !== null && (isLeading(assignment) || session.isLeaderless())) process.exit(status);
    retire();
  };
  const wakeSoon = () => {
    immediate = false;
    wake();
  };
  const session = new (addon().Session)(app, realm, isWeak, wake, () => {
    const supervisor = startSupervisor({ ...assignment, isMain: false });
    supervisor.unref();
    spare(supervisor);
  });
  const loop: Loop = {
    session,
    now: () => uptime() * 1000,
    wakeAfter(delay) {
      clearTimeout(timer);
      if (delay > 0) timer = setTimeout(wake, Math.ceil(Math.min(delay, 2 ** 31 - 1)));
      else if (!immediate) immediate = Boolean(setImmediate(wakeSoon));
    },
    onRetire: (listener) => void retiring.push(listener),
    leave() {
      if (!usesNode()) return;
      hasLeft = true;
      if (leaving) Atomics.store(leaving, 0, 1);
      closeHandles();
    },
  };
  const run = (wakeIt: () => void) => {
    wakeBridge = wakeIt;
    loop.wakeAfter(0);
  };
  return { loop, run };
}

export async function runInThisThread(assignment: Assignment<Config>): Promise<void> {
  const { engine, limits } = assignment.data;
  const { loop, run } = createLoop(assignment);
  if (engine !== 'sandbox') return run(startNodeHost(loop).wake);
  run(await (await import('./sandbox.ts')).startSandboxHost(loop, limits));
}
