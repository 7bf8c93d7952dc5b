// Joins the native session and a script host to this thread's event loop.
import { addon, type Session } from '../addon.ts';
import type { Config } from '../flags.ts';
import { startNodeHost } from './node.ts';

// The bridge replaces these globals with a browser's.
const { setTimeout, clearTimeout, setImmediate } = globalThis;
const clock = performance;

/** What the event loop gives a host. */
export interface Loop {
  session: Session;
  now(): number;
  wakeAfter(delay: number): void;
}

export async function runInThisThread(config: Config): Promise<void> {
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
  const session = new (addon().Session)(wake);
  const loop: Loop = {
    session,
    now: () => clock.now(),
    wakeAfter(delay) {
      clearTimeout(timer);
      if (delay > 0) timer = setTimeout(wake, Math.ceil(Math.min(delay, 2 ** 31 - 1)));
      else if (!immediate) immediate = Boolean(setImmediate(wakeSoon));
    },
  };
  wakeBridge =
    config.engine === 'sandbox'
      ? await (await import('./sandbox.ts')).startSandboxHost(loop, config.limits)
      : startNodeHost(loop);
  loop.wakeAfter(0);
}
