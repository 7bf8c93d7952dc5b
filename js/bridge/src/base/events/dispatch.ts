// Carries an event along its path: capture, target, bubble, then the activation behaviour.
import { reportError } from '../loop/errors.ts';
import { runMicrotasks } from '../loop/microtasks.ts';
import { queueTask, isFollowing } from '../loop/tasks.ts';
import { type EventTarget, removeListener } from './event-target.ts';
import { Event, type EventInit, type PathStep } from './event.ts';
import { saving } from '../loop/work.ts';

/** Whether no app code is on the stack, so that microtasks may run after a listener. */
let stackIsEmpty = false;
let current: Event | undefined;

/** The event whose listener is running: `window.event`. */
export function currentEvent(): Event | undefined {
  return current;
}

/** Runs work that the event loop began. Microtasks then run after each listener that it calls. */
export function fromEventLoop<T>(work: () => T): T {
  const before = stackIsEmpty;
  stackIsEmpty = true;
  try {
    return work();
  } finally {
    stackIsEmpty = before;
  }
}

/** Calls the app's code and reports what it throws. */
export function callApp(work: () => void, event?: Event): void {
  const mayDrain = stackIsEmpty;
  stackIsEmpty = false;
  try {
    try {
      work();
    } catch (error) {
      if (event) event.$_listenerThrew = true;
      reportError(error);
    }
    if (mayDrain) runMicrotasks();
  } finally {
    stackIsEmpty = mayDrain;
  }
}

function invoke(step: PathStep, event: Event, capture: boolean): void {
  const target = step.current;
  const listeners = target.$_listeners?.get(event.$_type);
  if (!listeners) return event.$_legacyType ? invokeAsLegacy(step, event, capture) : undefined;
  event.$_step = step;
  event.$_target = step.target;
  event.$_related = step.related;
  event.$_phase = step.target === target ? 2 : capture ? 1 : 3;
  const outer = current;
  for (const listener of listeners) {
    if (listener.removed || listener.capture !== capture) continue;
    if (listener.once) removeListener(target, event.$_type, listener);
    const { callback } = listener;
    event.$_passive = listener.passive;
    current = event;
    callApp(() => {
      const result =
        typeof callback === 'function' ? callback.call(target, event) : callback.handleEvent(event);
      // An async listener of `pagehide` may be waiting for anything.
      if (isFollowing && result instanceof Promise) void result.finally(saving.begin());
    }, event);
    current = outer;
    event.$_passive = false;
    if (event.$_stoppedNow) return;
  }
}

function invokeAsLegacy(step: PathStep, event: Event, capture: boolean): void {
  const { $_type: type, $_legacyType: legacy } = event;
  if (!event.isTrusted) return;
  [event.$_type, event.$_legacyType] = [legacy!, undefined];
  invoke(step, event, capture);
  [event.$_type, event.$_legacyType] = [type, legacy];
}

function activationTarget(path: PathStep[], event: Event): EventTarget | undefined {
  if (event.$_type !== 'click' || !event.$_activates) return undefined;
  const step = path.find(({ current, target }) => {
    return (
      (event.$_bubbles || current === target) && current.$_activate && !current.$_passesClicksOn?.()
    );
  });
  return step?.current;
}

/** The DOM's "dispatch". Returns false when a listener prevented the default. */
export function dispatch(target: EventTarget, event: Event): boolean {
  const alone = () => [{ current: target, target, related: event.$_related, closedRoot: null }];
  const path = (event.$_path = target.$_eventPath?.(event) ?? alone());
  const last = path.at(-1);
  const hidden = !last || last.target.$_isInShadowTree?.();
  const activated = activationTarget(path, event);
  const undoActivation = activated?.$_beforeActivate?.();
  try {
    for (let index = path.length - 1; index >= 0 && !event.$_stopped; index--) {
      invoke(path[index]!, event, true);
    }
    for (let index = 0; index < path.length && !event.$_stopped; index++) {
      const step = path[index]!;
      if (event.$_bubbles || step.current === step.target) invoke(step, event, false);
    }
  } finally {
    event.$_target = hidden ? null : last.target;
    event.$_related = hidden ? null : last.related;
    event.$_path = event.$_step = null;
    event.$_phase = 0;
    event.$_stopped = event.$_stoppedNow = false;
  }
  if (event.$_canceled) undoActivation?.();
  else activated?.$_activate!(event, target);
  return !event.$_canceled;
}

/** Dispatches a trusted event, or a plain one of this type. False when it was prevented. */
export function fire(target: EventTarget, event: Event | string, init?: EventInit): boolean {
  if (typeof event === 'string') event = new Event(event, init);
  event.isTrusted = true;
  return dispatch(target, event);
}

/** Fires in a task of its own. */
export function fireLater(target: EventTarget, event: Event | string, init?: EventInit): void {
  queueTask(() => fromEventLoop(() => fire(target, event, init)));
}
