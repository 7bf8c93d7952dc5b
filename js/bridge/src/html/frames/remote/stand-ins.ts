// The proxies that stand in for another realm's objects.
import type { Link } from './link.ts';
import { Tuple } from './values.ts';

export type Shape = 'object' | 'array' | 'function' | 'node' | 'symbol';

/** The bridge's own members never cross, so that no code takes a stand-in for one of its own. */
export const isInternal = (key: PropertyKey) =>
  typeof key === 'symbol' && /^[$]_/.test(key.description ?? '');

/** A page that has gone has no listeners left, so the calls that tidy up after it have no work. */
const TIDYING = ['removeEventListener', 'disconnect', 'unobserve'];
/** The page may go between the reading of such a function and the call. */
const tidiers = new WeakSet<object>();

function apply(link: Link, self: object, receiver: unknown, args: unknown[]): unknown {
  try {
    return link.ask('apply', self, receiver, new Tuple(args));
  } catch (error) {
    if (!link.hasEnded || !tidiers.has(self)) throw error;
  }
}

function get(link: Link, self: object, key: PropertyKey, receiver: unknown): unknown {
  if (isInternal(key)) {
    // An object of this realm may inherit from its own classes by way of the other's.
    const above = receiver !== self && link.ask<object | null>('getPrototypeOf', self);
    return above ? Reflect.get(above, key, receiver) : undefined;
  }
  try {
    const value = link.ask('get', self, key, receiver);
    if (typeof value === 'function' && TIDYING.includes(key as string)) tidiers.add(value);
    return value;
  } catch (error) {
    if (!link.hasEnded) throw error;
    if (TIDYING.includes(key as string)) return () => {};
    if (typeof key === 'symbol' || key === 'then') return undefined;
    throw error;
  }
}

/** `self` gives the object by which the link knows it. */
export function traps(link: Link, self: () => object): ProxyHandler<object> {
  return {
    get: (_, key, receiver) => get(link, self(), key, receiver),
    set: (target, key, value, receiver) =>
      isInternal(key)
        ? Reflect.set(target, key, value, receiver)
        : link.ask('set', self(), key, value, receiver),
    has: (_, key) => !isInternal(key) && link.ask('has', self(), key),
    deleteProperty: (_, key) => link.ask('deleteProperty', self(), key),
    defineProperty: (_, key, descriptor) =>
      link.ask('defineProperty', self(), key, new Tuple(Object.entries(descriptor).flat())),
    ownKeys: () => link.ask('ownKeys', self()),
    getOwnPropertyDescriptor(target, key) {
      const flat = link.ask<unknown[] | undefined>('describe', self(), key);
      const descriptor = flat && fromFlat(flat);
      // A proxy may call a property fixed only if its own target has it so.
      if (Array.isArray(target) && key === 'length') return { ...descriptor, writable: true };
      return descriptor && { ...descriptor, configurable: true };
    },
    getPrototypeOf: () => link.ask('getPrototypeOf', self()),
    setPrototypeOf: (_, prototype) => link.ask('setPrototypeOf', self(), prototype),
    preventExtensions: () => false,
    apply: (_, receiver, args) => apply(link, self(), receiver, args),
    construct: (_, args, newTarget) => link.ask('construct', self(), new Tuple(args), newTarget),
  };
}

/** The object that has these keys and values in turn. */
export function fromFlat(flat: unknown[]): PropertyDescriptor {
  const made: Record<string, unknown> = {};
  for (let at = 0; at < flat.length; at += 2) made[flat[at] as string] = flat[at + 1];
  return made;
}

export const standsForNode = new WeakSet<object>();

/** Has an ordinary object forward all that it lacks. Unlike a proxy, it can become a node again. */
export function forwardAll(link: Link, node: object): object {
  const forwarder = new Proxy(
    {},
    traps(link, () => node),
  );
  standsForNode.add(node);
  return Object.setPrototypeOf(node, forwarder) as object;
}

export function standIn(link: Link, shape: Shape): object {
  if (shape === 'node') return forwardAll(link, {});
  // A bound function can be constructed, and has no `prototype` that a proxy would have to show.
  const target = shape === 'function' ? function () {}.bind(null) : shape === 'array' ? [] : {};
  const made: object = new Proxy(
    target,
    traps(link, () => made),
  );
  return made;
}
