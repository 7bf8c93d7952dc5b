// The queue of timed tasks that timers, frames and the bridge's own deferred work share.
import { host, settings } from '../../host/host.ts';
import { now } from './clock.ts';
import { runCallback } from './errors.ts';

export interface Task {
  readonly due: number;
  readonly order: number;
  readonly run: () => void;
}

/** Sorted with the next task last. */
const queue: Task[] = [];
let scheduled = 0;
let running = false;

function position({ due, order }: Task): number {
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const other = queue[middle]!;
    if (other.due > due || (other.due === due && other.order > order)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function armHost(): void {
  const next = queue.at(-1);
  if (running || !next) return;
  const delay = Math.max(0, next.due - now());
  if (delay === 0 || settings.clock === 'real') host.wakeAfter(delay);
}

/** Runs a callback in a task of its own after the delay, in milliseconds. */
export function queueTask(run: () => void, delay = 0): Task {
  const task = { due: now() + delay, order: scheduled++, run };
  const at = position(task);
  queue.splice(at, 0, task);
  if (at === queue.length - 1) armHost();
  return task;
}

export function cancelTask(task: Task): void {
  const at = position(task);
  if (queue[at] === task) queue.splice(at, 1);
}

/** When the next task is due, or infinity. */
export function nextDue(): number {
  return queue.at(-1)?.due ?? Infinity;
}

/** Runs what is due. Tasks queued meanwhile wait for the next turn, so that input gets in. */
export function runDueTasks(): void {
  const [time, limit] = [now(), scheduled];
  running = true;
  for (let task; (task = queue.at(-1)) && task.due <= time && task.order < limit;) {
    runCallback(queue.pop()!.run);
  }
  running = false;
  armHost();
}
