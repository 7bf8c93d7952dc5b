// What all JSON Web Keys have in common. https://www.rfc-editor.org/rfc/rfc7517
import { Encoding } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { type Bytes, toBase64 } from '../encoding.ts';
import { fail, type Key, type Wishes } from './key.ts';

const TEXTS = 'alg crv d dp dq e k kty n p q qi use x y'.split(' ');

export interface Jwk {
  texts: Record<string, string | undefined>;
  ext?: boolean;
  operations?: string[];
  hasMorePrimes: boolean;
}

/** https://w3c.github.io/webcrypto/#JsonWebKey-dictionary */
export function readJwk(value: unknown): Jwk {
  const source = (value ?? {}) as Record<string, unknown>;
  if (Object(source) !== source) throw new TypeError('A JSON Web Key must be an object.');
  const jwk: Jwk = { texts: {}, hasMorePrimes: source.oth !== undefined };
  for (const name of TEXTS) {
    const text = source[name];
    if (text !== undefined) jwk.texts[name] = `${text}`;
  }
  const { ext, key_ops } = source;
  if (ext !== undefined) jwk.ext = !!ext;
  if (key_ops !== undefined) {
    if (Object(key_ops) !== key_ops) throw new TypeError("A key's key_ops must be a list.");
    jwk.operations = [...(key_ops as unknown[])].map((each) => `${each}`);
  }
  return jwk;
}

export function refuseMember(name: string): never {
  return fail('DataError', `The key's '${name}' is missing, or does not fit what is asked.`);
}

export interface Expected {
  kty: string;
  crv?: string;
  use: 'sig' | 'enc';
  /** The first is the one that is exported. With none, any is taken. */
  alg: string[];
}

export function checkJwk(jwk: Jwk, expected: Expected, { extractable, usages }: Wishes): void {
  const { texts, operations, ext } = jwk;
  if (texts.kty !== expected.kty) refuseMember('kty');
  if (expected.crv && texts.crv !== expected.crv) refuseMember('crv');
  if (usages.length > 0 && (texts.use ?? expected.use) !== expected.use) refuseMember('use');
  if (operations) {
    const isRepeated = new Set(operations).size < operations.length;
    if (isRepeated || usages.some((each) => !operations.includes(each))) refuseMember('key_ops');
  }
  if (ext === false && extractable) refuseMember('ext');
  const { alg } = texts;
  if (alg !== undefined && expected.alg[0] && !expected.alg.includes(alg)) refuseMember('alg');
}

export function bytesAt({ texts }: Jwk, name: string): Bytes {
  const text = texts[name] ?? refuseMember(name);
  const plain = text.replaceAll('-', '+').replaceAll('_', '/');
  const decoded = /^[\w-]*$/.test(text) ? call(Encoding.fromBase64, plain) : null;
  if (decoded === null) fail('DataError', `The key's '${name}' is not base64url without padding.`);
  return Uint8Array.from(decoded, (character) => character.charCodeAt(0));
}

export function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Its members are in alphabetical order, as those of any dictionary are. */
export function writeJwk(key: Key, texts: Jwk['texts']): object {
  const members = Object.entries({ ...texts, ext: key.extractable, key_ops: [...key.usages] });
  const given = members.filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1)));
}
