// `URLSearchParams`, and the form encoding behind it.
import { decodeVerbatim } from './encoding.ts';

type Pair = [string, string];
export type ParamsInit = string | Iterable<Iterable<string>> | Record<string, string>;

function decode(text: string): string {
  const decodeRun = (run: string) => {
    const bytes = Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16));
    return decodeVerbatim(bytes);
  };
  return text.replaceAll('+', ' ').replace(/(%[\da-f]{2})+/gi, decodeRun);
}

function encode(text: string): string {
  const escape = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));
  return encoded.replace(/[!'()~]/g, escape).replaceAll('%20', '+');
}

export function parseQuery(query: string): Pair[] {
  const fields = query.replace(/^\?/, '').split('&').filter(Boolean);
  return fields.map((field) => {
    const at = field.indexOf('=');
    return at < 0 ? [decode(field), ''] : [decode(field.slice(0, at)), decode(field.slice(at + 1))];
  });
}

function serialize(pairs: Pair[]): string {
  return pairs.map((pair) => pair.map(encode).join('=')).join('&');
}

export class URLSearchParams {
  $_pairs: Pair[];
  /** Tells the URL that owns these of their new text. */
  declare $_changed?: (query: string) => void;

  constructor(init: ParamsInit = '') {
    if (typeof init !== 'object' || !init) {
      this.$_pairs = parseQuery(`${init}`);
      return;
    }
    const pairs = Symbol.iterator in init ? [...init] : Object.entries(init);
    this.$_pairs = pairs.map((pair) => {
      const parts = Array.from(pair, String);
      if (parts.length !== 2) throw new TypeError('Each parameter needs a name and a value.');
      return parts as Pair;
    });
  }

  get size(): number {
    return this.$_pairs.length;
  }

  append(name: string, value: string): void {
    this.$_pairs.push([`${name}`, `${value}`]);
    this.#update(this.$_pairs);
  }

  delete(name: string, value?: string): void {
    this.#update(this.$_pairs.filter((pair) => !matches(pair, name, value)));
  }

  get(name: string): string | null {
    return this.$_pairs.find((pair) => matches(pair, name))?.[1] ?? null;
  }

  getAll(name: string): string[] {
    return this.$_pairs.filter((pair) => matches(pair, name)).map((pair) => pair[1]);
  }

  has(name: string, value?: string): boolean {
    return this.$_pairs.some((pair) => matches(pair, name, value));
  }

  set(name: string, value: string): void {
    const first = this.$_pairs.find((pair) => matches(pair, name));
    if (first) first[1] = `${value}`;
    const kept = this.$_pairs.filter((pair) => pair === first || !matches(pair, name));
    this.#update(first ? kept : [...kept, [`${name}`, `${value}`]]);
  }

  sort(): void {
    this.#update(this.$_pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
  }

  forEach(visit: (value: string, name: string, params: this) => void, receiver?: unknown): void {
    for (const [name, value] of this.#walk()) visit.call(receiver, value, name, this);
  }

  entries(): Generator<Pair> {
    return this.#walk();
  }

  *keys(): Generator<string> {
    for (const pair of this.#walk()) yield pair[0];
  }

  *values(): Generator<string> {
    for (const pair of this.#walk()) yield pair[1];
  }

  [Symbol.iterator](): Generator<Pair> {
    return this.#walk();
  }

  toString(): string {
    return serialize(this.$_pairs);
  }

  *#walk(): Generator<Pair> {
    for (let at = 0; at < this.$_pairs.length; at++) yield [...this.$_pairs[at]!];
  }

  #update(pairs: Pair[]): void {
    this.$_pairs = pairs;
    this.$_changed?.(serialize(pairs));
  }
}

function matches(pair: Pair, name: string, value?: string): boolean {
  return pair[0] === `${name}` && (value === undefined || pair[1] === `${value}`);
}
