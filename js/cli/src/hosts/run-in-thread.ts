// Joins the native session and a script host to this thread's event loop.
import { addon, type Session } from '../addon.ts';
import type { Config } from '../flags.ts';
import { startNodeHost } from './node.ts';

// The bridge replaces these globals with a browser's.
const { setTimeout, clearTimeout, setImmediate } = globalThis;
// Finer than `Date`, and unlike `performance` it has no module for Node to load first.
const { uptime } = process;

/** What the event loop gives a host. */
export interface Loop {
  session: Session;
  now(): number;
  wakeAfter(delay: number): void;
}

/** Opens a session on this thread. `run` takes the bridge's `wake`, and sets things going. */
export function createLoop(open: (wake: () => void) => Session) {
  let wakeBridge = () => {};
  let timer: NodeJS.Timeout | undefined;
  let immediate = false;

  const wake = () => {
    wakeBridge();
    const code = session.exitCode();
    if (code !== null) process.exit(code);
  };
  const wakeSoon = () => {
    immediate = false;
    wake();
  };
  const session = open(wake);
  const loop: Loop = {
    session,
    now: () => uptime() * 1000,
    wakeAfter(delay) {
      clearTimeout(timer);
      if (delay > 0) timer = setTimeout(wake, Math.ceil(Math.min(delay, 2 ** 31 - 1)));
      else if (!immediate) immediate = Boolean(setImmediate(wakeSoon));
    },
  };
  const run = (wakeIt: () => void) => {
    wakeBridge = wakeIt;
    loop.wakeAfter(0);
  };
  return { loop, run };
}

export async function runInThisThread(config: Config): Promise<void> {
  const { loop, run } = createLoop((wake) => new (addon().Session)(wake));
  if (config.engine !== 'sandbox') return run(startNodeHost(loop).wake);
  run(await (await import('./sandbox.ts')).startSandboxHost(loop, config.limits));
}
