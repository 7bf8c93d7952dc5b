// One turn of the event loop, and the end of the loop.
import { settings } from '../../host/host.ts';
import { Runtime } from '../../host/protocol/index.ts';
import { call, deliverMessage } from '../../host/services.ts';
import { runCallback } from './errors.ts';
import { followTasks, runDueTasks, stopTasks } from './tasks.ts';
import { resetTimerNesting } from './timers.ts';

let ended = false;
let afterTurn: (() => void) | undefined;
let beforeWindingDown = () => {};

export const isWindingDown = () => !!afterTurn;

/** For the harness, whose waits end with the page. */
export function onWindDown(listener: () => void): void {
  beforeWindingDown = listener;
}

/** Called by the host whenever a message has come or a task is due. */
export function wake(): void {
  if (ended) return;
  for (const message of call(Runtime.messages) ?? []) {
    resetTimerNesting();
    followTasks(!!afterTurn);
    if (!ended) runCallback(() => deliverMessage(message));
  }
  runDueTasks();
  if (afterTurn && !ended) runCallback(afterTurn);
  if (settings.tracing && !ended) call(Runtime.turnEnded);
}

/** Keeps the loop going only for the realm's last work. `check` runs after each turn. */
export function windDown(check: () => void): void {
  afterTurn = check;
  beforeWindingDown();
  followTasks(true);
}

/** No task runs after this. A message says why the realm failed. */
export function endRealm(failure = ''): void {
  if (ended) return;
  ended = true;
  stopTasks();
  call(Runtime.end, failure);
}
