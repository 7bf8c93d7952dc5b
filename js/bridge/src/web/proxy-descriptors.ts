// Mends a fault of QuickJS-NG: an accessor that a proxy's trap describes comes out as an undefined,
// read-only value. Svelte finds the setter of a `bind:` in that way wherever props are spread.
// Only the sandbox needs this, whose engine comes built. `rvst-quickjs` mends it with no wrapper.
import { defineGlobal } from '../base/webidl.ts';
import { defineMethods } from '../base/globals.ts';

type Parts = [target: object, handler: ProxyHandler<object>];
type Descriptor = PropertyDescriptor | undefined;

const NativeProxy = Proxy;
const { getOwnPropertyDescriptor: describe, getOwnPropertyDescriptors: describeAll } = Object;
const { getOwnPropertyDescriptor: describeStrictly, ownKeys } = Reflect;
const proxies = new WeakMap<object, Parts>();

function losesAccessors(): boolean {
  const getOwnPropertyDescriptor = () => ({ get() {}, configurable: true });
  return !describe(new NativeProxy({}, { getOwnPropertyDescriptor }), 'any')!.get;
}

/** Asks the trap again when what the engine found may have been an accessor. */
function mended(found: Descriptor, object: object, key: PropertyKey): Descriptor {
  if (found?.writable !== false || found.value !== undefined) return found;
  const [target, handler] = proxies.get(object) ?? [];
  if (!target || !handler) return found;
  if (!handler.getOwnPropertyDescriptor) return mended(found, target, key);
  const given = handler.getOwnPropertyDescriptor(target, typeof key === 'symbol' ? key : `${key}`);
  if (!given || !('get' in given || 'set' in given)) return found;
  const { enumerable, configurable } = found;
  return { get: given.get, set: given.set, enumerable, configurable };
}

export function mendProxyDescriptors(): void {
  if (!losesAccessors()) return;
  const record = function (target: object, handler: ProxyHandler<object>) {
    if (!new.target) throw new TypeError('Proxy must be called with new.');
    const proxy = new NativeProxy(target, handler);
    proxies.set(proxy, [target, handler]);
    return proxy;
  };
  // A bound function can be constructed, and has no `prototype`.
  const Recorded = Object.defineProperty(record.bind(null), 'name', { value: 'Proxy' });
  defineMethods(Recorded, {
    revocable(...parts: Parts) {
      const made = NativeProxy.revocable(...parts);
      proxies.set(made.proxy, parts);
      return made;
    },
  });
  defineGlobal('Proxy', Recorded);
  defineMethods(Object, {
    getOwnPropertyDescriptor(object: object, key: PropertyKey) {
      const found = describe(object, key);
      // Svelte asks this of each property of its state, so the usual answer takes no further call.
      return found?.writable === false ? mended(found, object, key) : found;
    },
    getOwnPropertyDescriptors(object: object) {
      const all: Record<PropertyKey, Descriptor> = describeAll(object);
      if (proxies.has(object))
        for (const key of ownKeys(all)) all[key] = mended(all[key], object, key);
      return all;
    },
  });
  defineMethods(Reflect, {
    getOwnPropertyDescriptor: (object: object, key: PropertyKey) =>
      mended(describeStrictly(object, key), object, key),
  });
}
