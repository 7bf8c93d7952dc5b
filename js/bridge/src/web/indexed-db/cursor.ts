// https://w3c.github.io/IndexedDB/#cursor-interface
import { checkInternal, fail, requireArguments, toWhole } from './arguments.ts';
import { evaluate } from './key-paths.ts';
import { type Span, spanOfKey } from './key-range.ts';
import { dataError, type Key, keyOf, LAST, requireKey, toKey, toValue } from './keys.ts';
import { decodeValue, deleteRecords, encodeValue, storeRecord } from './records.ts';
import type { IDBRequest } from './request.ts';
import type { Session } from './session.ts';
import type { Source } from './source.ts';

export const DIRECTIONS = ['next', 'nextunique', 'prev', 'prevunique'] as const;
export type Direction = (typeof DIRECTIONS)[number];

export class IDBCursor {
  $_value: unknown;
  readonly #source: Source;
  readonly #direction: Direction;
  readonly #isBackwards: boolean;
  readonly #request: IDBRequest;
  /** What it has yet to pass. */
  readonly #ahead: Span;
  /** The entry that it rests on. It has none while it moves, and at the end. */
  #entry?: string;
  #key: unknown;
  #primaryKey: unknown;

  constructor(pass: symbol, source: Source, span: Span, direction: Direction) {
    checkInternal(pass);
    this.#source = source;
    this.#direction = direction;
    this.#isBackwards = direction.startsWith('prev');
    this.#ahead = { from: span.from, to: span.to };
    this.#request = source.transaction.$_request(source.handle, (it) => this.#iterate(it, 1));
  }

  get source(): object {
    return this.#source.handle;
  }

  get direction(): Direction {
    return this.#direction;
  }

  get key(): unknown {
    return this.#key;
  }

  get primaryKey(): unknown {
    return this.#primaryKey;
  }

  get request(): IDBRequest {
    return this.#request;
  }

  advance(count: number): void {
    count = toWhole(count, 1);
    this.#checkUsable();
    this.#restingEntry();
    this.#move(count);
  }

  continue(key?: unknown): void {
    this.#checkUsable();
    const entry = this.#restingEntry();
    if (key !== undefined) this.#skipTo(requireKey(key), keyOf(entry));
    this.#move(1);
  }

  continuePrimaryKey(key: unknown, primaryKey: unknown): void {
    requireArguments(arguments.length, 2);
    this.#checkUsable();
    if (!this.#source.index || this.#direction.endsWith('unique')) {
      fail('InvalidAccessError', 'This needs a cursor over all the entries of an index.');
    }
    const entry = this.#restingEntry();
    this.#skipTo(requireKey(key) + requireKey(primaryKey), entry);
    this.#move(1);
  }

  update(value: unknown): IDBRequest {
    requireArguments(arguments.length, 1);
    const key = this.#keyToChange();
    const { transaction } = this.#source;
    const store = { ...this.#source.store };
    const bytes = transaction.$_whileInactive(() => encodeValue(value));
    const clone = decodeValue(bytes);
    if (store.keyPath !== null && toKey(evaluate(clone, store.keyPath)) !== key) {
      dataError("An update cannot change a record's key.");
    }
    const record = { key, bytes, clone, mayReplace: true };
    return transaction.$_request(this, (session) => toValue(storeRecord(session, store, record)));
  }

  delete(): IDBRequest {
    const span = spanOfKey(this.#keyToChange());
    const store = { ...this.#source.store };
    return this.#source.transaction.$_request(this, (it) => deleteRecords(it, store, span));
  }

  #checkUsable(): void {
    this.#source.transaction.$_checkActive();
    this.#source.checkExists();
  }

  #restingEntry(): string {
    return this.#entry ?? fail('InvalidStateError', 'The cursor is moving, or is past its end.');
  }

  #keyToChange(): Key {
    this.#source.transaction.$_checkWritable();
    this.#source.checkExists();
    const entry = this.#restingEntry();
    if (!hasValue(this)) fail('InvalidStateError', 'The cursor has no value.');
    return this.#source.primaryKeyOf(entry);
  }

  #skipTo(target: string, position: string): void {
    const ahead = this.#ahead;
    if (this.#isBackwards ? target >= position : target <= position) {
      dataError('The cursor is at that key, or past it.');
    }
    if (!this.#isBackwards) ahead.from = target;
    else ahead.to = target + LAST;
  }

  #move(count: number): void {
    this.#source.transaction.$_queue((session) => this.#iterate(session, count), this.#request);
    this.#entry = undefined;
    this.#request.$_isDone = false;
  }

  /** https://w3c.github.io/IndexedDB/#iterate-a-cursor */
  #iterate(session: Session, count: number): this | null {
    const source = this.#source;
    const entry = source.entries(session, this.#ahead, count, this.#direction)[count - 1];
    this.#entry = entry;
    this.#key = this.#primaryKey = this.$_value = undefined;
    if (!entry) return null;
    const passed = spanOfKey(this.#direction.endsWith('unique') ? keyOf(entry) : entry);
    if (this.#isBackwards) this.#ahead.to = passed.from;
    else this.#ahead.from = passed.to;
    this.#key = toValue(keyOf(entry));
    this.#primaryKey = toValue(source.primaryKeyOf(entry));
    if (hasValue(this)) [this.$_value] = source.values(session, [entry]);
    return this;
  }
}

export class IDBCursorWithValue extends IDBCursor {
  get value(): unknown {
    return this.$_value;
  }
}

const hasValue = (cursor: IDBCursor): boolean => cursor instanceof IDBCursorWithValue;
