// Lets the app run for a while, on either clock.
import { host, settings } from '../../host/host.ts';
import { call, onMessage } from '../../host/services.ts';
import { now, setVirtualTime } from '../../base/loop/clock.ts';
import { isFramePending, runFrame } from '../../base/loop/frames.ts';
import { cancelTask, nextDue, queueTask } from '../../base/loop/tasks.ts';
import { workUnderWay } from '../../base/loop/work.ts';
import { Refusal } from './command.ts';

/** How long a virtual clock stands still for a load or a transfer, in real milliseconds. */
const PATIENCE_MS = 10_000;
const POLL_MS = 2;
/** Tasks that queue each other with no delay would otherwise stop a virtual clock for good. */
const TURNS_PER_INSTANT = 1000;

let resume: (() => void) | undefined;
let isCancelled = false;
let cancelled: Promise<void>;
let cancel: () => void;

/** Continues in a later turn of the event loop, after this much real time. */
function pause(delay: number): Promise<void> {
  if (delay === 0) return new Promise((resolve) => queueTask(resolve));
  call('runtime', 'ring', { delay });
  return new Promise((resolve) => (resume = resolve));
}

function isLoading(): boolean {
  return workUnderWay() > 0 || call<number>('runtime', 'pendingWork') > 0;
}

/** Waits for images, fonts and transfers that are under way. */
export async function awaitLoads(): Promise<void> {
  const deadline = host.now() + PATIENCE_MS;
  while (isLoading() && host.now() < deadline) await pause(POLL_MS);
}

async function passRealTime(end: number, done?: () => boolean, signal?: Promise<unknown>) {
  do {
    const left = Math.max(0, end - now());
    await new Promise<unknown>((resolve) => {
      const task = queueTask(() => resolve(null), done && !signal ? Math.min(16, left) : left);
      void signal?.then(() => resolve(cancelTask(task)));
    });
  } while (now() < end && !done?.());
}

/**
 * Lets `duration` of the app's time pass, or less if `done` says so after some turn.
 * With a `signal`, `done` is known to stay false until that settles.
 */
export async function passTime(duration: number, done?: () => boolean, signal?: Promise<unknown>) {
  const end = now() + duration;
  if (settings.clock === 'real') return passRealTime(end, done, signal);
  let patient = true;
  for (let turns = 0; ; turns++) {
    await pause(0);
    if (patient) await awaitLoads();
    patient &&= !isLoading();
    if (done?.()) return;
    if (nextDue() <= now() && turns < TURNS_PER_INSTANT) continue;
    if (now() >= end) return;
    turns = 0;
    setVirtualTime(Math.min(nextDue() > now() ? nextDue() : now() + 1, end));
  }
}

export function beginCommand(): void {
  isCancelled = false;
  cancelled = new Promise((resolve) => (cancel = resolve));
}

/** The same, for a wait that the harness's `cancel` may end. */
export async function passTimeUnlessCancelled(
  duration: number,
  done?: () => boolean,
  signal?: Promise<unknown>,
) {
  const either = done && !signal ? undefined : Promise.race([cancelled, signal ?? cancelled]);
  await passTime(duration, () => isCancelled || !!done?.(), either);
  if (isCancelled) throw new Refusal('the command was cancelled');
}

/** Runs what an input has set off at once, and the frame that shows it. */
export async function settle(): Promise<void> {
  await pause(0);
  if (isFramePending()) await new Promise<void>((resolve) => queueTask(() => resolve(runFrame())));
  await pause(0);
}

/** Runs app code in a task of its own, where microtasks can be drained between its listeners. */
export function inTask<T>(work: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    queueTask(() => {
      try {
        resolve(work());
      } catch (error) {
        reject(error);
      }
    });
  });
}

export function installWaiting(): void {
  onMessage('ring', () => resume?.());
  onMessage('cancel', () => ((isCancelled = true), cancel()));
}
