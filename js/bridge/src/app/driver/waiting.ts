// Lets the app run for a while, on either clock.
import { host, settings } from '../../host/host.ts';
import { Harness } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { now, setVirtualTime } from '../../base/loop/clock.ts';
import { isFramePending, runFrame } from '../../base/loop/frames.ts';
import { cancelTask, nextDue, queueTask } from '../../base/loop/tasks.ts';
import { CommandError } from './command.ts';
import { listening, loading } from '../../base/loop/work.ts';
import { isWindingDown, onWindDown } from '../../base/loop/realm.ts';

/** How long a virtual clock stands still for a load or a transfer, in real milliseconds. */
const LOAD_TIMEOUT_MS = 10_000;
const POLL_MS = 2;
/** The steps in which a virtual clock follows the real one. */
const PACE_MS = 10;
/** Tasks that queue each other with no delay would otherwise stop a virtual clock for good. */
const TURNS_PER_INSTANT = 1000;

/** A wait that the page's end has cut short, with the milliseconds that were left of it. */
export class UnloadedError extends CommandError {
  constructor(readonly left: number) {
    super('the page was unloaded before the command had finished');
  }
}

const pendingPauses: (() => void)[] = [];
let isCancelled = false;
let cancelled: Promise<void>;
let cancel: () => void;
/** Ends the sleep of a wait in real time. */
let stopSleeping = () => {};
/** False while a load has outlasted the time that a virtual clock stands still for it. */
let waitsForLoads = true;

/** Continues in a later turn of the event loop, after this much real time. */
function pause(delay: number): Promise<void> {
  if (delay === 0) return new Promise((resolve) => queueTask(resolve));
  call(Harness.ring, delay);
  return new Promise((resolve) => pendingPauses.push(resolve));
}

function isLoading(): boolean {
  return !loading.isIdle || call(Harness.pendingWork) > 0;
}

/** Waits for images, fonts and transfers that are under way. */
export async function awaitLoads(): Promise<void> {
  const deadline = host.now() + LOAD_TIMEOUT_MS;
  while (isLoading() && host.now() < deadline && !isWindingDown()) await pause(POLL_MS);
}

async function passRealTime(end: number, done?: () => boolean, signal?: Promise<unknown>) {
  do {
    const left = Math.max(0, end - now());
    await new Promise<unknown>((resolve) => {
      const task = queueTask(() => resolve(null), done && !signal ? Math.min(16, left) : left);
      const stop = (stopSleeping = () => resolve(cancelTask(task)));
      void signal?.then(stop);
    });
  } while (now() < end && !isWindingDown() && !done?.());
}

/** One turn of the event loop under a virtual clock, with the loads that it begins. */
async function runTurn(): Promise<void> {
  await pause(0);
  if (waitsForLoads) await awaitLoads();
  waitsForLoads = !isLoading();
}

/** Lets the app's other windows and workers run what is due. */
function runRound() {
  const { hasNews, nextDue } = call(Harness.runRound);
  return { hasNews, due: (nextDue ?? Infinity) - settings.timeOrigin };
}

/** The other side of that: this realm's turn, at the time that the app's clock has come to. */
export async function takeTurn(time: number): Promise<void> {
  setVirtualTime(time - settings.timeOrigin);
  let turns = 0;
  do await runTurn();
  while (nextDue() <= now() && ++turns < TURNS_PER_INSTANT);
  // The turn of a page that is unloading ends when it has left its window.
  if (isWindingDown()) return;
  call(Harness.endTurn, nextDue() < Infinity ? nextDue() + settings.timeOrigin : null);
}

/**
 * Lets `duration` of the app's time pass, or less if `done` says so after some turn.
 * With a `signal`, `done` is known to stay false until that settles.
 */
export async function passTime(duration: number, done?: () => boolean, signal?: Promise<unknown>) {
  const end = now() + duration;
  if (isWindingDown()) return;
  if (settings.clock === 'real') return passRealTime(end, done, signal);
  waitsForLoads = true;
  for (let turns = 0; ; turns++) {
    await runTurn();
    if (isWindingDown() || done?.()) return;
    const others = runRound();
    const due = Math.min(nextDue(), others.due);
    if ((others.hasNews || due <= now()) && turns < TURNS_PER_INSTANT) continue;
    if (now() >= end) return;
    turns = 0;
    let next = Math.min(due > now() ? due : now() + 1, end);
    if (!listening.isIdle) {
      next = Math.min(next, now() + PACE_MS);
      await pause(Math.ceil(next - now()));
    }
    setVirtualTime(next);
    call(Harness.setTime, now() + settings.timeOrigin);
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
  const end = now() + duration;
  const either = done && !signal ? undefined : Promise.race([cancelled, signal ?? cancelled]);
  await passTime(duration, () => isCancelled || !!done?.(), either);
  if (isCancelled) throw new CommandError('the command was cancelled');
  if (isWindingDown() && !done?.()) throw new UnloadedError(Math.max(0, end - now()));
}

/** Under the virtual clock, lets the realms answer each other until none has more to say. */
export async function exchangeMessages(): Promise<void> {
  if (settings.clock !== 'virtual') return;
  for (let turns = 0; runRound().hasNews && turns < TURNS_PER_INSTANT; turns++) await pause(0);
}

/** Runs what an input has set off at once, and the frame that shows it. */
export async function settle(): Promise<void> {
  await pause(0);
  await exchangeMessages();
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

onMessage('ring', () => pendingPauses.shift()?.());
onMessage('cancel', () => ((isCancelled = true), cancel?.()));
onWindDown(() => stopSleeping());
