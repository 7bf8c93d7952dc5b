// Makes, imports and exports the keys of RSA and of the elliptic curves.
import { Crypto, type KeyFamily, type KeyFormat } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import type { Bytes } from '../encoding.ts';
import { failingAs, runSlow } from './jobs.ts';
import { bytesAt, checkJwk, type Expected, type Jwk, toBase64Url, writeJwk } from './jwk.ts';
import { checkUsages, fail, type Key, type KeyAlgorithm, type Usage, type Wishes } from './key.ts';
import type { Algorithm } from './normalize.ts';

type Half = 'public' | 'private';

const CURVES: Record<string, string> = { 'P-256': 'ES256', 'P-384': 'ES384', 'P-521': 'ES512' };
const RSA_PREFIXES: Record<string, string> = {
  'RSASSA-PKCS1-v1_5': 'RS',
  'RSA-PSS': 'PS',
  'RSA-OAEP': 'RSA-OAEP-',
};
/** The members of a JSON Web Key that hold numbers, by its type. */
const NUMBERS: Record<string, Record<Half, string[]>> = {
  RSA: { public: ['n', 'e'], private: ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'] },
  EC: { public: ['x', 'y'], private: ['x', 'y', 'd'] },
  OKP: { public: ['x'], private: ['x', 'd'] },
};
const UNCOMPRESSED_POINT = 4;

const isAgreement = (name: string) => name === 'ECDH' || name === 'X25519';

function usagesOf(name: string): Record<Half, Usage[]> {
  if (isAgreement(name)) return { public: [], private: ['deriveKey', 'deriveBits'] };
  if (name !== 'RSA-OAEP') return { public: ['verify'], private: ['sign'] };
  return { public: ['encrypt', 'wrapKey'], private: ['decrypt', 'unwrapKey'] };
}

export function familyOf({ name, namedCurve }: { name: string; namedCurve?: string }): KeyFamily {
  if (name in RSA_PREFIXES) return 'RSA';
  if (namedCurve !== undefined && !Object.hasOwn(CURVES, namedCurve)) {
    fail('NotSupportedError', `The curve '${namedCurve}' is not supported.`);
  }
  return (namedCurve ?? name) as KeyFamily;
}

function expectedOf(algorithm: Algorithm | KeyAlgorithm): Expected {
  const [{ name, hash }, family] = [algorithm, familyOf(algorithm)];
  const use = isAgreement(name) || name === 'RSA-OAEP' ? 'enc' : 'sig';
  if (family === 'RSA') {
    const alg = RSA_PREFIXES[name] + hash!.slice('SHA-'.length);
    return { kty: 'RSA', use, alg: [alg === 'RSA-OAEP-1' ? name : alg] };
  }
  const alg = name === 'ECDSA' ? [CURVES[family]!] : name === 'Ed25519' ? [name, 'EdDSA'] : [];
  return { kty: family in CURVES ? 'EC' : 'OKP', crv: family, use, alg };
}

function describe(given: Algorithm, type: Half, bytes: Bytes): KeyAlgorithm {
  const [{ name, hash }, family] = [given, familyOf(given)];
  if (family !== 'RSA') return family in CURVES ? { name, namedCurve: family } : { name };
  const [modulus, publicExponent] = call(Crypto.splitKey, family, type === 'private', bytes);
  const modulusLength = modulus!.length * 8 - (Math.clz32(modulus![0]!) - 24);
  return { name, modulusLength, publicExponent, hash };
}

export async function generatePair(given: Algorithm, wishes: Wishes): Promise<Record<Half, Key>> {
  const allowed = usagesOf(given.name);
  checkUsages(wishes.usages, [...allowed.public, ...allowed.private]);
  const family = familyOf(given);
  const secret = await (family === 'RSA'
    ? runSlow({ generateRsa: given.modulusLength }, given.publicExponent)
    : runSlow({ generate: family }));
  const numbers = call(Crypto.splitKey, family, true, secret);
  numbers.length = NUMBERS[expectedOf(given).kty]!.public.length;
  const open = call(Crypto.joinKey, family, numbers);
  const algorithm = describe(given, 'public', open);
  const half = (type: Half, bytes: Bytes, extractable: boolean): Key => {
    const usages = wishes.usages.filter((usage) => allowed[type].includes(usage));
    return { type, extractable, algorithm, usages, bytes };
  };
  return {
    public: half('public', open, true),
    private: half('private', secret, wishes.extractable),
  };
}

function fromJwk(jwk: Jwk, given: Algorithm, type: Half, wishes: Wishes): Bytes {
  const expected = expectedOf(given);
  checkJwk(jwk, expected, wishes);
  if (jwk.hasMorePrimes) fail('DataError', 'A key with more than two primes is not supported.');
  const all = NUMBERS[expected.kty]![type];
  // An RSA key may leave out all that follows its private exponent, but not some of it.
  const names = all.slice(3).some((name) => name in jwk.texts) ? all : all.slice(0, 3);
  const numbers = names.map((name) => [...bytesAt(jwk, name)]);
  return failingAs('DataError', () => call(Crypto.joinKey, familyOf(given), numbers));
}

export function importHalf(
  format: string,
  data: Bytes | Jwk,
  given: Algorithm,
  wishes: Wishes,
): Key {
  const family = familyOf(given);
  if (format === 'raw' && family === 'RSA') fail('NotSupportedError', 'An RSA key is never raw.');
  const type = format === 'pkcs8' || ('texts' in data && 'd' in data.texts) ? 'private' : 'public';
  checkUsages(wishes.usages, usagesOf(given.name)[type]);
  const bytes =
    'texts' in data
      ? fromJwk(data, given, type, wishes)
      : failingAs('DataError', () => call(Crypto.importKey, family, format as KeyFormat, data));
  return { type, algorithm: describe(given, type, bytes), ...wishes, bytes };
}

export function exportHalf(format: string, key: Key): Bytes | object {
  const [family, type] = [familyOf(key.algorithm), key.type as Half];
  if (format === 'raw' && family === 'RSA') fail('NotSupportedError', 'An RSA key is never raw.');
  if (format !== 'jwk' && (format === 'pkcs8') !== (type === 'private')) {
    fail('InvalidAccessError', `A ${type} key has no ${format} format.`);
  }
  if (format === 'pkcs8' || format === 'spki') return key.bytes.slice();
  const numbers = call(Crypto.splitKey, family, type === 'private', key.bytes);
  const { kty, crv, alg } = expectedOf(key.algorithm);
  if (format === 'raw') {
    return new Uint8Array([kty === 'EC' ? [UNCOMPRESSED_POINT] : [], ...numbers].flat());
  }
  const texts: Jwk['texts'] = { kty, crv, alg: kty === 'EC' ? undefined : alg[0] };
  for (const [at, name] of NUMBERS[kty]![type].entries()) {
    texts[name] = toBase64Url(new Uint8Array(numbers[at]!));
  }
  return writeJwk(key, texts);
}
