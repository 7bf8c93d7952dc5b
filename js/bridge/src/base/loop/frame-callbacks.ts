// `requestAnimationFrame` and `requestIdleCallback`.
import { now } from './clock.ts';
import { runCallback } from './errors.ts';
import { onFrame, requestNextFrame } from './frames.ts';
import { clearTimeout, resetTimerNesting, setTimeout } from './timers.ts';

let lastId = 0;
const frameCallbacks = new Map<number, (time: number) => void>();

export function requestAnimationFrame(callback: (time: number) => void): number {
  if (typeof callback !== 'function') throw new TypeError('A frame needs a function to call.');
  frameCallbacks.set(++lastId, callback);
  requestNextFrame();
  return lastId;
}

export function cancelAnimationFrame(id: number): void {
  frameCallbacks.delete(id);
}

const IDLE_MS = 50;

function requestIdleCallback(callback: (deadline: object) => void): number {
  return setTimeout(() => {
    const end = now() + IDLE_MS;
    callback({ didTimeout: false, timeRemaining: () => Math.max(0, end - now()) });
  }, 1);
}

/** Those that a worker has too. */
export function installAnimationFrames(): void {
  onFrame('callbacks', (time) => {
    resetTimerNesting();
    const last = lastId;
    for (const [id, callback] of frameCallbacks) {
      if (id > last) break;
      frameCallbacks.delete(id);
      runCallback(() => callback(time));
    }
  });
  Object.assign(globalThis, { requestAnimationFrame, cancelAnimationFrame });
}

export function installFrameCallbacks(): void {
  installAnimationFrames();
  Object.assign(globalThis, { requestIdleCallback, cancelIdleCallback: clearTimeout });
}
