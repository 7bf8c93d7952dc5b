// The queue of timed tasks that timers, frames and the bridge's own deferred work share.
import { host, settings } from '../../host/host.ts';
import { now } from './clock.ts';
import { runCallback } from './errors.ts';

export interface Task {
  readonly due: number;
  readonly order: number;
  readonly run: () => void;
  /** Whether a page's last events led to it, so that the page's end waits for it. */
  readonly isFollowed: boolean;
}

/** Sorted with the next task last. */
const queue: Task[] = [];
let scheduled = 0;
let running = false;
let isStopped = false;
/** Whether the script that is running was set off by a page's last events. */
export let isFollowing = false;

/** A timer that is longer than this is a time limit or a poll, and no step in saving. */
const FOLLOWED_DELAY_MS = 1000;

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
  if (running || isStopped || !next) return;
  const delay = Math.max(0, next.due - now());
  if (delay === 0 || settings.clock === 'real') host.wakeAfter(delay);
}

/** Runs a callback in a task of its own after the delay, in milliseconds. */
export function queueTask(run: () => void, delay = 0): Task {
  const isFollowed = isFollowing && delay <= FOLLOWED_DELAY_MS;
  const task = { due: now() + delay, order: scheduled++, run, isFollowed };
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

export function followTasks(follows: boolean): void {
  isFollowing = follows;
}

export function hasFollowedTask(): boolean {
  return queue.some((task) => task.isFollowed);
}

export function stopTasks(): void {
  isStopped = true;
}

/** Runs what is due. Tasks queued meanwhile wait for the next turn, so that input gets in. */
export function runDueTasks(): void {
  const [time, limit] = [now(), scheduled];
  running = true;
  for (let task; (task = queue.at(-1)) && task.due <= time && task.order < limit;) {
    if (isStopped) break;
    isFollowing = task.isFollowed;
    runCallback(queue.pop()!.run);
  }
  isFollowing = false;
  running = false;
  armHost();
}
