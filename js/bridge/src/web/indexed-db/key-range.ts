// https://w3c.github.io/IndexedDB/#keyrange
import { checkInternal, INTERNAL, requireArguments } from './arguments.ts';
import { dataError, type Key, LAST, requireKey, toValue } from './keys.ts';

/** The entries from one text up to, but not including, another. */
export interface Span {
  from: string;
  to: string;
  /** Set if it holds this one key and no other. */
  only?: Key;
}

export const EVERYTHING: Span = { from: '', to: LAST };
export const spanOfKey = (key: Key): Span => ({ from: key, to: key + LAST, only: key });

type Bound = { key: Key; isOpen: boolean } | undefined;

export class IDBKeyRange {
  readonly $_span: Span;
  readonly #lower: Bound;
  readonly #upper: Bound;

  constructor(pass: symbol, lower: Bound, upper: Bound) {
    checkInternal(pass);
    this.#lower = lower;
    this.#upper = upper;
    const from = lower ? lower.key + (lower.isOpen ? LAST : '') : '';
    this.$_span = { from, to: upper ? upper.key + (upper.isOpen ? '' : LAST) : LAST };
  }

  static only(value: unknown): IDBKeyRange {
    requireArguments(arguments.length, 1);
    const bound = { key: requireKey(value), isOpen: false };
    return new IDBKeyRange(INTERNAL, bound, bound);
  }

  static lowerBound(lower: unknown, open = false): IDBKeyRange {
    requireArguments(arguments.length, 1);
    return new IDBKeyRange(INTERNAL, { key: requireKey(lower), isOpen: !!open }, undefined);
  }

  static upperBound(upper: unknown, open = false): IDBKeyRange {
    requireArguments(arguments.length, 1);
    return new IDBKeyRange(INTERNAL, undefined, { key: requireKey(upper), isOpen: !!open });
  }

  static bound(lower: unknown, upper: unknown, lowerOpen = false, upperOpen = false): IDBKeyRange {
    requireArguments(arguments.length, 2);
    const first = { key: requireKey(lower), isOpen: !!lowerOpen };
    const last = { key: requireKey(upper), isOpen: !!upperOpen };
    if (first.key > last.key || (first.key === last.key && (lowerOpen || upperOpen))) {
      dataError('The range would hold no key.');
    }
    return new IDBKeyRange(INTERNAL, first, last);
  }

  get lower(): unknown {
    return this.#lower && toValue(this.#lower.key);
  }

  get upper(): unknown {
    return this.#upper && toValue(this.#upper.key);
  }

  get lowerOpen(): boolean {
    return this.#lower?.isOpen ?? true;
  }

  get upperOpen(): boolean {
    return this.#upper?.isOpen ?? true;
  }

  includes(value: unknown): boolean {
    requireArguments(arguments.length, 1);
    const key = requireKey(value);
    return key >= this.$_span.from && key < this.$_span.to;
  }
}

/** https://w3c.github.io/IndexedDB/#convert-a-value-to-a-key-range */
export function requireSpan(query: unknown): Span {
  return query instanceof IDBKeyRange ? query.$_span : spanOfKey(requireKey(query));
}

export function toSpan(query: unknown): Span {
  return query === undefined || query === null ? EVERYTHING : requireSpan(query);
}
