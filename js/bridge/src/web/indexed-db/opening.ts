// Opens, upgrades and deletes databases, one request at a time for each.
// https://w3c.github.io/IndexedDB/#opening
import { Event } from '../../base/events/event.ts';
import { DOMException } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { saving } from '../../base/loop/work.ts';
import { IndexedDb } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { requestLock } from '../locks/requests.ts';
import { fail, INTERNAL } from './arguments.ts';
import { IDBDatabase } from './database.ts';
import { stringKey } from './keys.ts';
import { announce, errorEvent, IDBOpenDBRequest, IDBVersionChangeEvent } from './request.ts';
import { eraseDatabase, readSchema, type Schema } from './schema.ts';
import { Session, toException } from './session.ts';
import { IDBTransaction } from './transaction.ts';

/** By database, what hears how the other connections have taken `versionchange`. */
const waiting = new Map<string, (isBlocked: boolean) => void>();

export class Opening {
  readonly request = new IDBOpenDBRequest(INTERNAL, null, null);
  readonly #name: string;
  readonly #key: string;
  /** Null deletes the database, and undefined takes it as it is. */
  readonly #version: number | null | undefined;
  readonly #release: () => void;
  #endSaving = saving.begin();

  constructor(name: string, version: number | null | undefined) {
    this.#name = name;
    this.#key = stringKey(name);
    this.#version = version;
    this.#release = requestLock([`database ${this.#key}`], 'exclusive', () => this.#begin());
  }

  #begin(): void {
    new Session((session) => {
      try {
        session.open();
        this.#decide(session, readSchema(session, this.#name));
      } catch (error) {
        session.end();
        this.#fail(toException(error));
      }
    });
  }

  #decide(session: Session, schema: Schema): void {
    const oldVersion = schema.version;
    const newVersion = this.#version === undefined ? oldVersion || 1 : this.#version;
    if (newVersion !== null && newVersion < oldVersion) {
      fail('VersionError', `The database has version ${oldVersion}, which is past ${newVersion}.`);
    }
    if (newVersion === oldVersion) {
      session.end();
      this.#finish(new IDBDatabase(INTERNAL, this.#name, schema), new Event('success'));
    } else if (call(IndexedDb.askToClose, this.#key, oldVersion, newVersion)) {
      session.end();
      this.#awaitOthers(new IDBVersionChangeEvent('blocked', { oldVersion, newVersion }));
    } else if (newVersion === null) {
      eraseDatabase(session, this.#name, schema);
      session.commit(false);
      session.end();
      this.#finish(undefined, new IDBVersionChangeEvent('success', { oldVersion, newVersion }));
    } else this.#upgrade(session, schema, newVersion);
  }

  #awaitOthers(blocked: Event): void {
    waiting.set(this.#key, (isBlocked) => {
      // A page that is closing does not wait for another window's user.
      this.#endSaving();
      if (isBlocked) return void announce(this.request, blocked);
      waiting.delete(this.#key);
      this.#endSaving = saving.begin();
      this.#begin();
    });
  }

  /** https://w3c.github.io/IndexedDB/#upgrade-transaction-steps */
  #upgrade(session: Session, schema: Schema, newVersion: number): void {
    const { request } = this;
    const former = { ...schema };
    schema.version = newVersion;
    const db = new IDBDatabase(INTERNAL, this.#name, schema);
    const upgrade = new IDBTransaction(INTERNAL, db, 'versionchange', 'default');
    db.$_upgrade = request.$_transaction = upgrade;
    upgrade.$_undo.push(() => Object.assign(schema, former));
    upgrade.$_onEnd = (isCommitted) => {
      request.$_transaction = null;
      // It comes before the requests that a listener of `complete` has made.
      if (isCommitted && !db.$_isClosing) return this.#finish(db, new Event('success'));
      db.$_close();
      const cause = isCommitted ? 'The connection was closed.' : 'The upgrade was aborted.';
      this.#fail(new DOMException(cause, 'AbortError'));
    };
    request.$_settle(db);
    const versions = { oldVersion: former.version, newVersion };
    upgrade.$_upgrade(session, request, new IDBVersionChangeEvent('upgradeneeded', versions));
  }

  #fail(error: DOMException): void {
    this.#finish(undefined, errorEvent(), error);
  }

  #finish(result: IDBDatabase | undefined, event: Event, error?: DOMException): void {
    this.request.$_settle(result, error);
    announce(this.request, event);
    this.#release();
    this.#endSaving();
  }
}

onMessage('connectionsAnswered', ([key, isBlocked]) => {
  queueTask(() => waiting.get(key)?.(isBlocked));
});
