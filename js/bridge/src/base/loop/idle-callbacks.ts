// `requestIdleCallback`, and the input that idle work should give way to.
// https://w3c.github.io/requestidlecallback/
import { settings } from '../../host/host.ts';
import { Runtime } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { now } from './clock.ts';
import { nextFrameDue } from './frames.ts';
import { clearTimeout, setTimeout } from './timers.ts';

const LONGEST_PERIOD_MS = 50;

/** https://wicg.github.io/is-input-pending/ */
export function isInputPending(includesContinuous: boolean): boolean {
  // What has arrived by now would differ from one run to the next.
  return settings.clock === 'real' && call(Runtime.isInputPending, includesContinuous);
}

/** Each request's timer, by its handle, which is the first timer's. */
const timers = new Map<number, number>();

function runPeriod(callback: (deadline: object) => void): void {
  // It ends with the next frame, but is never empty, so that an animation cannot starve the work.
  const start = now();
  const end = Math.min(start + LONGEST_PERIOD_MS, Math.max(start + 1, nextFrameDue()));
  const timeRemaining = () => (isInputPending(false) ? 0 : Math.max(0, end - now()));
  callback({ didTimeout: false, timeRemaining });
}

function requestIdleCallback(callback: (deadline: object) => void): number {
  if (typeof callback !== 'function') throw new TypeError('Idle work needs a function to call.');
  const run = () => {
    timers.delete(handle);
    runPeriod(callback);
  };
  // A frame that is due goes first, once.
  const handle: number = setTimeout(() => {
    if (nextFrameDue() <= now()) timers.set(handle, setTimeout(run));
    else run();
  }, 1);
  timers.set(handle, handle);
  return handle;
}

function cancelIdleCallback(handle: number): void {
  clearTimeout(timers.get(Number(handle)));
  timers.delete(Number(handle));
}

export function installIdleCallbacks(): void {
  Object.assign(globalThis, { requestIdleCallback, cancelIdleCallback });
}
