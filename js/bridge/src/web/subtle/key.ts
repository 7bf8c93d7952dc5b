// https://w3c.github.io/webcrypto/#cryptokey-interface
import { DOMException } from '../../base/exception.ts';
import { illegalConstructor, named } from '../../base/webidl.ts';
import type { HashName, KeyFamily } from '../../host/protocol/index.ts';
import type { Bytes } from '../encoding.ts';

export const USAGES = [
  'encrypt',
  'decrypt',
  'sign',
  'verify',
  'deriveKey',
  'deriveBits',
  'wrapKey',
  'unwrapKey',
] as const;

export type Usage = (typeof USAGES)[number];

export interface KeyAlgorithm {
  name: string;
  hash?: HashName;
  length?: number;
  namedCurve?: KeyFamily;
  modulusLength?: number;
  publicExponent?: number[];
}

/** IndexedDB stores this as JSON, so every later release must read what this one writes. */
export interface KeyDescription {
  type: 'secret' | 'public' | 'private';
  extractable: boolean;
  algorithm: KeyAlgorithm;
  usages: Usage[];
}

export interface Key extends KeyDescription {
  /** A secret as it is, a private key as PKCS #8, and a public one as SPKI. */
  bytes: Bytes;
}

/** What the caller asks of a key that is to be made. */
export type Wishes = Pick<Key, 'extractable' | 'usages'>;

export function fail(name: string, message: string): never {
  throw new DOMException(message, name);
}

export function checkUsages(usages: Usage[], allowed: readonly Usage[]): void {
  const wrong = usages.find((usage) => !allowed.includes(usage));
  if (wrong) fail('SyntaxError', `Such a key cannot be used to ${wrong}.`);
}

/** Apart from the objects, so that no script finds the bytes of a key that is not extractable. */
const keys = new WeakMap<object, Key>();
const shown = new WeakMap<object, { algorithm: object; usages: Usage[] }>();

export const findKey = (value: unknown) => keys.get(value as object);

export function keyOf(value: unknown): Key {
  const key = findKey(value);
  if (!key) throw new TypeError('A CryptoKey is needed.');
  return key;
}

function show(object: object) {
  const { algorithm: given, usages } = keyOf(object);
  if (!shown.has(object)) {
    const algorithm = {
      ...given,
      ...(given.hash && { hash: { name: given.hash } }),
      ...(given.publicExponent && { publicExponent: new Uint8Array(given.publicExponent) }),
    };
    shown.set(object, { algorithm, usages: [...usages] });
  }
  return shown.get(object)!;
}

export class CryptoKey {
  constructor() {
    illegalConstructor();
  }

  get type(): string {
    return keyOf(this).type;
  }

  get extractable(): boolean {
    return keyOf(this).extractable;
  }

  get algorithm(): object {
    return show(this).algorithm;
  }

  get usages(): Usage[] {
    return show(this).usages;
  }
}

named('CryptoKey', CryptoKey);

export function toCryptoKey(key: Key): CryptoKey {
  if (key.type !== 'public' && key.usages.length === 0) {
    fail('SyntaxError', `A ${key.type} key needs at least one usage.`);
  }
  const object = Object.create(CryptoKey.prototype) as CryptoKey;
  keys.set(object, key);
  return object;
}
