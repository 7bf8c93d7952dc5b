// `requestAnimationFrame`.
import { runCallback } from './errors.ts';
import { onFrame, requestNextFrame } from './frames.ts';
import { installIdleCallbacks } from './idle-callbacks.ts';
import { resetTimerNesting } from './timers.ts';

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
  installIdleCallbacks();
}
