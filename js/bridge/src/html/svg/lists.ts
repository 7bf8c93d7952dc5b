// What SVG's values share: they are live views of an attribute's text.
// https://svgwg.org/svg2-draft/types.html#ListInterfaces
import { DOMException } from '../../base/exception.ts';

/** The text that a value stands for. A read-only one cannot write it. */
export interface Source {
  read(): string;
  write(text: string): void;
}

export function refuseChange(): never {
  throw new DOMException('The value is read-only.', 'NoModificationAllowedError');
}

/** The source of a value that belongs to no element. */
export function detached(text: string): Source {
  return { read: () => text, write: (next) => void (text = next) };
}

export const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/gi;

export const numbersIn = (text: string): number[] => text.match(NUMBER)?.map(Number) ?? [];

/** The constants for these words, from 1, after the one for an unknown value. */
export const codes = (prefix: string, words: string[]): Record<string, number> =>
  Object.fromEntries(['unknown', ...words].map((word, at) => [prefix + word.toUpperCase(), at]));

/** Web IDL's `float`. */
export function toFloat(value: unknown): number {
  if (!Number.isFinite(Number(value))) throw new TypeError('The number must be finite.');
  return Number(value);
}

/** A value whose state is all in its source. */
export class Value {
  constructor(public $_source: Source) {}
}

/** Shows an object that is made from a source's text, and writes back what is done to it. */
export function liveView<T extends object>(
  source: () => Source,
  parse: (text: string) => T,
  format: (value: T) => string,
): T {
  return new Proxy(parse(source().read()), {
    get: (_, key) => Reflect.get(parse(source().read()), key),
    set(_, key, value) {
      const changed = parse(source().read());
      Reflect.set(changed, key, value);
      source().write(format(changed));
      return true;
    },
  });
}

/** How a list's text is split into its items' texts, and how those become objects and back. */
export interface ListForm<T> {
  split(text: string): string[];
  make(source: Source): T;
  /** The item's text. It throws at an object of another kind. */
  textOf(item: T): string;
}

export class List<T extends object> {
  [index: number]: T;
  declare $_source: Source;
  declare $_form: ListForm<T>;
  /** The source's text when the entries were last in step with it. */
  declare $_text?: string;
  declare $_entries: { text: string; item: T }[];

  constructor(source: Source, form: ListForm<T>) {
    Object.assign(this, { $_source: source, $_form: form, $_entries: [] });
    const isIndex = (key: PropertyKey) => typeof key === 'string' && /^\d+$/.test(key);
    return new Proxy(this, {
      has: (list, key) => (isIndex(key) ? Number(key) < list.length : key in list),
      get: (list, key) =>
        isIndex(key) ? list.$_current()[Number(key)]?.item : Reflect.get(list, key),
      set: (list, key, value) =>
        isIndex(key) ? !!list.replaceItem(value, Number(key)) : Reflect.set(list, key, value),
    });
  }

  get length(): number {
    return this.$_current().length;
  }

  get numberOfItems(): number {
    return this.length;
  }

  clear(): void {
    this.$_splice(0, this.length);
  }

  initialize(item: T): T {
    return this.$_splice(0, this.length, item);
  }

  getItem(index: number): T {
    const entry = this.$_current()[index >>> 0];
    if (!entry) throw new DOMException(`The list has no item ${index}.`, 'IndexSizeError');
    return entry.item;
  }

  insertItemBefore(item: T, index: number): T {
    return this.$_splice(Math.min(index >>> 0, this.length), 0, item);
  }

  replaceItem(item: T, index: number): T {
    this.getItem(index);
    return this.$_splice(index >>> 0, 1, item);
  }

  removeItem(index: number): T {
    const item = this.getItem(index);
    this.$_splice(index >>> 0, 1);
    return item;
  }

  appendItem(item: T): T {
    return this.$_splice(this.length, 0, item);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.$_current()
      .map(({ item }) => item)
      .values();
  }

  $_current(): List<T>['$_entries'] {
    const text = this.$_source.read();
    if (text !== this.$_text)
      this.$_entries = this.$_form.split(text).map((each) => this.$_entry(each));
    this.$_text = text;
    return this.$_entries;
  }

  /** A value that was free until now is itself the item, so that later changes to it count. */
  $_entry(text: string, given?: T): { text: string; item: T } {
    const source: Source & { isListed: true } = {
      isListed: true,
      read: () => entry.text,
      write: (next) => {
        const entries = this.$_current();
        if (entries.includes(entry))
          this.$_write(entries.map((each) => (each === entry ? next : each.text)));
        entry.text = next;
      },
    };
    const entry = { text, item: given! };
    if (given instanceof Value && !('isListed' in given.$_source)) given.$_source = source;
    else entry.item = this.$_form.make(source);
    return entry;
  }

  $_write(texts: string[]): void {
    this.$_source.write(texts.join(' '));
    this.$_text = this.$_source.read();
  }

  $_splice(index: number, count: number, ...items: T[]): T {
    const added = items.map((item) => this.$_entry(this.$_form.textOf(item), item));
    const entries = this.$_current().toSpliced(index, count, ...added);
    this.$_write(entries.map(({ text }) => text));
    this.$_entries = entries;
    return added[0]?.item as T;
  }
}

/** The text of a value that must be of this class. */
export function textOfValue(item: unknown, type: abstract new (...args: never[]) => Value): string {
  if (!(item instanceof type)) throw new TypeError(`The item must be an ${type.name}.`);
  return item.$_source.read();
}
