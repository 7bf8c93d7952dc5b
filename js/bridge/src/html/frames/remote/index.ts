// The part that loads when a page first reaches into a frame's page, or the other way round.
import type { Link } from './link.ts';
import './observers.ts';
import { isInternal, traps } from './stand-ins.ts';

export { Link, serveCalls } from './link.ts';

/** Gives a window's handle the members of the window itself, but for those that it `keeps`. */
export function forwardWindow(handle: object, link: () => Link | undefined, keeps: string[]): void {
  const remote = (key: PropertyKey) => {
    const open = isInternal(key) || keeps.includes(key as string) ? undefined : link();
    return open ? traps(open, () => handle) : Reflect;
  };
  const forwarder = new Proxy(Object.create(Object.getPrototypeOf(handle) as object) as object, {
    get: (own, key, receiver) => remote(key).get!(own, key, receiver) as unknown,
    set: (own, key, value, receiver) => remote(key).set!(own, key, value, receiver),
    has: (own, key) => remote(key).has!(own, key),
  });
  Object.setPrototypeOf(handle, forwarder);
}
