// How values cross a link, and the tables that give an object the same stand-in each time.
import { queueTask } from '../../../base/loop/tasks.ts';
import { Node } from '../../../dom/node.ts';
import type { Link } from './link.ts';
import { type Shape, standIn } from './stand-ins.ts';

/** A list of values that crosses at once, as the arguments of a call do. */
export class Tuple {
  constructor(readonly items: readonly unknown[]) {}
}

export type Wire =
  | string
  | number
  | boolean
  | null
  | [tag: 'undefined']
  | [tag: 'number' | 'bigint' | 'string' | 'registered' | 'wellKnown', text: string]
  | [tag: 'tuple', items: Wire[]]
  | [tag: 'yours', id: number]
  | [tag: 'mine', id: number, shape: Shape, description?: string];

type Thing = object | symbol;

const GLOBAL = 0;

function shapeOf(value: Thing): Shape {
  if (typeof value !== 'object') return typeof value as Shape;
  if (Array.isArray(value)) return 'array';
  return !owners.has(value) && value instanceof Node ? 'node' : 'object';
}

/** For each stand-in, the link that it belongs to and its number there. */
export const owners = new WeakMap<object, { link: Link; id: number }>();

interface Borrowed {
  thing: WeakRef<object>;
  /** How often it has arrived. Its owner keeps it until it has heard of as many as it has sent. */
  count: number;
}

export class Values {
  readonly #link: Link;
  readonly #window: object;
  readonly #lent = new Map<number, { thing: Thing; count: number }>();
  readonly #ids = new Map<Thing, number>();
  readonly #borrowed = new Map<number, Borrowed>();
  /** Symbols cannot be held weakly on every engine. */
  readonly #symbols = new Map<number, symbol>();
  readonly #collected = new FinalizationRegistry<[number, Borrowed]>((held) => this.#drop(...held));
  readonly #dropped: [number, number][] = [];
  #lastId = GLOBAL;

  constructor(link: Link, window: object) {
    [this.#link, this.#window] = [link, window];
  }

  write(value: unknown): Wire {
    switch (typeof value) {
      case 'undefined':
        return ['undefined'];
      case 'boolean':
        return value;
      case 'bigint':
        return ['bigint', `${value}`];
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', `${value}`];
      case 'string':
        return /\p{Surrogate}/u.test(value) ? ['string', JSON.stringify(value)] : value;
      case 'symbol':
        return this.#writeSymbol(value);
    }
    if (value === null) return null;
    if (value === globalThis) return ['mine', GLOBAL, 'object'];
    if (value === this.#window) return ['yours', GLOBAL];
    const owner = owners.get(value as object);
    if (owner?.link === this.#link) return ['yours', owner.id];
    if (!owner && value instanceof Tuple) return ['tuple', value.items.map((it) => this.write(it))];
    return ['mine', this.lend(value as object), shapeOf(value as object)];
  }

  #writeSymbol(symbol: symbol): Wire {
    const [key, name = ''] = [Symbol.keyFor(symbol), symbol.description?.split('.')[1]];
    if (key !== undefined) return ['registered', key];
    if (Reflect.get(Symbol, name) === symbol) return ['wellKnown', name];
    for (const [id, known] of this.#symbols) if (known === symbol) return ['yours', id];
    return ['mine', this.lend(symbol), 'symbol', symbol.description ?? ''];
  }

  lend(thing: Thing): number {
    let id = this.#ids.get(thing);
    if (id === undefined) {
      this.#ids.set(thing, (id = ++this.#lastId));
      this.#lent.set(id, { thing, count: 0 });
    }
    this.#lent.get(id)!.count++;
    return id;
  }

  read(wire: Wire): unknown {
    if (!Array.isArray(wire)) return wire;
    switch (wire[0]) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(wire[1]);
      case 'bigint':
        return BigInt(wire[1]);
      case 'string':
        return JSON.parse(wire[1]);
      case 'registered':
        return Symbol.for(wire[1]);
      case 'wellKnown':
        return Reflect.get(Symbol, wire[1]);
      case 'tuple':
        return wire[1].map((each) => this.read(each));
      case 'yours':
        return wire[1] === GLOBAL ? globalThis : this.#lent.get(wire[1])?.thing;
    }
    const [, id, shape, description] = wire;
    if (id === GLOBAL) return this.#window;
    if (shape !== 'symbol') return this.#arrived(id) ?? this.borrow(id, standIn(this.#link, shape));
    if (!this.#symbols.has(id)) this.#symbols.set(id, Symbol(description));
    return this.#symbols.get(id);
  }

  #arrived(id: number): object | undefined {
    const known = this.#borrowed.get(id);
    const thing = known?.thing.deref();
    if (thing) known!.count++;
    return thing;
  }

  /** Makes an object the stand-in for one of the other side's. */
  borrow(id: number, thing: object): object {
    const entry = { thing: new WeakRef(thing), count: 1 };
    owners.set(thing, { link: this.#link, id });
    this.#borrowed.set(id, entry);
    this.#collected.register(thing, [id, entry], thing);
    return thing;
  }

  /** A stand-in has become an object of this side. */
  disown(thing: object): void {
    this.#borrowed.delete(owners.get(thing)!.id);
    this.#collected.unregister(thing);
    owners.delete(thing);
  }

  /** An object of this side is about to become a stand-in. */
  forget(thing: object): void {
    this.#lent.delete(this.#ids.get(thing)!);
    this.#ids.delete(thing);
  }

  #drop(id: number, entry: Borrowed): void {
    if (this.#borrowed.get(id) === entry) this.#borrowed.delete(id);
    if (this.#dropped.push([id, entry.count]) === 1)
      queueTask(() => this.#link.release(this.#dropped.splice(0)));
  }

  release(counts: [id: number, count: number][]): void {
    for (const [id, count] of counts) {
      const entry = this.#lent.get(id);
      if (!entry || (entry.count -= count) > 0) continue;
      this.#lent.delete(id);
      this.#ids.delete(entry.thing);
    }
  }

  clear(): void {
    for (const table of [this.#lent, this.#ids, this.#borrowed, this.#symbols]) table.clear();
  }
}
