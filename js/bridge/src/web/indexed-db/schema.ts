// What a database is made of. It is stored as JSON, so its fields are part of the stored format.
import type { KeyPath } from './key-paths.ts';
import { EVERYTHING } from './key-range.ts';
import { stringKey, toValue } from './keys.ts';
import type { Session } from './session.ts';

/** The space that holds each database's schema under its name. */
const SCHEMAS = 0;
/** The space that holds the last key that each store has generated, under the store's space. */
export const GENERATORS = 1;

export interface IndexSchema {
  name: string;
  /** Its entries have no value. Their keys are an index key followed by a record's key. */
  readonly space: number;
  readonly keyPath: KeyPath;
  readonly unique: boolean;
  readonly multiEntry: boolean;
  isDeleted?: boolean;
}

export interface StoreSchema {
  name: string;
  readonly space: number;
  readonly keyPath: KeyPath | null;
  readonly autoIncrement: boolean;
  /** Replaced and never edited, so that a request keeps the indexes that it was made under. */
  indexes: readonly IndexSchema[];
  isDeleted?: boolean;
}

export interface Schema {
  version: number;
  stores: readonly StoreSchema[];
}

/** One that is not there has version 0. */
export function readSchema(session: Session, name: string): Schema {
  const text = session.text(SCHEMAS, stringKey(name));
  return text ? (JSON.parse(text) as Schema) : { version: 0, stores: [] };
}

export function writeSchema(session: Session, name: string, schema: Schema): void {
  session.putText(SCHEMAS, stringKey(name), JSON.stringify(schema));
}

export function databaseNames(session: Session): string[] {
  return session.keys(SCHEMAS, EVERYTHING).map((key) => toValue(key) as string);
}

export function eraseStore(session: Session, space: number, indexes: readonly IndexSchema[]): void {
  for (const index of indexes) session.clear(index.space);
  session.clear(space);
  session.change([[GENERATORS, `${space}`]]);
}

export function eraseDatabase(session: Session, name: string, { stores }: Schema): void {
  for (const { space, indexes } of stores) eraseStore(session, space, indexes);
  session.change([[SCHEMAS, stringKey(name)]]);
}
