// One transaction's view of the stored entries. They lie in numbered spaces, sorted by key.
import { DOMException, QuotaExceededError } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { beginWork } from '../../base/loop/work.ts';
import { IndexedDb } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { type Bytes, decodeText, encodeText } from '../encoding.ts';
import type { Span } from './key-range.ts';

export const ALL = 0xffff_ffff;

/** By id, the sessions that wait for another process of the app. */
const waiting = new Map<number, () => void>();

/** What script sees of a failure of the storage. */
export function toException(error: unknown): DOMException {
  if (error instanceof DOMException) return error;
  if (error instanceof RangeError) return new QuotaExceededError(error.message);
  return new DOMException((error as Error).message, 'UnknownError');
}

export class Session {
  readonly #id: number;

  /** Calls `ready` in a later task, when no other process is using the file. */
  constructor(ready: (session: Session) => void) {
    const [id, isReady] = call(IndexedDb.begin);
    this.#id = id;
    const resume = () => queueTask(() => ready(this));
    if (isReady) resume();
    else {
      const end = beginWork();
      waiting.set(id, () => (end(), resume()));
    }
  }

  /** Comes before all else. The number changes when another process has changed the file. */
  open(): number {
    return call(IndexedDb.open, this.#id);
  }

  newSpace(): number {
    return call(IndexedDb.newSpace, this.#id);
  }

  keys(space: number, { from, to }: Span, limit = ALL, backwards = false): string[] {
    return call(IndexedDb.keys, this.#id, { space, from, to }, limit, backwards);
  }

  count(space: number, { from, to }: Span): number {
    return call(IndexedDb.count, this.#id, { space, from, to });
  }

  /** The value of each key, which has no bytes if the key is not there. */
  values(space: number, keys: string[]): Bytes[] {
    const bytes = call(IndexedDb.values, this.#id, space, keys);
    const lengths = new DataView(bytes.buffer, bytes.byteOffset);
    let at = 0;
    return keys.map(() => bytes.subarray(at + 4, (at += 4 + lengths.getUint32(at))));
  }

  text(space: number, key: string): string {
    return decodeText(this.values(space, [key])[0]!);
  }

  put(space: number, key: string, value: Bytes): void {
    call(IndexedDb.put, this.#id, space, key, value);
  }

  putText(space: number, key: string, text: string): void {
    this.put(space, key, encodeText(text));
  }

  /** Removes entries, and then adds some that have no value. */
  change(removed: Place[], added: Place[] = []): void {
    if (removed.length + added.length > 0) call(IndexedDb.change, this.#id, removed, added);
  }

  clear(space: number): void {
    call(IndexedDb.clear, this.#id, space);
  }

  /** With `isStrict`, it waits for the disk. */
  commit(isStrict: boolean): void {
    call(IndexedDb.commit, this.#id, isStrict);
  }

  /** Drops what is not committed. */
  end(): void {
    resume(this.#id);
    call(IndexedDb.end, this.#id);
  }
}

export type Place = [space: number, key: string];

function resume(id: number): void {
  waiting.get(id)?.();
  waiting.delete(id);
}

onMessage('sessionReady', resume);
