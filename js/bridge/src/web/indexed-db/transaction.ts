// https://w3c.github.io/IndexedDB/#transaction-lifecycle
import { EventTarget } from '../../base/events/event-target.ts';
import { Event, type PathStep } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { afterMicrotasks } from '../../base/loop/microtasks.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { saving } from '../../base/loop/work.ts';
import { requestLock } from '../locks/requests.ts';
import { checkInternal, fail, INTERNAL, requireArguments } from './arguments.ts';
import type { IDBDatabase } from './database.ts';
import { IDBObjectStore } from './object-store.ts';
import { announce, errorEvent, IDBRequest, pathThrough } from './request.ts';
import { type StoreSchema, writeSchema } from './schema.ts';
import { Session, toException } from './session.ts';
import { type DOMStringList, sortedNames } from './string-list.ts';

export type Mode = 'readonly' | 'readwrite' | 'versionchange';
export type Durability = 'default' | 'strict' | 'relaxed';
export type Operation = (session: Session) => unknown;

/** One without a request is a step of an upgrade, which fails with it. */
type Job = { operation: Operation; request?: IDBRequest };

/** How many requests are answered before input and frames get their turn. */
const JOBS_PER_TASK = 100;

export class IDBTransaction extends EventTarget {
  $_state: 'active' | 'inactive' | 'committing' | 'finished' = 'active';
  /** What takes back each of an upgrade's changes to the schema. */
  readonly $_undo: (() => void)[] = [];
  /** The spaces of the stores and indexes that an upgrade has made. */
  readonly $_newSpaces = new Set<number>();
  /** Runs after `complete` or `abort`. */
  $_onEnd?: (isCommitted: boolean) => void;
  readonly #db: IDBDatabase;
  readonly #mode: Mode;
  readonly #durability: Durability;
  /** An upgrade has none, and reaches every store. */
  readonly #scope?: StoreSchema[];
  readonly #handles = new Map<StoreSchema, IDBObjectStore>();
  /** By the order in which they were made. */
  readonly #jobs = new Map<number, Job>();
  #nextJob = 0;
  #error: DOMException | null = null;
  #session?: Session;
  #release?: () => void;
  readonly #endSaving: () => void;

  constructor(
    pass: symbol,
    db: IDBDatabase,
    mode: Mode,
    durability: Durability,
    scope?: StoreSchema[],
  ) {
    super();
    checkInternal(pass);
    this.#db = db;
    this.#mode = mode;
    this.#durability = durability;
    this.#scope = scope;
    this.#endSaving = saving.begin();
    db.$_transactions.add(this);
    if (!scope) return;
    afterMicrotasks(() => this.#deactivate());
    const names = scope.map(({ space }) => `store ${space}`);
    this.#release = requestLock(names, mode === 'readonly' ? 'shared' : 'exclusive', () => {
      if (this.$_state !== 'finished') this.#session = new Session((it) => this.#start(it));
    });
  }

  get objectStoreNames(): DOMStringList {
    return sortedNames(this.#scope ?? this.#db.$_schema.stores);
  }

  get mode(): Mode {
    return this.#mode;
  }

  get durability(): Durability {
    return this.#durability;
  }

  get db(): IDBDatabase {
    return this.#db;
  }

  get error(): DOMException | null {
    return this.#error;
  }

  objectStore(name: string): IDBObjectStore {
    requireArguments(arguments.length, 1);
    name = `${name}`;
    this.$_checkUnfinished();
    const store = (this.#scope ?? this.#db.$_schema.stores).find((each) => each.name === name);
    if (!store) fail('NotFoundError', `The transaction has no store named '${name}'.`);
    if (!this.#handles.has(store)) {
      this.#handles.set(store, new IDBObjectStore(INTERNAL, this, store));
    }
    return this.#handles.get(store)!;
  }

  commit(): void {
    if (this.$_state !== 'active') fail('InvalidStateError', 'The transaction is not active.');
    this.$_state = 'committing';
  }

  abort(): void {
    if (this.$_state === 'committing') fail('InvalidStateError', 'The transaction is committing.');
    this.$_checkUnfinished();
    this.$_abort(null);
  }

  override $_eventPath(): PathStep[] {
    return pathThrough(this, this.#db);
  }

  $_checkUnfinished(): void {
    if (this.$_state === 'finished') fail('InvalidStateError', 'The transaction has finished.');
  }

  $_checkActive(): void {
    if (this.$_state === 'active') return;
    const state = this.$_state === 'finished' ? 'has finished' : 'is not active';
    fail('TransactionInactiveError', `The transaction ${state}.`);
  }

  $_checkWritable(): void {
    this.$_checkActive();
    if (this.#mode === 'readonly') fail('ReadOnlyError', 'The transaction is read-only.');
  }

  $_checkUpgrade(): void {
    if (this.#scope) fail('InvalidStateError', 'The schema can change only in an upgrade.');
  }

  /** Runs app code that must not use the transaction, such as the getters of a stored value. */
  $_whileInactive<T>(work: () => T): T {
    this.$_state = 'inactive';
    try {
      return work();
    } finally {
      if (this.$_state === 'inactive') this.$_state = 'active';
    }
  }

  $_newSpace(): number {
    try {
      const space = this.#session!.newSpace();
      this.$_newSpaces.add(space);
      return space;
    } catch (error) {
      this.$_abort(toException(error));
      throw this.#error;
    }
  }

  $_queue(operation: Operation, request?: IDBRequest): void {
    this.$_checkActive();
    this.#jobs.set(this.#nextJob + this.#jobs.size, { operation, request });
  }

  /** https://w3c.github.io/IndexedDB/#asynchronously-execute-a-request */
  $_request(source: object, operation: Operation): IDBRequest {
    const request = new IDBRequest(INTERNAL, source, this);
    this.$_queue(operation, request);
    return request;
  }

  /** Starts an upgrade, which has the database to itself already. */
  $_upgrade(session: Session, request: IDBRequest, event: Event): void {
    this.#session = session;
    this.#answer(request, event);
    queueTask(() => this.#work());
  }

  /** https://w3c.github.io/IndexedDB/#abort-transaction */
  $_abort(error: DOMException | null): void {
    if (this.$_state === 'finished') return;
    this.$_state = 'finished';
    this.#error = error;
    this.#session?.end();
    for (const undo of this.$_undo.splice(0).reverse()) undo();
    const requests = [...this.#jobs.values()].flatMap(({ request }) => request ?? []);
    this.#jobs.clear();
    queueTask(() => {
      for (const request of requests) {
        request.$_settle(undefined, new DOMException('The transaction was aborted.', 'AbortError'));
        announce(request, errorEvent());
      }
      this.#end(new Event('abort', { bubbles: true }));
    });
  }

  #deactivate(): void {
    if (this.$_state === 'active') this.$_state = 'inactive';
  }

  #start(session: Session): void {
    if (this.$_state === 'finished') return;
    try {
      this.#db.$_checkCurrent(session);
    } catch (error) {
      return this.$_abort(toException(error));
    }
    this.#work();
  }

  #work(): void {
    this.#deactivate();
    if (this.$_state === 'finished') return;
    if (this.#jobs.size === 0) return this.#commit();
    for (let left = Math.min(this.#jobs.size, JOBS_PER_TASK); left > 0; left--) {
      const job = this.#jobs.get(this.#nextJob);
      if (job) this.#run(job);
    }
    queueTask(() => this.#work());
  }

  #run({ operation, request }: Job): void {
    try {
      const result = operation(this.#session!);
      request?.$_settle(result);
    } catch (error) {
      // A failure of the storage may have left half of a change, so the app cannot go on from it.
      const mayGoOn = error instanceof DOMException && this.$_state !== 'committing';
      if (!request || !mayGoOn) return this.$_abort(toException(error));
      request.$_settle(undefined, error);
    }
    this.#jobs.delete(this.#nextJob++);
    if (request) this.#answer(request, request.$_error ? errorEvent() : new Event('success'));
  }

  /** https://w3c.github.io/IndexedDB/#fire-success-event, and the same for an error. */
  #answer(request: IDBRequest, event: Event): void {
    const error = request.$_error;
    if (this.$_state === 'inactive') this.$_state = 'active';
    announce(request, event);
    const wasActive = this.$_state === 'active';
    this.#deactivate();
    if (wasActive && event.$_listenerThrew) {
      this.$_abort(new DOMException(`A listener of '${event.type}' threw.`, 'AbortError'));
    } else if (error && !event.defaultPrevented) this.$_abort(error);
    else if (wasActive && this.#jobs.size === 0) this.$_state = 'committing';
  }

  /** https://w3c.github.io/IndexedDB/#commit-transaction */
  #commit(): void {
    const session = this.#session!;
    try {
      if (!this.#scope) writeSchema(session, this.#db.name, this.#db.$_schema);
      if (this.#mode !== 'readonly') session.commit(this.#durability === 'strict');
    } catch (error) {
      return this.$_abort(toException(error));
    }
    session.end();
    this.$_state = 'finished';
    this.#end(new Event('complete'));
  }

  #end(event: Event): void {
    this.#release?.();
    this.#db.$_forget(this);
    announce(this, event);
    this.$_onEnd?.(event.type === 'complete');
    this.#endSaving();
  }
}

defineHandlers(IDBTransaction.prototype, 'abort complete error');
