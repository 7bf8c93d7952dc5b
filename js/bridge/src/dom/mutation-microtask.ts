// The one microtask in which mutation observers are called and then `slotchange` is fired.
// https://dom.spec.whatwg.org/#notify-mutation-observers
import { fire } from '../base/events/dispatch.ts';
import type { Element } from './element.ts';

export const notifiers: { deliverRecords?(): void; takeChangedSlots?(): Element[] } = {};

let isQueued = false;

function notify(): void {
  isQueued = false;
  const slots = notifiers.takeChangedSlots?.() ?? [];
  notifiers.deliverRecords?.();
  for (const slot of slots) fire(slot, 'slotchange', { bubbles: true });
}

export function queueMutationMicrotask(): void {
  if (!isQueued) void Promise.resolve().then(notify);
  isQueued = true;
}
