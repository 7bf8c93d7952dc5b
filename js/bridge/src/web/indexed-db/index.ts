// The part that holds IndexedDB. https://w3c.github.io/IndexedDB/#factory-interface
import { named } from '../../base/webidl.ts';
import { checkInternal, INTERNAL, requireArguments, toWhole } from './arguments.ts';
import { IDBCursor, IDBCursorWithValue } from './cursor.ts';
import { IDBDatabase } from './database.ts';
import { IDBKeyRange } from './key-range.ts';
import { requireKey } from './keys.ts';
import { IDBObjectStore } from './object-store.ts';
import { Opening } from './opening.ts';
import { IDBRecord } from './record.ts';
import { IDBOpenDBRequest, IDBRequest, IDBVersionChangeEvent } from './request.ts';
import { databaseNames, readSchema } from './schema.ts';
import { Session, toException } from './session.ts';
import { IDBIndex } from './store-index.ts';
import { DOMStringList } from './string-list.ts';
import { IDBTransaction } from './transaction.ts';

class IDBFactory {
  constructor(pass: symbol) {
    checkInternal(pass);
  }

  open(name: string, version?: number): IDBOpenDBRequest {
    requireArguments(arguments.length, 1);
    name = `${name}`;
    if (version !== undefined) version = toWhole(version, 1, Number.MAX_SAFE_INTEGER);
    return new Opening(name, version).request;
  }

  deleteDatabase(name: string): IDBOpenDBRequest {
    requireArguments(arguments.length, 1);
    return new Opening(`${name}`, null).request;
  }

  databases(): Promise<{ name: string; version: number }[]> {
    return new Promise((resolve, reject) => {
      new Session((session) => {
        try {
          session.open();
          const describe = (name: string) => ({ name, version: readSchema(session, name).version });
          resolve(databaseNames(session).map(describe));
        } catch (error) {
          reject(toException(error));
        }
        session.end();
      });
    });
  }

  cmp(first: unknown, second: unknown): number {
    requireArguments(arguments.length, 2);
    const [a, b] = [requireKey(first), requireKey(second)];
    return a < b ? -1 : +(a > b);
  }
}

const classes = {
  DOMStringList,
  IDBCursor,
  IDBCursorWithValue,
  IDBDatabase,
  IDBFactory,
  IDBIndex,
  IDBKeyRange,
  IDBObjectStore,
  IDBOpenDBRequest,
  IDBRecord,
  IDBRequest,
  IDBTransaction,
  IDBVersionChangeEvent,
};

// Objects are handed out before anything reads the globals of their classes.
for (const [name, type] of Object.entries(classes)) named(name, type);

export const globals = { ...classes, indexedDB: new IDBFactory(INTERNAL) };
