// What the window's `load` event waits for.
// https://html.spec.whatwg.org/multipage/parsing.html#delay-the-load-event
import { queueTask } from './tasks.ts';

/** Null once the event has fired, after which nothing is counted. */
let delays: Set<object> | null = new Set();
let fireLoad: (() => void) | undefined;
let lastCall: (() => void) | undefined;

function fireUnlessDelayed(): void {
  if (!fireLoad || delays?.size !== 0) return;
  lastCall?.();
  lastCall = undefined;
  if (delays.size > 0) return;
  delays = null;
  fireLoad();
}

/** For a page whose document is written anew. */
export function resetLoadEvent(): void {
  [delays, fireLoad] = [new Set(), undefined];
}

export function delayLoadEvent(cause: object): void {
  delays?.add(cause);
}

export function stopDelayingLoadEvent(cause: object): void {
  if (delays?.delete(cause) && delays.size === 0 && fireLoad) queueTask(fireUnlessDelayed);
}

/** Calls `fire` once nothing delays the event. `before` has one last chance to delay it. */
export function whenLoaded(fire: () => void, before: () => void): void {
  fireLoad = fire;
  lastCall = before;
  fireUnlessDelayed();
}
