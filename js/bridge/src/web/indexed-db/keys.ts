// Keys, held as text that sorts as they do. The text is part of the stored format.
// https://w3c.github.io/IndexedDB/#key-construct
import { DOMException } from '../../base/exception.ts';
import { bytesOf, isBufferSource } from '../encoding.ts';

/** No key is the start of another, and the order is the same in UTF-16 and in UTF-8. */
export type Key = string;

const [NUMBER, DATE, STRING, BINARY, ARRAY] = ['A', 'B', 'C', 'D', 'E'];
/** Ends a string, bytes or an array, and sorts before all that they can hold. */
const END = ' ';
/** Sorts after every key. */
export const LAST = 'Z';

const UNSORTABLE = /[\0-!\ud7ff-\uffff]/g;
const ESCAPED = /!(..)|\ud7ff(....)/g;
const SIGN = 0x8000_0000;
const double = new DataView(new ArrayBuffer(8));

const hex = (number: number, digits: number) => number.toString(16).padStart(digits, '0');

function escapeUnit(unit: string): string {
  const code = unit.charCodeAt(0);
  return unit <= '!' ? `!${hex(code, 2)}` : `\ud7ff${hex(code, 4)}`;
}

/** The bits of a double sort as it does once the sign is flipped, and with it all of a negative. */
function writeDouble(number: number): string {
  double.setFloat64(0, number === 0 ? 0 : number);
  const flip = number < 0 ? -1 : 0;
  const high = double.getInt32(0) ^ (flip | SIGN);
  return hex(high >>> 0, 8) + hex((double.getInt32(4) ^ flip) >>> 0, 8);
}

function readDouble(text: string, at: number): number {
  const high = parseInt(text.slice(at, at + 8), 16);
  const flip = high < SIGN ? -1 : 0;
  double.setInt32(0, high ^ (flip | SIGN));
  double.setInt32(4, parseInt(text.slice(at + 8, at + 16), 16) ^ flip);
  return double.getFloat64(0);
}

export const numberKey = (number: number): Key => NUMBER + writeDouble(number);
export const stringKey = (text: string): Key => STRING + text.replace(UNSORTABLE, escapeUnit) + END;

function binaryKey(source: ArrayBuffer | ArrayBufferView): Key | undefined {
  let bytes;
  try {
    bytes = bytesOf(source);
  } catch {
    // It is detached.
    return undefined;
  }
  return BINARY + Array.from(bytes, (byte) => hex(byte, 2)).join('') + END;
}

/** https://w3c.github.io/IndexedDB/#convert-value-to-key */
export function toKey(value: unknown, around?: unknown[]): Key | undefined {
  if (typeof value === 'string') return stringKey(value);
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : numberKey(value);
  if (value instanceof Date) {
    const time = Date.prototype.getTime.call(value);
    return Number.isNaN(time) ? undefined : DATE + writeDouble(time);
  }
  if (isBufferSource(value)) return binaryKey(value);
  if (!Array.isArray(value) || around?.includes(value)) return undefined;
  const within = [...(around ?? []), value];
  let key = ARRAY;
  for (let index = 0, { length } = value; index < length; index++) {
    const item = Object.hasOwn(value, index) ? toKey(value[index], within) : undefined;
    if (!item) return undefined;
    key += item;
  }
  return key + END;
}

export function dataError(message: string): never {
  throw new DOMException(message, 'DataError');
}

export function requireKey(value: unknown): Key {
  return toKey(value) ?? dataError('A key is a number, a date, a string, bytes or a list of keys.');
}

/** Where the key that starts at this place in the text ends. */
export function endOfKey(text: string, at = 0): number {
  if (text[at] === NUMBER || text[at] === DATE) return at + 17;
  if (text[at] !== ARRAY) return text.indexOf(END, at) + 1 || text.length;
  for (at++; at < text.length && text[at] !== END;) at = endOfKey(text, at);
  return at + 1;
}

/** The key that an entry is sorted by. In an index, a record's key follows it. */
export const keyOf = (entry: string): Key => entry.slice(0, endOfKey(entry));

function* itemsOf(key: Key): Generator<unknown> {
  for (let at = 1; at < key.length - 1;) yield toValue(key.slice(at, (at = endOfKey(key, at))));
}

/** https://w3c.github.io/IndexedDB/#convert-key-to-value */
export function toValue(key: Key): unknown {
  switch (key[0]) {
    case NUMBER:
      return readDouble(key, 1);
    case DATE:
      return new Date(readDouble(key, 1));
    case STRING:
      return key.slice(1, -1).replace(ESCAPED, (_, low?: string, high?: string) => {
        return String.fromCharCode(parseInt(low ?? high!, 16));
      });
    case BINARY:
      return Uint8Array.from(key.slice(1).match(/\w\w/g) ?? [], (it) => parseInt(it, 16)).buffer;
    default:
      return [...itemsOf(key)];
  }
}

export const numberIn = (key: Key) => (key[0] === NUMBER ? readDouble(key, 1) : undefined);
