// A connection. https://w3c.github.io/IndexedDB/#database-interface
import { EventTarget } from '../../base/events/event-target.ts';
import { Event } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { toChoice } from '../../base/webidl.ts';
import { IndexedDb } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { checkInternal, fail, INTERNAL, requireArguments } from './arguments.ts';
import { checkKeyPath, toStrings } from './key-paths.ts';
import { stringKey } from './keys.ts';
import type { IDBObjectStore } from './object-store.ts';
import { announce, IDBVersionChangeEvent } from './request.ts';
import { eraseStore, readSchema, type Schema, type StoreSchema } from './schema.ts';
import type { Session } from './session.ts';
import { checkNameIsFree } from './source.ts';
import { type DOMStringList, sortedNames } from './string-list.ts';
import { IDBTransaction } from './transaction.ts';

type StoreOptions = { keyPath?: unknown; autoIncrement?: boolean } | null;

const MODES = ['readonly', 'readwrite'] as const;
const DURABILITIES = ['default', 'strict', 'relaxed'] as const;

/** This realm's, by id, until they have closed. */
const connections = new Map<number, IDBDatabase>();

export class IDBDatabase extends EventTarget {
  readonly $_schema: Schema;
  readonly $_transactions = new Set<IDBTransaction>();
  $_upgrade?: IDBTransaction;
  $_isClosing = false;
  readonly #name: string;
  readonly #id: number;
  /** The revision of the file in which the schema was last seen. */
  #revision?: number;

  constructor(pass: symbol, name: string, schema: Schema) {
    super();
    checkInternal(pass);
    this.#name = name;
    this.$_schema = schema;
    this.#id = call(IndexedDb.connect, stringKey(name));
    connections.set(this.#id, this);
  }

  get name(): string {
    return this.#name;
  }

  get version(): number {
    return this.$_schema.version;
  }

  get objectStoreNames(): DOMStringList {
    return sortedNames(this.$_schema.stores);
  }

  transaction(
    storeNames: unknown,
    mode: unknown = 'readonly',
    options?: { durability?: unknown } | null,
  ): IDBTransaction {
    requireArguments(arguments.length, 1);
    const names = new Set([toStrings(storeNames)].flat());
    const durability = toChoice(options?.durability ?? 'default', DURABILITIES);
    if (this.$_upgrade) fail('InvalidStateError', 'An upgrade is under way.');
    if (this.$_isClosing) fail('InvalidStateError', 'The database connection is closing.');
    const scope = [...names].map((name) => this.#find(name));
    if (scope.length === 0) fail('InvalidAccessError', 'A transaction needs a store.');
    return new IDBTransaction(INTERNAL, this, toChoice(mode, MODES), durability, scope);
  }

  close(): void {
    this.$_close();
  }

  createObjectStore(name: string, options?: StoreOptions): IDBObjectStore {
    requireArguments(arguments.length, 1);
    name = `${name}`;
    const { autoIncrement: generates, keyPath: path = null } = options ?? {};
    const [autoIncrement, keyPath] = [!!generates, path === null ? null : toStrings(path)];
    const upgrade = this.#activeUpgrade();
    if (keyPath !== null) checkKeyPath(keyPath);
    checkNameIsFree(name, this.$_schema.stores);
    if (autoIncrement && (keyPath === '' || Array.isArray(keyPath))) {
      fail('InvalidAccessError', 'A generated key needs a single key path that is not empty.');
    }
    const space = upgrade.$_newSpace();
    const store: StoreSchema = { name, space, keyPath, autoIncrement, indexes: [] };
    this.$_schema.stores = [...this.$_schema.stores, store];
    upgrade.$_undo.push(() => (store.isDeleted = true));
    return upgrade.objectStore(name);
  }

  deleteObjectStore(name: string): void {
    requireArguments(arguments.length, 1);
    name = `${name}`;
    const upgrade = this.#activeUpgrade();
    const store = this.#find(name);
    this.$_schema.stores = this.$_schema.stores.filter((each) => each !== store);
    store.isDeleted = true;
    upgrade.$_undo.push(() => delete store.isDeleted);
    upgrade.$_queue((session) => eraseStore(session, store.space, store.indexes));
  }

  $_close(): void {
    this.$_isClosing = true;
    if (this.$_transactions.size === 0 && connections.delete(this.#id)) {
      call(IndexedDb.disconnect, this.#id);
    }
  }

  $_forget(transaction: IDBTransaction): void {
    this.$_transactions.delete(transaction);
    if (this.$_upgrade === transaction) this.$_upgrade = undefined;
    if (this.$_isClosing) this.$_close();
  }

  /** Another process cannot ask before it upgrades or deletes, so the connection ends afterwards. */
  $_checkCurrent(session: Session): void {
    const revision = session.open();
    if (revision === this.#revision) return;
    const stored = readSchema(session, this.#name);
    if (JSON.stringify(stored) === JSON.stringify(this.$_schema)) {
      this.#revision = revision;
      return;
    }
    const message = 'Another instance of the app has upgraded or deleted the database.';
    for (const each of this.$_transactions) each.$_abort(new DOMException(message, 'AbortError'));
    if (this.$_isClosing) return;
    this.$_close();
    const versions = { oldVersion: this.version, newVersion: stored.version || null };
    queueTask(() => {
      announce(this, new IDBVersionChangeEvent('versionchange', versions));
      announce(this, new Event('close'));
    });
  }

  #find(name: string): StoreSchema {
    const store = this.$_schema.stores.find((each) => each.name === name);
    return store ?? fail('NotFoundError', `The database has no store named '${name}'.`);
  }

  #activeUpgrade(): IDBTransaction {
    if (!this.$_upgrade) fail('InvalidStateError', 'The schema can change only in an upgrade.');
    this.$_upgrade.$_checkActive();
    return this.$_upgrade;
  }
}

defineHandlers(IDBDatabase.prototype, 'abort close error versionchange');

onMessage('versionChange', ([id, oldVersion, newVersion]) => {
  queueTask(() => {
    const db = connections.get(id);
    if (!db) return;
    const event = new IDBVersionChangeEvent('versionchange', { oldVersion, newVersion });
    if (!db.$_isClosing) announce(db, event);
    call(IndexedDb.answer, id, db.$_isClosing);
  });
});
