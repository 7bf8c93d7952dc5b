// What one side of a link does for the other's stand-ins.
import { EventTarget } from '../../../base/events/event-target.ts';
import type { Event } from '../../../base/events/event.ts';
import { readGlobal } from '../../../base/globals.ts';
import type { Link } from './link.ts';
import { describeNodes, giveUpNodes, outlineOf } from './nodes.ts';
import { fromFlat, isInternal } from './stand-ins.ts';
import { owners, Tuple } from './values.ts';

type Callable = (...args: unknown[]) => unknown;

/** Only this realm's events can travel here, so a copy does. */
function dispatchCopy(target: EventTarget, original: Event): boolean {
  const name = Object.prototype.toString.call(original).slice('[object '.length, -1);
  const copy = new (readGlobal<typeof Event>(name))(original.type, original);
  const goesOn = (target ?? globalThis).dispatchEvent(copy);
  if (!goesOn) original.preventDefault();
  return goesOn;
}

export const OPERATIONS = {
  get: Reflect.get,
  set: Reflect.set,
  has: Reflect.has,
  deleteProperty: Reflect.deleteProperty,
  getPrototypeOf: Reflect.getPrototypeOf,
  setPrototypeOf: Reflect.setPrototypeOf,
  construct: Reflect.construct,
  defineProperty: (target: object, key: PropertyKey, flat: unknown[]) =>
    Reflect.defineProperty(target, key, fromFlat(flat)),
  ownKeys: (target: object) => new Tuple(Reflect.ownKeys(target).filter((key) => !isInternal(key))),
  describe(target: object, key: PropertyKey) {
    const descriptor = isInternal(key) ? undefined : Reflect.getOwnPropertyDescriptor(target, key);
    return descriptor && new Tuple(Object.entries(descriptor).flat());
  },
  apply(target: Callable, receiver: unknown, args: unknown[]): unknown {
    const isForeignEvent =
      target === EventTarget.prototype.dispatchEvent && owners.has(args[0] as object);
    return isForeignEvent
      ? dispatchCopy(receiver as EventTarget, args[0] as Event)
      : Reflect.apply(target, receiver, args);
  },
  frameElement(this: Link) {
    return this.element;
  },
  describeNodes,
  giveUpNodes,
  outlineOf,
};
