// Reads and writes a store's records, and keeps its indexes true to them.
// https://w3c.github.io/IndexedDB/#database-operations
import type { Bytes } from '../encoding.ts';
import { deserialize } from '../messaging/deserialize.ts';
import { serialize } from '../messaging/serialize.ts';
import { fromBytes, toBytes } from '../messaging/serialized.ts';
import { fail } from './arguments.ts';
import { indexKeys, inject } from './key-paths.ts';
import { EVERYTHING, type Span, spanOfKey } from './key-range.ts';
import { type Key, LAST, numberIn, numberKey } from './keys.ts';
import { GENERATORS, type IndexSchema, type StoreSchema } from './schema.ts';
import type { Place, Session } from './session.ts';

const LAST_GENERATED = 2 ** 53;
/** How many records are in memory at once while all of a range are visited. */
const BATCH = 64;

export const encodeValue = (value: unknown) => toBytes(serialize(value, [], true));

export function decodeValue(bytes: Bytes): unknown {
  return bytes.length > 0 ? deserialize(fromBytes(bytes)).data : undefined;
}

function entriesFor(indexes: readonly IndexSchema[], key: Key, value: unknown): Place[] {
  return indexes.flatMap(({ space, keyPath, multiEntry }) =>
    indexKeys(value, keyPath, multiEntry).map((each): Place => [space, each + key]),
  );
}

function checkUnique(session: Session, index: IndexSchema, key: Key, value: unknown): void {
  if (!index.unique) return;
  for (const each of indexKeys(value, index.keyPath, index.multiEntry)) {
    const [taken] = session.keys(index.space, spanOfKey(each), 1);
    if (taken && taken !== each + key) {
      fail('ConstraintError', `The unique index '${index.name}' already has this key.`);
    }
  }
}

function inBatches(session: Session, space: number, span: Span, visit: (keys: Key[]) => void) {
  for (let { from } = span; ;) {
    const keys = session.keys(space, { from, to: span.to }, BATCH);
    if (keys.length > 0) visit(keys);
    if (keys.length < BATCH) return;
    from = keys.at(-1) + LAST;
  }
}

export interface NewRecord {
  /** Missing if it is to be generated. */
  key?: Key;
  bytes: Bytes;
  /** A copy that no app code has seen. Only a store with a key path or an index needs it. */
  clone: unknown;
  mayReplace: boolean;
}

/** https://w3c.github.io/IndexedDB/#store-a-record-into-an-object-store */
export function storeRecord(session: Session, store: StoreSchema, record: NewRecord): Key {
  const { space, keyPath, indexes } = store;
  let { key, bytes } = record;
  const generated = store.autoIncrement ? +session.text(GENERATORS, `${space}`) : Infinity;
  if (!key) {
    if (generated >= LAST_GENERATED) fail('ConstraintError', 'The store has run out of keys.');
    key = numberKey(generated + 1);
    if (keyPath !== null) {
      inject(record.clone as object, keyPath as string, generated + 1);
      bytes = encodeValue(record.clone);
    }
  }
  const mustLook = record.key && (!record.mayReplace || indexes.length > 0);
  const [former] = mustLook ? session.values(space, [key]) : [];
  if (former?.length && !record.mayReplace) {
    fail('ConstraintError', `The store '${store.name}' already has this key.`);
  }
  for (const index of indexes) checkUnique(session, index, key, record.clone);

  const outdated = former?.length ? entriesFor(indexes, key, decodeValue(former)) : [];
  session.change(outdated, entriesFor(indexes, key, record.clone));
  session.put(space, key, bytes);
  const reached = Math.floor(Math.min(numberIn(key) ?? 0, LAST_GENERATED));
  if (reached > generated) session.putText(GENERATORS, `${space}`, `${reached}`);
  return key;
}

/** https://w3c.github.io/IndexedDB/#delete-records-from-an-object-store */
export function deleteRecords(session: Session, { space, indexes }: StoreSchema, span: Span): void {
  inBatches(session, space, span, (keys) => {
    const values = indexes.length > 0 ? session.values(space, keys) : [];
    const entries = values.flatMap((bytes, at) =>
      entriesFor(indexes, keys[at]!, decodeValue(bytes)),
    );
    session.change([...keys.map((key): Place => [space, key]), ...entries]);
  });
}

/** Lists the records that a store has already in a new index. */
export function fillIndex(session: Session, space: number, index: IndexSchema): void {
  inBatches(session, space, EVERYTHING, (keys) => {
    for (const [at, bytes] of session.values(space, keys).entries()) {
      const value = decodeValue(bytes);
      checkUnique(session, index, keys[at]!, value);
      session.change([], entriesFor([index], keys[at]!, value));
    }
  });
}
