// A serialized value, and the bytes in which it travels between threads.
// IndexedDB stores these bytes, so every later release must read what this one writes.
import { type Bytes, decodeText, encodeText, joinBytes } from '../encoding.ts';
import type { KeyDescription } from '../subtle/key.ts';

/** One value, as JSON can hold it. Fields are keys and values in turn, and bytes are by index. */
export type Part =
  | string
  | number
  | boolean
  | null
  | ['undefined']
  | ['number' | 'bigint', digits: string]
  | ['seen' | 'buffer' | 'port', index: number]
  | ['list' | 'set' | 'map' | 'object', Part[]]
  | ['array', length: number, fields: Part[]]
  | ['made' | 'error', name: string, Part[]]
  | ['box', Part]
  | ['key', bytes: number, KeyDescription]
  | ['wasm', bytes: number]
  | ['bitmap', bytes: number, width: number, height: number]
  | ['canvas', width: number, height: number, link: number]
  | ['stream', readPort: number | null, writePort: number | null]
  | ['blob', bytes: number, type: string]
  | ['file', bytes: number, type: string, name: string, lastModified: number];

export interface Serialized {
  root: Part;
  transferred: Part[];
  buffers: ArrayBuffer[];
}

export const ERROR_NAMES =
  'EvalError RangeError ReferenceError SyntaxError TypeError URIError'.split(' ');

type Head = [root: Part, transferred: Part[], lengths: number[]];

/** JSON escapes it, so the first one ends the head. */
const END_OF_HEAD = 0;

export function toBytes({ root, transferred, buffers }: Serialized): Bytes {
  const head: Head = [root, transferred, buffers.map((buffer) => buffer.byteLength)];
  const rest = buffers.map((buffer) => new Uint8Array(buffer));
  return joinBytes([encodeText(JSON.stringify(head)), Uint8Array.of(END_OF_HEAD), ...rest]);
}

export function fromBytes(bytes: Bytes): Serialized {
  let at = bytes.indexOf(END_OF_HEAD) + 1;
  const [root, transferred, lengths] = JSON.parse(decodeText(bytes.subarray(0, at - 1))) as Head;
  const buffers = lengths.map((length) => bytes.slice(at, (at += length)).buffer);
  return { root, transferred, buffers };
}
