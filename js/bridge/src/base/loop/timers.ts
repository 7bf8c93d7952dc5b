// `setTimeout` and `setInterval`.
import { cancelTask, queueTask, type Task } from './tasks.ts';

type Handler = (...args: unknown[]) => void;

const timers = new Map<number, Task>();
let lastId = 0;
let nesting = 0;

function startTimer(handler: Handler, timeout: unknown, args: unknown[], repeat: boolean): number {
  if (typeof handler !== 'function') throw new TypeError('A timer needs a function to call.');
  const id = ++lastId;
  const delay = Math.max(0, Number(timeout) | 0);
  const arm = (depth: number) => {
    const fire = () => {
      if (repeat) arm(depth + 1);
      else timers.delete(id);
      nesting = depth;
      handler.apply(globalThis, args);
    };
    // HTML slows chains of timers down, which also keeps a virtual clock moving.
    timers.set(id, queueTask(fire, depth > 5 ? Math.max(delay, 4) : delay));
  };
  arm(nesting + 1);
  return id;
}

/** Marks the start of a task that is not a timer's, which ends any chain of timers. */
export function resetTimerNesting(): void {
  nesting = 0;
}

export function setTimeout(handler: Handler, timeout?: number, ...args: unknown[]): number {
  return startTimer(handler, timeout, args, false);
}

export function setInterval(handler: Handler, timeout?: number, ...args: unknown[]): number {
  return startTimer(handler, timeout, args, true);
}

export function clearTimeout(id?: number): void {
  const task = timers.get(Number(id));
  if (task) cancelTask(task);
  timers.delete(Number(id));
}

export function installTimers(): void {
  Object.assign(globalThis, {
    setTimeout,
    setInterval,
    clearTimeout,
    clearInterval: clearTimeout,
  });
}
