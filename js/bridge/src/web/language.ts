// Evens out the language between script engines, and adds `queueMicrotask`.
import { defineGlobal } from '../base/webidl.ts';
import { reportError } from '../base/loop/errors.ts';
import { defineMethods, readGlobal } from '../base/globals.ts';
import { mendProxyDescriptors } from './proxy-descriptors.ts';
import { addRegExpStatics } from './regexp-statics.ts';

type KeyOf = (item: unknown, index: number) => unknown;

function fill(target: object, methods: object): void {
  const missing = Object.entries(methods).filter(([name]) => !(name in target));
  defineMethods(target, Object.fromEntries(missing));
}

function groupBy(items: Iterable<unknown>, keyOf: KeyOf): Map<unknown, unknown[]> {
  const groups = new Map<unknown, unknown[]>();
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

const resolved = Promise.resolve();

function queueMicrotask(callback: () => void): void {
  if (typeof callback !== 'function') throw new TypeError('A microtask needs a function to call.');
  void resolved.then(() => {
    try {
      callback();
    } catch (error) {
      reportError(error);
    }
  });
}

/** QuickJS has a class of its own for running out of room, where V8 throws a `RangeError`. */
function unifyLimitErrors(): void {
  const prototype = readGlobal<ErrorConstructor | undefined>('InternalError')?.prototype;
  if (!prototype) return;
  Object.setPrototypeOf(prototype, RangeError.prototype);
  for (const name of ['name', 'constructor']) Reflect.deleteProperty(prototype, name);
}

/** Removes what QuickJS has beyond the standard. */
function hideExtras(): void {
  const extras: [owner: object, names: string][] = [
    [globalThis, 'InternalError'],
    [Function.prototype, 'fileName lineNumber columnNumber'],
    [ArrayBuffer.prototype, 'immutable sliceToImmutable transferToImmutable'],
  ];
  for (const [owner, names] of extras)
    for (const name of names.split(' ')) Reflect.deleteProperty(owner, name);
}

export function installLanguage(): void {
  unifyLimitErrors();
  hideExtras();
  addRegExpStatics();
  mendProxyDescriptors();
  defineGlobal('queueMicrotask', queueMicrotask);
  fill(Promise, {
    withResolvers(this: PromiseConstructor) {
      let resolve, reject;
      const promise = new this((...settle) => ([resolve, reject] = settle));
      return { promise, resolve, reject };
    },
    try(this: PromiseConstructor, work: (...args: unknown[]) => unknown, ...args: unknown[]) {
      return new this((resolve) => resolve(work(...args)));
    },
  });
  fill(Map, { groupBy });
  fill(Object, {
    groupBy(items: Iterable<unknown>, keyOf: KeyOf): object {
      const asProperty = (key: unknown) => (typeof key === 'symbol' ? key : `${key}`);
      const groups = groupBy(items, (item, index) => asProperty(keyOf(item, index)));
      return Object.setPrototypeOf(Object.fromEntries(groups), null);
    },
  });
}
