// Tells the global object of uncaught errors.
import { fire } from '../base/events/dispatch.ts';
import { windowTarget } from '../base/events/event-target.ts';
import { ErrorEvent } from '../base/events/event.ts';

function describe(error: unknown): string {
  try {
    return `Uncaught ${String(error)}`;
  } catch {
    return 'Uncaught exception';
  }
}

/** What an `ErrorEvent` says of an error. */
export function placeOf(error: unknown) {
  const stack = error instanceof Error ? `${error.stack}` : '';
  const [, filename = '', line = 0, column = 0] = /([^\s(]+):(\d+):(\d+)\)?$/m.exec(stack) ?? [];
  return { message: describe(error), filename, lineno: +line >>> 0, colno: +column >>> 0 };
}

/** Returns whether a listener took the error upon itself. */
export function offerError(error: unknown): boolean {
  if (!windowTarget.$_listeners?.has('error')) return false;
  return !fire(
    windowTarget,
    new ErrorEvent('error', { cancelable: true, error, ...placeOf(error) }),
  );
}
