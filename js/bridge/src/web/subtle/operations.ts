// Encrypts, signs and derives with a key that fits the algorithm.
import type { Cipher, SignatureScheme } from '../../host/protocol/index.ts';
import type { Bytes } from '../encoding.ts';
import { run, runSlow } from './jobs.ts';
import { familyOf } from './key-pairs.ts';
import { fail, type Key, type Usage } from './key.ts';
import type { Algorithm } from './normalize.ts';
import { firstBits } from './secret-keys.ts';

const TAG_LENGTHS = [32, 64, 96, 104, 112, 120, 128];
const NOTHING = new Uint8Array();

export function checkUse({ name }: Algorithm, key: Key, usage: Usage): void {
  if (key.algorithm.name !== name) {
    fail('InvalidAccessError', `The key is for ${key.algorithm.name}, and not for ${name}.`);
  }
  if (!key.usages.includes(usage)) fail('InvalidAccessError', `The key's usages lack ${usage}.`);
}

const runnerFor = (key: Key) => (key.type === 'secret' ? run : runSlow);

function cipherOf({ name, length, tagLength = 128 }: Algorithm, key: Key): Cipher {
  if (name === 'RSA-OAEP') return { oaep: key.algorithm.hash! };
  if (name === 'AES-CTR') return { ctr: length! };
  if (name !== 'AES-GCM') return name === 'AES-KW' ? 'keyWrap' : 'cbc';
  if (TAG_LENGTHS.includes(tagLength)) return { gcm: tagLength / 8 };
  return fail('OperationError', `A tag has ${TAG_LENGTHS.join(', ')} bits.`);
}

export function crypt(way: 'encrypt' | 'decrypt', algorithm: Algorithm, key: Key, data: Bytes) {
  const cipher = cipherOf(algorithm, key);
  const start = algorithm.iv ?? algorithm.counter ?? algorithm.label ?? NOTHING;
  const operation = way === 'encrypt' ? { encrypt: cipher } : { decrypt: cipher };
  return runnerFor(key)(operation, key.bytes, data, start, algorithm.additionalData ?? NOTHING);
}

function schemeOf({ name, hash, saltLength }: Algorithm, { algorithm }: Key): SignatureScheme {
  if (name === 'ECDSA') return { ecdsa: [hash, familyOf(algorithm)] };
  if (name === 'RSA-PSS') return { pss: [algorithm.hash!, saltLength] };
  if (name === 'Ed25519') return 'ed25519';
  return name === 'HMAC' ? { hmac: algorithm.hash! } : { pkcs1: algorithm.hash! };
}

export function sign(algorithm: Algorithm, key: Key, data: Bytes) {
  return runnerFor(key)({ sign: schemeOf(algorithm, key) }, key.bytes, data);
}

export async function verify(algorithm: Algorithm, key: Key, signature: Bytes, data: Bytes) {
  const operation = { verify: schemeOf(algorithm, key) };
  return (await runnerFor(key)(operation, key.bytes, data, signature))[0] === 1;
}

async function agree(key: Key, other: Key, length: number | null): Promise<Bytes> {
  const family = familyOf(key.algorithm);
  const isAlike =
    other.algorithm.name === key.algorithm.name && familyOf(other.algorithm) === family;
  if (other.type !== 'public' || !isAlike) {
    fail('InvalidAccessError', 'The other key must be a public one, of the same kind and curve.');
  }
  const secret = await runSlow({ agree: family }, key.bytes, other.bytes);
  const most = secret.length * 8;
  if (length! > most) fail('OperationError', `The shared secret has only ${most} bits.`);
  return firstBits(secret, length ?? most);
}

export function derive(algorithm: Algorithm, key: Key, length: number | null) {
  const { name, hash, salt, info, iterations } = algorithm;
  if (key.type === 'private') return agree(key, algorithm.public, length);
  if (length === null || length % 8) {
    fail('OperationError', `${name} needs a length that is a multiple of 8.`);
  }
  const bytes = length / 8;
  if (name === 'HKDF') return run({ hkdf: { hash, bytes } }, key.bytes, salt, info);
  return runSlow({ pbkdf2: { hash, iterations, bytes } }, key.bytes, salt);
}
