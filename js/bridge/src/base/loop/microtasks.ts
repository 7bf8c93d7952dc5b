// https://html.spec.whatwg.org/multipage/webappapis.html#perform-a-microtask-checkpoint
import { host } from '../../host/host.ts';

const cleanups: (() => void)[] = [];

/** Runs once the script that is running, and all the microtasks that follow from it, have ended. */
export function afterMicrotasks(cleanup: () => void): void {
  cleanups.push(cleanup);
}

export function runMicrotasks(): void {
  host.drainMicrotasks();
  while (cleanups.length > 0) cleanups.pop()!();
}
