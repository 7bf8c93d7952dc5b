// The ways of reading that a store and an index have in common.
import { toChoice } from '../../base/webidl.ts';
import { isBufferSource } from '../encoding.ts';
import { fail, INTERNAL, requireArguments, toWhole } from './arguments.ts';
import { type Direction, DIRECTIONS, IDBCursor, IDBCursorWithValue } from './cursor.ts';
import { IDBKeyRange, requireSpan, type Span, spanOfKey, toSpan } from './key-range.ts';
import { endOfKey, type Key, keyOf, toValue } from './keys.ts';
import { IDBRecord } from './record.ts';
import { decodeValue } from './records.ts';
import type { IDBRequest } from './request.ts';
import type { IndexSchema, StoreSchema } from './schema.ts';
import { ALL, type Session } from './session.ts';
import type { IDBTransaction } from './transaction.ts';

type Options = { query?: unknown; count?: unknown; direction?: unknown };

/** A store, or one of its indexes, within a transaction. */
export class Source {
  readonly space: number;

  constructor(
    readonly handle: object,
    readonly transaction: IDBTransaction,
    readonly store: StoreSchema,
    readonly index?: IndexSchema,
  ) {
    this.space = (index ?? store).space;
  }

  checkExists(): void {
    if (this.store.isDeleted) fail('InvalidStateError', 'The store has been deleted.');
    if (this.index?.isDeleted) fail('InvalidStateError', 'The index has been deleted.');
  }

  checkUsable(): void {
    this.checkExists();
    this.transaction.$_checkActive();
  }

  /** Gives the store or the index a name that none of its `siblings` has. */
  rename(name: string, siblings: readonly { name: string }[]): void {
    const renamed = this.index ?? this.store;
    const former = renamed.name;
    if (name === former) return;
    checkNameIsFree(name, siblings);
    renamed.name = name;
    if (this.transaction.$_newSpaces.has(this.space)) return;
    this.transaction.$_undo.push(() => (renamed.name = former));
  }

  /** The key of the record that an entry stands for. */
  primaryKeyOf(entry: string): Key {
    return this.index ? entry.slice(endOfKey(entry)) : entry;
  }

  /** The entries that a cursor in this direction would visit first. */
  entries(session: Session, span: Span, limit: number, direction: Direction): string[] {
    const isBackwards = direction.startsWith('prev');
    if (!this.index || !direction.endsWith('unique')) {
      return session.keys(this.space, span, limit, isBackwards);
    }
    const [entries, ahead]: [string[], Span] = [[], { ...span }];
    while (entries.length < limit) {
      const [entry] = session.keys(this.space, ahead, 1, isBackwards);
      if (!entry) break;
      const same = spanOfKey(keyOf(entry));
      // Of the records with one index key, the first stands for all, in either direction.
      entries.push(isBackwards ? session.keys(this.space, same, 1)[0]! : entry);
      if (isBackwards) ahead.to = same.from;
      else ahead.from = same.to;
    }
    return entries;
  }

  values(session: Session, entries: string[]): unknown[] {
    const keys = entries.map((entry) => this.primaryKeyOf(entry));
    return session.values(this.store.space, keys).map(decodeValue);
  }

  /** https://w3c.github.io/IndexedDB/#create-request-to-retrieve-multiple-items */
  readAll(options: Options | null, read: (session: Session, entries: string[]) => unknown) {
    const { count, direction = 'next', query } = options ?? {};
    const limit = count === undefined ? ALL : toWhole(count) || ALL;
    const chosen = toChoice(direction, DIRECTIONS);
    return this.read(toSpan, query, (it, span) => read(it, this.entries(it, span, limit, chosen)));
  }

  read(toRange: typeof toSpan, query: unknown, read: (session: Session, span: Span) => unknown) {
    this.checkUsable();
    const span = toRange(query);
    return this.transaction.$_request(this.handle, (session) => read(session, span));
  }

  openCursor(Cursor: typeof IDBCursor, query: unknown, direction: unknown): IDBRequest {
    const chosen = toChoice(direction, DIRECTIONS);
    this.checkUsable();
    return new Cursor(INTERNAL, this, toSpan(query), chosen).request;
  }
}

export function checkNameIsFree(name: string, siblings: readonly { name: string }[]): void {
  if (siblings.some((each) => each.name === name)) {
    fail('ConstraintError', `The name '${name}' is taken.`);
  }
}

type Handle = { $_source: Source };

/** `getAll` and `getAllKeys` take either a query and a count, or options. */
function toOptions(query: unknown, count: unknown): Options {
  const isKey = query instanceof Date || isBufferSource(query) || Array.isArray(query);
  const isQuery = isKey || query instanceof IDBKeyRange || typeof query !== 'object' || !query;
  return isQuery ? { query, count } : query;
}

export const READING = {
  get(this: Handle, query: unknown): IDBRequest {
    requireArguments(arguments.length, 1);
    const source = this.$_source;
    return source.read(requireSpan, query, (session, span) => {
      const known = !source.index && span.only;
      return source.values(session, known ? [known] : session.keys(source.space, span, 1))[0];
    });
  },

  getKey(this: Handle, query: unknown): IDBRequest {
    requireArguments(arguments.length, 1);
    const source = this.$_source;
    return source.read(requireSpan, query, (session, span) => {
      const [entry] = session.keys(source.space, span, 1);
      return entry && toValue(source.primaryKeyOf(entry));
    });
  },

  getAll(this: Handle, query: unknown = null, count?: unknown): IDBRequest {
    const source = this.$_source;
    return source.readAll(toOptions(query, count), (it, entries) => source.values(it, entries));
  },

  getAllKeys(this: Handle, query: unknown = null, count?: unknown): IDBRequest {
    const source = this.$_source;
    return source.readAll(toOptions(query, count), (_, entries) => {
      return entries.map((entry) => toValue(source.primaryKeyOf(entry)));
    });
  },

  getAllRecords(this: Handle, options: Options | null = null): IDBRequest {
    const source = this.$_source;
    return source.readAll(options, (session, entries) => {
      return source.values(session, entries).map((value, at) => {
        const [key, primaryKey] = [keyOf(entries[at]!), source.primaryKeyOf(entries[at]!)];
        return new IDBRecord(INTERNAL, toValue(key), toValue(primaryKey), value);
      });
    });
  },

  count(this: Handle, query: unknown = null): IDBRequest {
    const source = this.$_source;
    return source.read(toSpan, query, (session, span) => session.count(source.space, span));
  },

  openCursor(this: Handle, query: unknown = null, direction: unknown = 'next'): IDBRequest {
    return this.$_source.openCursor(IDBCursorWithValue, query, direction);
  },

  openKeyCursor(this: Handle, query: unknown = null, direction: unknown = 'next'): IDBRequest {
    return this.$_source.openCursor(IDBCursor, query, direction);
  },
};
