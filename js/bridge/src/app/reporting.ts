// Tells the developer of uncaught errors, unhandled rejections and the engine's warnings.
import { expose } from '../base/webidl.ts';
import { fire, fromEventLoop } from '../base/events/dispatch.ts';
import { windowTarget } from '../base/events/event-target.ts';
import { Event, type EventInit } from '../base/events/event.ts';
import { Runtime } from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';
import { onUncaught, reportUncaught } from '../base/loop/errors.ts';
import { describe, describeThrown } from '../web/describe.ts';

/** Past this many, warnings that were shown may be shown again. */
const REMEMBERED_WARNINGS = 1000;

class PromiseRejectionEvent extends Event {
  readonly promise: unknown;
  readonly reason: unknown;

  constructor(type: string, init: EventInit & { promise: unknown; reason?: unknown }) {
    super(type, init);
    this.promise = init.promise;
    this.reason = init.reason;
  }
}

/** An error's message and stack, with places in the app's own source files. */
export function describeError(error: unknown): string {
  return error instanceof Error ? describeThrown(error) : describe(error);
}

/** Called by the host for a promise that was rejected and has no handler. */
export function rejected(reason: unknown, promise: unknown): void {
  const init = { cancelable: true, promise, reason };
  const event = new PromiseRejectionEvent('unhandledrejection', init);
  if (fromEventLoop(() => fire(windowTarget, event))) reportUncaught(reason);
}

export function installReporting(): void {
  expose({ PromiseRejectionEvent });
  onUncaught((error) => call(Runtime.log, `Uncaught ${describeError(error)}`));
  const shown = new Set<string>();
  onMessage('warning', (text) => {
    if (shown.has(text)) return;
    if (shown.size === REMEMBERED_WARNINGS) shown.clear();
    shown.add(text);
    call(Runtime.log, `rvst: ${text}`);
  });
}
