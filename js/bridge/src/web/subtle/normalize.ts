// Reads the algorithm that a caller names, with the parameters that it has for an operation.
// https://w3c.github.io/webcrypto/#algorithm-normalization-normalize-an-algorithm
import { asciiLower, toUnsigned } from '../../base/webidl.ts';
import type { HashName } from '../../host/protocol/index.ts';
import { type Bytes, copyBytes } from '../encoding.ts';
import { fail, type Key, keyOf } from './key.ts';

/** Each field is there if the algorithm requires it for the operation. */
export interface Algorithm {
  name: string;
  hash: HashName;
  length?: number;
  tagLength?: number;
  namedCurve: string;
  modulusLength: number;
  publicExponent: Bytes;
  saltLength: number;
  iterations: number;
  iv: Bytes;
  counter: Bytes;
  salt: Bytes;
  info: Bytes;
  additionalData?: Bytes;
  label?: Bytes;
  public: Key;
}

type Read = (value: unknown, name: string) => unknown;
/** A name that ends in a question mark is optional. */
type Members = Record<string, Read>;

const octet: Read = (value, name) => toUnsigned(value, name, 0xff);
const short: Read = (value, name) => toUnsigned(value, name, 0xffff);
const long: Read = toUnsigned;
const hash: Read = (value) => normalize(value, 'digest').name;
const namedCurve: Read = (value) => `${value}`;

function publicExponent(value: unknown): Bytes {
  if (!(value instanceof Uint8Array)) throw new TypeError('An exponent must be a Uint8Array.');
  return copyBytes(value);
}

const each = (names: string, members: Members = {}) =>
  Object.fromEntries(names.split(' ').map((name) => [name, members]));

const AES = 'AES-CBC AES-CTR AES-GCM AES-KW';
const RSA = 'RSASSA-PKCS1-v1_5 RSA-PSS RSA-OAEP';
const HMAC = { hash, 'length?': long };
const CURVES = { ...each('ECDSA ECDH', { namedCurve }), ...each('Ed25519 X25519') };
const CIPHERS = {
  'AES-CBC': { iv: copyBytes },
  'AES-CTR': { counter: copyBytes, length: octet },
  'AES-GCM': { 'additionalData?': copyBytes, iv: copyBytes, 'tagLength?': octet },
  'RSA-OAEP': { 'label?': copyBytes },
};

const OPERATIONS = {
  digest: each('SHA-1 SHA-256 SHA-384 SHA-512'),
  encryption: CIPHERS,
  wrapping: { ...CIPHERS, 'AES-KW': {} },
  signing: {
    ...each('HMAC RSASSA-PKCS1-v1_5 Ed25519'),
    'RSA-PSS': { saltLength: long },
    ECDSA: { hash },
  },
  derivation: {
    ...each('ECDH X25519', { public: keyOf }),
    HKDF: { hash, info: copyBytes, salt: copyBytes },
    PBKDF2: { hash, iterations: long, salt: copyBytes },
  },
  'key generation': {
    ...each(AES, { length: short }),
    ...each(RSA, { modulusLength: long, publicExponent, hash }),
    ...CURVES,
    HMAC,
  },
  'key import': { ...each(`${AES} HKDF PBKDF2`), ...each(RSA, { hash }), ...CURVES, HMAC },
  'derived keys': { ...each(AES, { length: short }), ...each('HKDF PBKDF2'), HMAC },
} satisfies Record<string, Record<string, Members>>;

export function normalize(given: unknown, operation: keyof typeof OPERATIONS): Algorithm {
  const source = (Object(given) === given ? given : { name: `${given}` }) as Record<
    string,
    unknown
  >;
  const read = (member: string, isOptional = false) => {
    const value = source[member];
    if (value === undefined && !isOptional) throw new TypeError(`The algorithm has no ${member}.`);
    return value;
  };
  const wanted = `${read('name')}`;
  const known: Record<string, Members> = OPERATIONS[operation];
  const name = Object.keys(known).find((each) => asciiLower(each) === asciiLower(wanted));
  if (!name) fail('NotSupportedError', `'${wanted}' is not an algorithm for ${operation}.`);
  const algorithm: Record<string, unknown> = { name };
  for (const [spelt, convert] of Object.entries(known[name]!)) {
    const member = spelt.replace('?', '');
    const value = read(member, member !== spelt);
    if (value !== undefined) algorithm[member] = convert(value, member);
  }
  return algorithm as unknown as Algorithm;
}
