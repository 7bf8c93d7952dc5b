// Where uncaught errors go, and the guard that keeps the loop alive around the app's callbacks.
import { runMicrotasks } from './microtasks.ts';

type Listener = (error: unknown) => void;

const uncaughtListeners: Listener[] = [];
let offerToPage: (error: unknown) => boolean = () => false;

/** Sets how the page hears of errors. The filter returns true when a listener prevented one. */
export function setErrorFilter(filter: (error: unknown) => boolean): void {
  offerToPage = filter;
}

/** Hears each error that the page did not handle. */
export function onUncaught(listener: Listener): void {
  uncaughtListeners.push(listener);
}

export function reportUncaught(error: unknown): void {
  for (const listener of uncaughtListeners) listener(error);
}

let reporting = false;

/** HTML's "report an exception". */
export function reportError(error: unknown): void {
  if (reporting) return reportUncaught(error);
  reporting = true;
  try {
    if (!offerToPage(error)) reportUncaught(error);
  } finally {
    reporting = false;
  }
}

/** Runs a callback from the event loop: reports what it throws, then runs its microtasks. */
export function runCallback(callback: () => void): void {
  try {
    callback();
  } catch (error) {
    reportError(error);
  }
  runMicrotasks();
}
