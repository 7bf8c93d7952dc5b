// The sandbox's first chunk. Its QuickJS is built without threads, and so without `Atomics`.
// https://tc39.es/ecma262/#sec-atomics-object
import { addBuiltIns } from './index.ts';
import { define, LIBRARY, type Library } from './library.ts';

/** An array of either kind of integer. The operators that are used take both. */
type Integers = Int32Array;

function place(array: Integers, index: number, kinds = /^(Big)?(Int|Uint)\d+Array$/): number {
  if (!ArrayBuffer.isView(array) || !kinds.test(array[Symbol.toStringTag]))
    throw new TypeError('This kind of array has no such atomic operation.');
  const at = Math.trunc(+index) || 0;
  if (at < 0 || at >= array.length) throw new RangeError('The index is outside the array.');
  return at;
}

/** A value as an element of such an array. */
const wrapped = (array: Integers, value: number) =>
  (array.constructor as Int32ArrayConstructor).of(value)[0]!;

/** With one thread, every step is atomic. */
const updating =
  (combine: (old: number, value: number) => number) =>
  (array: Integers, index: number, value: number) => {
    const at = place(array, index);
    const [given, old] = [wrapped(array, value), array[at]!];
    array[at] = combine(old, given);
    return old;
  };

const WAITABLE = /^(Int32|BigInt64)Array$/;

const ATOMICS = {
  add: updating((old, value) => old + value),
  sub: updating((old, value) => old - value),
  and: updating((old, value) => old & value),
  or: updating((old, value) => old | value),
  xor: updating((old, value) => old ^ value),
  exchange: updating((_, value) => value),
  compareExchange(array: Integers, index: number, expected: number, value: number) {
    const wanted = (place(array, index), wrapped(array, expected));
    return updating((old, given) => (old === wanted ? given : old))(array, index, value);
  },
  load: (array: Integers, index: number) => array[place(array, index)],
  store(array: Integers, index: number, value: number) {
    const at = place(array, index);
    return (array[at] = typeof value === 'bigint' ? value : Math.trunc(+value) || 0);
  },
  isLockFree: (size: number) => [1, 2, 4, 8].includes(Math.trunc(size)),
  notify: (array: Integers, index: number) => (place(array, index, WAITABLE), 0),
  wait(array: Integers, index: number) {
    place(array, index, WAITABLE);
    throw new TypeError('This thread cannot wait.');
  },
};

export function install(loadChunk: (name: string) => unknown): void {
  const Atomics = Object.defineProperty({}, Symbol.toStringTag, { value: 'Atomics' });
  define(Atomics, ATOMICS);
  define(globalThis, { Atomics });
  addBuiltIns(() => loadChunk(LIBRARY) as Library);
}
