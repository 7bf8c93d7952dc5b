// Makes, imports and exports the keys of AES, HMAC, HKDF and PBKDF2.
import { fillRandomly } from '../crypto.ts';
import type { Bytes } from '../encoding.ts';
import { bytesAt, checkJwk, type Expected, type Jwk, toBase64Url, writeJwk } from './jwk.ts';
import { checkUsages, fail, type Key, type KeyAlgorithm, type Usage, type Wishes } from './key.ts';
import type { Algorithm } from './normalize.ts';

const AES_LENGTHS = [128, 192, 256];

const isAes = (name: string) => name.startsWith('AES');
export const isDerivation = (name: string) => name === 'HKDF' || name === 'PBKDF2';
export const isSecret = (name: string) => isAes(name) || isDerivation(name) || name === 'HMAC';

function usagesOf(name: string): Usage[] {
  if (name === 'HMAC') return ['sign', 'verify'];
  if (isDerivation(name)) return ['deriveKey', 'deriveBits'];
  return name === 'AES-KW'
    ? ['wrapKey', 'unwrapKey']
    : ['encrypt', 'decrypt', 'wrapKey', 'unwrapKey'];
}

function expectedOf({ name, hash, length }: KeyAlgorithm): Expected {
  if (hash) return { kty: 'oct', use: 'sig', alg: [`HS${hash.slice('SHA-'.length)}`] };
  return { kty: 'oct', use: 'enc', alg: [`A${length}${name.slice('AES-'.length)}`] };
}

/** Cuts bytes to a number of bits, and clears the rest of the last one. */
export function firstBits(bytes: Bytes, length: number): Bytes {
  const kept = bytes.slice(0, Math.ceil(length / 8));
  if (length % 8) kept[kept.length - 1]! &= 0xff00 >> (length % 8);
  return kept;
}

/** How many bits a key that is generated or derived has, if the algorithm says. */
export function lengthOf({ name, hash, length }: Algorithm): number | null {
  if (isDerivation(name)) return null;
  if (length === 0 && name === 'HMAC') throw new TypeError('An HMAC key cannot be empty.');
  if (name === 'HMAC') return length ?? (hash === 'SHA-1' || hash === 'SHA-256' ? 512 : 1024);
  if (AES_LENGTHS.includes(length!)) return length!;
  return fail('OperationError', 'An AES key has 128, 192 or 256 bits.');
}

export function generateSecret(algorithm: Algorithm, wishes: Wishes): Key {
  checkUsages(wishes.usages, usagesOf(algorithm.name));
  if (algorithm.length === 0) fail('OperationError', 'A key cannot be empty.');
  const bytes = new Uint8Array(Math.ceil(lengthOf(algorithm)! / 8));
  fillRandomly(bytes);
  return importSecret('raw', bytes, algorithm, wishes);
}

function describe({ name, hash, length: wanted }: Algorithm, bytes: Bytes): KeyAlgorithm {
  const length = bytes.length * 8;
  if (isDerivation(name)) return { name };
  if (isAes(name)) {
    if (!AES_LENGTHS.includes(length)) fail('DataError', 'An AES key has 128, 192 or 256 bits.');
    return { name, length };
  }
  if (length === 0) fail('DataError', 'An HMAC key cannot be empty.');
  if (Math.ceil((wanted ?? length) / 8) !== bytes.length) {
    fail('DataError', `The key has ${length} bits, and not ${wanted}.`);
  }
  return { name, hash, length: wanted ?? length };
}

export function importSecret(
  format: string,
  data: Bytes | Jwk,
  given: Algorithm,
  wishes: Wishes,
): Key {
  const { name } = given;
  if (format !== 'raw' && (format !== 'jwk' || isDerivation(name))) {
    fail('NotSupportedError', `A key for ${name} has no ${format} format.`);
  }
  checkUsages(wishes.usages, usagesOf(name));
  if (isDerivation(name) && wishes.extractable) {
    fail('SyntaxError', `A key for ${name} cannot be extractable.`);
  }
  const bytes = 'texts' in data ? bytesAt(data, 'k') : data;
  const algorithm = describe(given, bytes);
  if ('texts' in data) checkJwk(data, expectedOf(algorithm), wishes);
  const length = algorithm.length ?? bytes.length * 8;
  return { type: 'secret', algorithm, ...wishes, bytes: firstBits(bytes, length) };
}

export function exportSecret(format: string, key: Key): Bytes | object {
  if (format === 'raw') return key.bytes.slice();
  if (format !== 'jwk') fail('NotSupportedError', `A secret key has no ${format} format.`);
  const { kty, alg } = expectedOf(key.algorithm);
  return writeJwk(key, { kty, alg: alg[0], k: toBase64Url(key.bytes) });
}
