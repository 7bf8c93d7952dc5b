// Drives the engine's timeline from the frames, and dispatches what it reports.
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import { defineEvent } from '../../base/events/define-event.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { runMicrotasks } from '../../base/loop/microtasks.ts';
import {
  Animations,
  type CssEvent,
  type PendingEvents,
  type PlaybackState,
} from '../../host/protocol/index.ts';
import { onMessage, query } from '../../host/services.ts';
import { now } from '../../base/loop/clock.ts';
import { frameTime, onFrame, requestNextFrame } from '../../base/loop/frames.ts';

const NO_EVENTS: PendingEvents = { events: [], states: [] };
const FIELDS = { elapsedTime: 0, pseudoElement: '' };
const animationEvent = defineEvent('AnimationEvent', { ...FIELDS, animationName: '' });
const transitionEvent = defineEvent('TransitionEvent', { ...FIELDS, propertyName: '' });

/** The objects of the animations that the engine has, by their ids. */
export const kept = new Map<number, { $_adopt(state: PlaybackState): void }>();

let isActive = false;
let deferred: (() => void)[] = [];

/** Stands still between the frames of a running animation, and otherwise follows the clock. */
export function timelineTime(): number {
  return isActive ? Math.max(frameTime(), wokenAt) : now();
}

let wokenAt = 0;

/** Has the timeline tick in the next frame. */
export function wake(): void {
  if (!isActive) wokenAt = now();
  isActive = true;
  requestNextFrame();
}

/** Runs work after the next tick, which is when animations send their events. */
export function afterTick(work: () => void): void {
  deferred.push(work);
  wake();
}

const LEGACY_TYPES: Record<string, string> = {
  animationend: 'webkitAnimationEnd',
  animationiteration: 'webkitAnimationIteration',
  animationstart: 'webkitAnimationStart',
  transitionend: 'webkitTransitionEnd',
};

function dispatchCssEvent(target: Element, { pseudo, kind, name, elapsed }: CssEvent): void {
  const init = { bubbles: true, elapsedTime: elapsed, pseudoElement: pseudo ? `::${pseudo}` : '' };
  const event = kind.startsWith('animation')
    ? new (animationEvent())(kind, { ...init, animationName: name })
    : new (transitionEvent())(kind, { ...init, propertyName: name });
  event.$_legacyType = LEGACY_TYPES[kind];
  fire(target, event);
}

function tick(time: number): void {
  if (!isActive) return;
  const { events, states } = query(Animations.tick, time) ?? NO_EVENTS;
  // A listener may remove an element, whose id another may then take.
  const targets = events.map((event) => nodeById<Element>(event.node));
  for (const [id, state] of states) kept.get(id)?.$_adopt(state);
  if (states.length > 0) runMicrotasks();
  const due = deferred;
  deferred = [];
  fromEventLoop(() => {
    events.forEach((event, index) => targets[index] && dispatchCssEvent(targets[index], event));
    for (const work of due) work();
  });
}

function settle(time: number): void {
  isActive = query(Animations.settle, time) || deferred.length > 0;
  if (isActive) requestNextFrame();
}

export function installTimeline(): void {
  onFrame('animations', tick);
  onFrame('intersectionObservers', settle);
  onMessage('animationsChanged', wake);
}
