// Joins one realm and a script host to this thread's event loop.
import { addon, type Session } from '../addon.ts';
import type { Config } from '../flags.ts';
import { startNodeHost } from './node.ts';
import { type Assignment, FIRST_REALM, startSupervisor } from './threads.ts';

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
}

/** Outside the first realm, ending the thread is left to the loop: an app that exits ends the process. */
function takeThreadExit(): () => void {
  const { exit } = process;
  process.exit = (code) => addon().exit(Number(code ?? 0));
  return () => exit.call(process);
}

/**
 * Takes a realm onto this thread. `run` takes the bridge's `wake`, and sets things going.
 * With `isWeak`, the realm does not keep the process running by itself.
 */
export function createLoop(assignment: Assignment<unknown>, isWeak = false) {
  const { app, realm } = assignment;
  const retiring = realm === FIRST_REALM ? [] : [takeThreadExit()];
  let wakeBridge: (() => void) | undefined = () => {};
  let timer: NodeJS.Timeout | undefined;
  let immediate = false;

  const wake = () => {
    if (!session.hasEnded()) wakeBridge?.();
    if (!session.hasEnded()) return;
    if (realm === FIRST_REALM && session.exitStatus() !== null) process.exit(session.exitStatus()!);
    wakeBridge = undefined;
    clearTimeout(timer);
    session.close();
    while (retiring.length > 0) retiring.pop()!();
  };
  const wakeSoon = () => {
    immediate = false;
    wake();
  };
  const session = new (addon().Session)(app, realm, isWeak, wake, () =>
    startSupervisor(assignment),
  );
  const loop: Loop = {
    session,
    now: () => uptime() * 1000,
    wakeAfter(delay) {
      clearTimeout(timer);
      if (delay > 0) timer = setTimeout(wake, Math.ceil(Math.min(delay, 2 ** 31 - 1)));
      else if (!immediate) immediate = Boolean(setImmediate(wakeSoon));
    },
    onRetire: (listener) => void retiring.push(listener),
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
