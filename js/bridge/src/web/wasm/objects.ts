// Memories, tables and globals. Each starts in a store of its own, and moves to that of the first
// instance that imports it. https://webassembly.github.io/spec/js-api/#memories
import { defineMethods } from '../../base/globals.ts';
import { toChoice, toUnsigned } from '../../base/webidl.ts';
import type { WasmKind } from '../../host/wasm.ts';
import { createStore, engine, type Store } from './engine.ts';

export type ObjectKind = Exclude<WasmKind, 'function' | 'tag'>;
type Place = [store: Store, id: number];
type Descriptor = Record<string, unknown>;

const MOST_PAGES = 65536;
const DEFAULTS = { i32: 0, i64: 0n, f32: 0, f64: 0, externref: undefined, anyfunc: null };
export const VALUE_TYPES = Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[];

const places: Record<ObjectKind, WeakMap<object, Place>> = {
  memory: new WeakMap(),
  table: new WeakMap(),
  global: new WeakMap(),
};
const buffers = new WeakSet<object>();

export const findPlace = (kind: ObjectKind, value: unknown) => places[kind].get(value as object);

function placeOf(kind: ObjectKind, value: unknown): Place {
  const place = findPlace(kind, value);
  if (!place) throw new TypeError(`The receiver is not a WebAssembly ${kind}.`);
  return place;
}

function place(kind: ObjectKind, object: object, store: Store, id: number): object {
  places[kind].set(object, [store, id]);
  return (store.objects[id] = object);
}

export function toDescriptor(value: unknown): Descriptor {
  if (Object(value) !== value) throw new TypeError('A descriptor is needed.');
  return value as Descriptor;
}

function limitsOf(descriptor: Descriptor): [initial: number, maximum: number | undefined] {
  const initial = toUnsigned(descriptor.initial, 'initial');
  const given = descriptor.maximum;
  const maximum = given === undefined ? given : toUnsigned(given, 'maximum');
  if (maximum! < initial) throw new RangeError('The maximum is below the initial size.');
  return [initial, maximum];
}

export class Memory {
  constructor(given: unknown) {
    const descriptor = toDescriptor(given);
    const [initial, maximum] = limitsOf(descriptor);
    if (descriptor.shared) throw new TypeError('A shared memory is not supported.');
    if ((maximum ?? initial) > MOST_PAGES)
      throw new RangeError('A memory has at most 65536 pages.');
    const store = createStore();
    place('memory', this, store, engine.createMemory(store, initial, maximum));
  }

  get buffer(): ArrayBuffer {
    const [store, id] = placeOf('memory', this);
    const buffer = engine.buffer(store, id);
    store.isSettled = true;
    buffers.add(buffer);
    return buffer;
  }

  grow(pages: unknown): number {
    placeOf('memory', this);
    const by = toUnsigned(pages, 'delta');
    return engine.grow(...placeOf('memory', this), by, null);
  }
}

/** What is left out is not the same as `undefined`, which a table of functions refuses. */
function entryFor(table: Table, given: unknown[]): unknown {
  const place = placeOf('table', table);
  if (given.length > 0) return given[0];
  return engine.describe(...place).content === 'anyfunc' ? null : undefined;
}

export class Table {
  constructor(given: unknown, value: unknown = undefined) {
    const descriptor = toDescriptor(given);
    const content = toChoice(descriptor.element, ['anyfunc', 'externref'] as const);
    const limits = limitsOf(descriptor);
    const [store, entry] = [createStore(), value === undefined ? DEFAULTS[content] : value];
    place('table', this, store, engine.createTable(store, content, ...limits, entry));
  }

  get length(): number {
    return engine.size(...placeOf('table', this));
  }

  grow(entries: unknown, ...value: unknown[]): number {
    const [entry, by] = [entryFor(this, value), toUnsigned(entries, 'delta')];
    return engine.grow(...placeOf('table', this), by, entry);
  }

  get(index: unknown): unknown {
    placeOf('table', this);
    const at = toUnsigned(index, 'index');
    return engine.read(...placeOf('table', this), at);
  }

  set(index: unknown, ...value: unknown[]): void {
    const [entry, at] = [entryFor(this, value), toUnsigned(index, 'index')];
    engine.write(...placeOf('table', this), at, entry);
  }
}

export class Global {
  constructor(given: unknown, value: unknown = undefined) {
    const descriptor = toDescriptor(given);
    const isMutable = !!descriptor.mutable;
    const content = toChoice(descriptor.value, VALUE_TYPES);
    const [store, first] = [createStore(), value === undefined ? DEFAULTS[content] : value];
    place('global', this, store, engine.createGlobal(store, content, isMutable, first));
  }

  get value(): unknown {
    return engine.read(...placeOf('global', this), 0);
  }

  set value(value: unknown) {
    engine.write(...placeOf('global', this), 0, value);
  }

  valueOf(): unknown {
    return engine.read(...placeOf('global', this), 0);
  }
}

const CLASSES = { memory: Memory, table: Table, global: Global };

/** What script knows an export as, which is the same each time. */
export function objectAt(kind: ObjectKind, store: Store, id: number): object {
  return store.objects[id] ?? place(kind, Object.create(CLASSES[kind].prototype), store, id);
}

/** Whether only instances in its present store can import it. */
export function isTied(kind: ObjectKind, [store, id]: Place): boolean {
  if (kind !== 'global') return !!store.isSettled;
  const { isMutable, content } = engine.describe(store, id);
  return !!store.isSettled && (isMutable || content === 'v128');
}

function copy(kind: ObjectKind, from: Place, store: Store): number {
  const { content, maximum, isMutable } = engine.describe(...from);
  const read = (index: number) => engine.read(...from, index);
  if (kind === 'global') return engine.createGlobal(store, content, isMutable, read(0));
  const size = engine.size(...from);
  // Nothing can have written to it yet.
  if (kind === 'memory') return engine.createMemory(store, size, maximum);
  const id = engine.createTable(store, content, size, maximum, null);
  for (let index = 0; index < size; index++) engine.write(store, id, index, read(index));
  return id;
}

/** The id in a store of an object that is there already, or is not tied to another. */
export function bringTo(store: Store, kind: ObjectKind, object: object): number {
  const from = placeOf(kind, object);
  if (from[0] === store) return from[1];
  const id = copy(kind, from, store);
  if (from[0].isSettled) store.objects[id] = object;
  else place(kind, object, store, id);
  return id;
}

// QuickJS would hand a memory's bytes to a new buffer, where the standard has it refuse.
for (const name of ['transfer', 'transferToFixedLength', 'transferToImmutable']) {
  const transfer = Reflect.get(ArrayBuffer.prototype, name) as (() => unknown) | undefined;
  if (!transfer) continue;
  defineMethods(ArrayBuffer.prototype, {
    [name](this: ArrayBuffer, ...args: []) {
      if (buffers.has(this))
        throw new TypeError("A WebAssembly memory's buffer cannot be detached.");
      return transfer.apply(this, args);
    },
  });
}
