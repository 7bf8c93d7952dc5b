// Lists of nodes: fixed ones, and live ones that follow the tree.
import { attributeVersion, getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { treeVersion } from './mutation.ts';
import type { Node, RareData } from './node.ts';
import { illegalConstructor, type Interface } from '../base/webidl.ts';

/** The base of every list that script indexes like an array. */
export class IndexedList<T> {
  [index: number]: T;
  declare $_items: () => readonly T[];
  declare [Symbol.iterator]: () => IterableIterator<T>;
  /** Finds an item that script asks for by name, as in `form.elements.email`. */
  $_named?(name: string): unknown;
  $_names?(): string[];
  /** Handles a write to an index, on the few lists that allow one. */
  $_setItem?(index: number, value: unknown): void;

  constructor() {
    illegalConstructor();
  }

  get length(): number {
    return this.$_items().length;
  }

  item(index: number): T | null {
    return this.$_items()[index >>> 0] ?? null;
  }
}
IndexedList.prototype[Symbol.iterator] = Array.prototype.values;

/** A list that also has an array's ways of iterating. */
export class IterableList<T> extends IndexedList<T> {
  declare forEach: (visit: (item: T, index: number) => void) => void;
}
const { forEach, keys, values, entries } = Array.prototype;
Object.assign(IterableList.prototype, { forEach, keys, values, entries });

type AnyList = IndexedList<unknown>;

function toIndex(key: string | symbol): number {
  if (typeof key !== 'string') return -1;
  const first = key.charCodeAt(0);
  return first >= 48 && first <= 57 && `${+key >>> 0}` === key && key !== '4294967295' ? +key : -1;
}

const LIVE: ProxyHandler<AnyList> = {
  get(list, key) {
    const index = toIndex(key);
    if (index >= 0) return list.$_items()[index];
    if (key in list || typeof key !== 'string') return Reflect.get(list, key);
    return list.$_named?.(key) ?? undefined;
  },
  set(list, key, value) {
    const index = toIndex(key);
    if (index < 0) return !namedItemOf(list, key) && Reflect.set(list, key, value);
    list.$_setItem?.(index, value);
    return !!list.$_setItem;
  },
  defineProperty: (list, key, descriptor) =>
    toIndex(key) < 0 && !namedItemOf(list, key) && Reflect.defineProperty(list, key, descriptor),
  has(list, key) {
    const index = toIndex(key);
    if (index >= 0) return index < list.$_items().length;
    return key in list || (typeof key === 'string' && !!list.$_named?.(key));
  },
  deleteProperty(list, key) {
    if (Object.hasOwn(list, key)) return Reflect.deleteProperty(list, key);
    const index = toIndex(key);
    if (index >= 0) return index >= list.$_items().length;
    return typeof key !== 'string' || key in list || !list.$_named?.(key);
  },
  ownKeys(list) {
    const names = list.$_names?.().filter((name) => !(name in list)) ?? [];
    return [
      ...new Set([...Object.keys(list.$_items()), ...names, ...Object.getOwnPropertyNames(list)]),
    ];
  },
  getOwnPropertyDescriptor(list, key) {
    const index = toIndex(key);
    const value = index < 0 ? namedItemOf(list, key) : list.$_items()[index];
    if (value === undefined) return Reflect.getOwnPropertyDescriptor(list, key);
    return { value, writable: false, enumerable: index >= 0, configurable: true };
  },
  preventExtensions: () => false,
};

/** The item of a name, unless a property hides it. */
function namedItemOf(list: AnyList, key: string | symbol): unknown {
  return typeof key !== 'string' || key in list ? undefined : (list.$_named?.(key) ?? undefined);
}

/** Makes a list whose items are asked for on each use. */
export function liveList<T, L extends IndexedList<T>>(
  type: Interface<L>,
  items: () => readonly T[],
): L {
  const list = Object.create(type.prototype) as L;
  list.$_items = items;
  return new Proxy<L>(list, LIVE as ProxyHandler<L>);
}

export function fixedList<T, L extends IndexedList<T>>(type: Interface<L>, items: readonly T[]): L {
  const list = Object.create(type.prototype, { $_items: { value: () => items } }) as L;
  for (let index = 0; index < items.length; index++) list[index] = items[index]!;
  return list;
}

/** Keeps what `find` answers until a tree changes, or an attribute if those matter. */
export function untilChanged<T>(find: () => T, attributesMatter = false): () => T {
  let version = -1;
  let found: T;
  return () => {
    const now = attributesMatter ? treeVersion + attributeVersion : treeVersion;
    if (now !== version) found = find();
    version = now;
    return found;
  };
}

/** Keeps what `find` answers until one node's children change, whatever else does. */
export function untilChildrenChange<T>(parent: RareData, find: () => T): () => T {
  let version: number | undefined = -1;
  let found: T;
  return () => {
    if (parent.childrenVersion !== version) found = find();
    version = parent.childrenVersion;
    return found;
  };
}

export class NodeList<T extends Node = Node> extends IterableList<T> {}

export class HTMLCollection<T extends Element = Element> extends IndexedList<T> {
  namedItem(name: string): unknown {
    const wanted = `${name}`;
    return (wanted && this.$_items().find((each) => hasIdOrName(each, wanted))) || null;
  }

  override $_named(name: string): unknown {
    return this.namedItem(name);
  }

  override $_names(): string[] {
    const namesOf = (each: Element) => [getAttribute(each, 'id'), nameOf(each)];
    return this.$_items().flatMap((each) => namesOf(each).flatMap((name) => name || []));
  }
}

const nameOf = (element: Element) => (element.$_kind.tag ? getAttribute(element, 'name') : null);

export function hasIdOrName(element: Element, name: string): boolean {
  return getAttribute(element, 'id') === name || nameOf(element) === name;
}

export function nodeList<T extends Node>(nodes: readonly T[]): NodeList<T> {
  return fixedList(NodeList<T>, nodes);
}

/** A live collection of the elements that `find` gives. */
export function collection<T extends Element>(find: () => T[], attributesMatter = false) {
  return liveList(HTMLCollection<T>, untilChanged(find, attributesMatter));
}
