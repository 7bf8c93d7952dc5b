// https://w3c.github.io/IndexedDB/#object-store-interface
import { mixin } from '../../base/webidl.ts';
import { checkInternal, fail, INTERNAL, requireArguments } from './arguments.ts';
import {
  canInject,
  checkKeyPath,
  evaluate,
  type KeyPath,
  MISSING,
  toStrings,
} from './key-paths.ts';
import { requireSpan } from './key-range.ts';
import { dataError, type Key, requireKey, toKey, toValue } from './keys.ts';
import { decodeValue, deleteRecords, encodeValue, fillIndex, storeRecord } from './records.ts';
import type { IDBRequest } from './request.ts';
import type { IndexSchema, StoreSchema } from './schema.ts';
import { checkNameIsFree, READING, Source } from './source.ts';
import { IDBIndex } from './store-index.ts';
import { type DOMStringList, sortedNames } from './string-list.ts';
import type { IDBTransaction } from './transaction.ts';

type IndexOptions = { unique?: boolean; multiEntry?: boolean } | null;

/** The key that a value holds, or none if one is to be generated. */
function keyWithin(value: unknown, keyPath: KeyPath, autoIncrement: boolean): Key | undefined {
  const found = evaluate(value, keyPath);
  if (found === MISSING && autoIncrement && canInject(value, keyPath as string)) return undefined;
  return toKey(found) ?? dataError(`The value has no valid key at '${keyPath}'.`);
}

export class IDBObjectStore {
  readonly $_source: Source;
  readonly #store: StoreSchema;
  readonly #transaction: IDBTransaction;
  readonly #keyPath: KeyPath | null;
  readonly #handles = new Map<IndexSchema, IDBIndex>();

  constructor(pass: symbol, transaction: IDBTransaction, store: StoreSchema) {
    checkInternal(pass);
    this.$_source = new Source(this, transaction, store);
    this.#store = store;
    this.#transaction = transaction;
    this.#keyPath = store.keyPath?.slice() ?? null;
  }

  get name(): string {
    return this.#store.name;
  }

  set name(name: string) {
    name = `${name}`;
    this.$_source.checkExists();
    this.#checkUpgrading();
    this.$_source.rename(name, this.#transaction.db.$_schema.stores);
  }

  get keyPath(): KeyPath | null {
    return this.#keyPath;
  }

  get indexNames(): DOMStringList {
    return sortedNames(this.#store.isDeleted ? [] : this.#store.indexes);
  }

  get transaction(): IDBTransaction {
    return this.#transaction;
  }

  get autoIncrement(): boolean {
    return this.#store.autoIncrement;
  }

  put(value: unknown, key?: unknown): IDBRequest {
    requireArguments(arguments.length, 1);
    return this.#write(value, key, true);
  }

  add(value: unknown, key?: unknown): IDBRequest {
    requireArguments(arguments.length, 1);
    return this.#write(value, key, false);
  }

  delete(query: unknown): IDBRequest {
    requireArguments(arguments.length, 1);
    const store = this.#toChange();
    const span = requireSpan(query);
    return this.#transaction.$_request(this, (session) => deleteRecords(session, store, span));
  }

  clear(): IDBRequest {
    const store = this.#toChange();
    return this.#transaction.$_request(this, (session) => {
      for (const { space } of [store, ...store.indexes]) session.clear(space);
    });
  }

  index(name: string): IDBIndex {
    requireArguments(arguments.length, 1);
    name = `${name}`;
    this.$_source.checkExists();
    this.#transaction.$_checkUnfinished();
    const index = this.#find(name);
    if (!this.#handles.has(index)) this.#handles.set(index, new IDBIndex(INTERNAL, this, index));
    return this.#handles.get(index)!;
  }

  createIndex(name: string, path: unknown, options?: IndexOptions): IDBIndex {
    requireArguments(arguments.length, 2);
    name = `${name}`;
    const keyPath = toStrings(path);
    const [multiEntry, unique] = [!!options?.multiEntry, !!options?.unique];
    const [store, transaction] = [this.#store, this.#transaction];
    this.#checkUpgrading();
    checkNameIsFree(name, store.indexes);
    checkKeyPath(keyPath);
    if (multiEntry && Array.isArray(keyPath)) {
      fail('InvalidAccessError', 'A multi-entry index has a single key path.');
    }
    const space = transaction.$_newSpace();
    const index: IndexSchema = { name, space, keyPath, unique, multiEntry };
    this.#setIndexes([...store.indexes, index]);
    transaction.$_undo.push(() => (index.isDeleted = true));
    transaction.$_queue((session) => fillIndex(session, store.space, index));
    return this.index(name);
  }

  deleteIndex(name: string): void {
    requireArguments(arguments.length, 1);
    name = `${name}`;
    this.#checkUpgrading();
    const index = this.#find(name);
    this.#setIndexes(this.#store.indexes.filter((each) => each !== index));
    index.isDeleted = true;
    this.#transaction.$_undo.push(() => delete index.isDeleted);
    this.#transaction.$_queue((session) => session.clear(index.space));
  }

  #find(name: string): IndexSchema {
    const index = this.#store.indexes.find((each) => each.name === name);
    return index ?? fail('NotFoundError', `The store has no index named '${name}'.`);
  }

  #setIndexes(indexes: IndexSchema[]): void {
    const former = this.#store.indexes;
    this.#store.indexes = indexes;
    this.#transaction.$_undo.push(() => (this.#store.indexes = former));
  }

  #checkUpgrading(): void {
    this.#transaction.$_checkUpgrade();
    this.$_source.checkUsable();
  }

  /** The store as it is now, which an upgrade may change before the request runs. */
  #toChange(): StoreSchema {
    this.$_source.checkExists();
    this.#transaction.$_checkWritable();
    return { ...this.#store };
  }

  /** https://w3c.github.io/IndexedDB/#add-or-put */
  #write(value: unknown, given: unknown, mayReplace: boolean): IDBRequest {
    const store = this.#toChange();
    const { keyPath, autoIncrement, indexes } = store;
    if (keyPath !== null && given !== undefined) dataError('The store takes keys from its values.');
    if (keyPath === null && !autoIncrement && given === undefined) dataError('A key is needed.');
    let key = given === undefined ? undefined : requireKey(given);
    const bytes = this.#transaction.$_whileInactive(() => encodeValue(value));
    const clone = keyPath !== null || indexes.length > 0 ? decodeValue(bytes) : undefined;
    if (keyPath !== null) key = keyWithin(clone, keyPath, autoIncrement);
    const record = { key, bytes, clone, mayReplace };
    return this.#transaction.$_request(this, (it) => toValue(storeRecord(it, store, record)));
  }
}

mixin(IDBObjectStore, READING);
