// Callbacks wait until the call that caused them has finished its change to the tree.
// https://html.spec.whatwg.org/multipage/custom-elements.html#custom-element-reactions
import { callApp } from '../../base/events/dispatch.ts';
import type { Element } from '../element.ts';
import { setPendingReactions } from '../hooks.ts';

const queues = new WeakMap<Element, (() => void)[]>();
let waiting: Element[] = [];
let hasBackup = false;

export function enqueue(element: Element, reaction: () => void): void {
  const queue = queues.get(element);
  if (queue) queue.push(reaction);
  else queues.set(element, [reaction]);
  if (waiting.push(element) === 1) setPendingReactions(runReactions);
  if (hasBackup) return;
  hasBackup = true;
  void Promise.resolve().then(() => {
    hasBackup = false;
    runReactions();
  });
}

/** Keeps a call from inside its constructor from running what an element is to hear afterwards. */
export function postponeReactions(element: Element): void {
  waiting = waiting.filter((each) => each !== element);
}

export function clearReactions(element: Element): void {
  queues.get(element)?.splice(0);
}

/** Takes the elements that wait, so that a call from inside a callback runs only its own. */
function takeWaiting(): Element[] {
  const elements = waiting;
  waiting = [];
  setPendingReactions(null);
  return elements;
}

export function runReactions(): void {
  for (const element of takeWaiting()) {
    const queue = queues.get(element)!;
    for (let reaction; (reaction = queue.shift());) callApp(reaction);
  }
}

/** Runs the reactions that `work` causes, and leaves those from before it waiting. */
export function withReactions<T>(work: () => T): T {
  const outer = takeWaiting();
  try {
    return work();
  } finally {
    runReactions();
    waiting = outer;
    if (outer.length > 0) setPendingReactions(runReactions);
  }
}
