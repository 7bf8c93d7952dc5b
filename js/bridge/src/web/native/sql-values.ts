// The values that cross to SQLite and back.
import type { SqlParameters, SqlValue } from '../../host/protocol/index.ts';
import { bytesOf, isBufferSource, joinBytes } from '../encoding.ts';

/** The parameters, and the bytes of those that are blobs. */
export function encodeParameters(given: unknown): [SqlParameters, Uint8Array] {
  const blobs: Uint8Array[] = [];
  let end = 0;
  const encode = (value: unknown, name: string | number): SqlValue => {
    if (value === null || typeof value === 'string') return value;
    if (typeof value === 'boolean') return +value;
    if (typeof value === 'bigint') return { integer: `${value}` };
    if (typeof value === 'number')
      return Number.isSafeInteger(value) ? value : { real: `${value}` };
    if (!isBufferSource(value)) {
      throw new TypeError(
        `The parameter ${name} must be null, a boolean, a number, a BigInt, a string or bytes.`,
      );
    }
    blobs.push(bytesOf(value));
    return { start: end, end: (end += value.byteLength) };
  };
  if (typeof given !== 'object' || !given || isBufferSource(given))
    throw new TypeError('The parameters must be a list, or an object that names them.');
  const parameters = Array.isArray(given)
    ? Array.from(given, (value, at) => encode(value, at + 1))
    : Object.fromEntries(Object.entries(given).map(([name, value]) => [name, encode(value, name)]));
  return [parameters, joinBytes(blobs)];
}

export function decode(value: SqlValue, blobs: () => Uint8Array) {
  if (typeof value !== 'object' || value === null) return value;
  if ('integer' in value) return BigInt(value.integer);
  return 'real' in value ? Number(value.real) : blobs().slice(value.start, value.end);
}
