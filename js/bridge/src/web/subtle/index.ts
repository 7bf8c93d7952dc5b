// https://w3c.github.io/webcrypto/#subtlecrypto-interface
import { queueTask } from '../../base/loop/tasks.ts';
import { illegalConstructor, named, toChoice } from '../../base/webidl.ts';
import type { HashName } from '../../host/protocol/index.ts';
import { type Bytes, copyBytes, decodeText, encodeText, isBufferSource } from '../encoding.ts';
import { failingAs, run } from './jobs.ts';
import { type Jwk, readJwk } from './jwk.ts';
import { exportHalf, generatePair, importHalf } from './key-pairs.ts';
import { fail, type Key, keyOf, toCryptoKey, type Usage, USAGES, type Wishes } from './key.ts';
import { type Algorithm, normalize } from './normalize.ts';
import { checkUse, crypt, derive, sign, verify } from './operations.ts';
import * as secrets from './secret-keys.ts';

export { CryptoKey } from './key.ts';

const FORMATS = ['raw', 'spki', 'pkcs8', 'jwk'] as const;

function toWishes(extractable: unknown, list: unknown): Wishes {
  if (Object(list) !== list) throw new TypeError("A key's usages must be a list.");
  const given = [...(list as unknown[])].map((usage) => toChoice(usage, USAGES));
  return { extractable: !!extractable, usages: USAGES.filter((usage) => given.includes(usage)) };
}

/** Hands an outcome over in a task of its own, and bytes as a buffer. */
async function deliver(pending: unknown): Promise<unknown> {
  const outcome = await pending;
  await new Promise<void>((resolve) => queueTask(resolve));
  return outcome instanceof Uint8Array ? copyIfPart(outcome as Bytes).buffer : outcome;
}

const copyIfPart = (bytes: Bytes) =>
  bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);

function prepare(
  given: unknown,
  purpose: Parameters<typeof normalize>[1],
  use: Usage,
  to: unknown,
) {
  const key = keyOf(to);
  const algorithm = normalize(given, purpose);
  checkUse(algorithm, key, use);
  return [algorithm, key] as const;
}

function importKey(format: string, data: Bytes | Jwk, algorithm: Algorithm, wishes: Wishes) {
  const read = secrets.isSecret(algorithm.name) ? secrets.importSecret : importHalf;
  return toCryptoKey(read(format, data, algorithm, wishes));
}

function exportKey(format: string, key: Key): Bytes | object {
  const { name } = key.algorithm;
  if (secrets.isDerivation(name)) fail('NotSupportedError', `${name} exports no keys.`);
  if (!key.extractable) fail('InvalidAccessError', 'The key is not extractable.');
  return key.type === 'secret' ? secrets.exportSecret(format, key) : exportHalf(format, key);
}

export class SubtleCrypto {
  constructor() {
    illegalConstructor();
  }

  async digest(algorithm: unknown, data: unknown) {
    return deliver(
      run({ digest: normalize(algorithm, 'digest').name as HashName }, copyBytes(data)),
    );
  }

  async encrypt(algorithm: unknown, key: unknown, data: unknown) {
    const prepared = prepare(algorithm, 'encryption', 'encrypt', key);
    return deliver(crypt('encrypt', ...prepared, copyBytes(data)));
  }

  async decrypt(algorithm: unknown, key: unknown, data: unknown) {
    const prepared = prepare(algorithm, 'encryption', 'decrypt', key);
    return deliver(crypt('decrypt', ...prepared, copyBytes(data)));
  }

  async sign(algorithm: unknown, key: unknown, data: unknown) {
    return deliver(sign(...prepare(algorithm, 'signing', 'sign', key), copyBytes(data)));
  }

  async verify(algorithm: unknown, key: unknown, signature: unknown, data: unknown) {
    const prepared = prepare(algorithm, 'signing', 'verify', key);
    return deliver(verify(...prepared, copyBytes(signature), copyBytes(data)));
  }

  async generateKey(given: unknown, extractable: unknown, usages: unknown) {
    const wishes = toWishes(extractable, usages);
    const algorithm = normalize(given, 'key generation');
    if (secrets.isSecret(algorithm.name)) {
      return deliver(toCryptoKey(secrets.generateSecret(algorithm, wishes)));
    }
    const pair = await generatePair(algorithm, wishes);
    return deliver({ privateKey: toCryptoKey(pair.private), publicKey: toCryptoKey(pair.public) });
  }

  async deriveBits(algorithm: unknown, key: unknown, length: unknown = null) {
    const bits = length === null ? null : (length as number) >>> 0;
    return deliver(derive(...prepare(algorithm, 'derivation', 'deriveBits', key), bits));
  }

  async deriveKey(
    given: unknown,
    base: unknown,
    type: unknown,
    extractable: unknown,
    usages: unknown,
  ) {
    const [key, wishes] = [keyOf(base), toWishes(extractable, usages)];
    const algorithm = normalize(given, 'derivation');
    const [derived, sized] = [normalize(type, 'key import'), normalize(type, 'derived keys')];
    checkUse(algorithm, key, 'deriveKey');
    const secret = await derive(algorithm, key, secrets.lengthOf(sized));
    return deliver(importKey('raw', secret, derived, wishes));
  }

  async importKey(
    kind: unknown,
    data: unknown,
    given: unknown,
    extractable: unknown,
    usages: unknown,
  ) {
    const [format, wishes] = [toChoice(kind, FORMATS), toWishes(extractable, usages)];
    const algorithm = normalize(given, 'key import');
    if (format === 'jwk' && isBufferSource(data)) throw new TypeError('A JSON Web Key is needed.');
    const source = format === 'jwk' ? readJwk(data) : copyBytes(data);
    return deliver(importKey(format, source, algorithm, wishes));
  }

  async exportKey(format: unknown, key: unknown) {
    return deliver(exportKey(toChoice(format, FORMATS), keyOf(key)));
  }

  async wrapKey(kind: unknown, key: unknown, wrapper: unknown, given: unknown) {
    const [format, wrapped] = [toChoice(kind, FORMATS), keyOf(key)];
    const prepared = prepare(given, 'wrapping', 'wrapKey', wrapper);
    const exported = exportKey(format, wrapped);
    if (format !== 'jwk') return deliver(crypt('encrypt', ...prepared, exported as Bytes));
    let text = JSON.stringify(exported);
    // The standard allows this, for a cipher that takes only some lengths.
    if (prepared[0].name === 'AES-KW') text = text.padEnd(Math.ceil(text.length / 8) * 8);
    return deliver(crypt('encrypt', ...prepared, encodeText(text)));
  }

  async unwrapKey(
    kind: unknown,
    wrapped: unknown,
    wrapper: unknown,
    given: unknown,
    type: unknown,
    extractable: unknown,
    usages: unknown,
  ) {
    const [format, wishes] = [toChoice(kind, FORMATS), toWishes(extractable, usages)];
    const algorithm = normalize(type, 'key import');
    const prepared = prepare(given, 'wrapping', 'unwrapKey', wrapper);
    const bytes = await crypt('decrypt', ...prepared, copyBytes(wrapped));
    const parse = () => readJwk(JSON.parse(decodeText(bytes)));
    const source = format === 'jwk' ? failingAs('DataError', parse) : bytes;
    return deliver(importKey(format, source, algorithm, wishes));
  }
}

export const subtle = Object.create(named('SubtleCrypto', SubtleCrypto).prototype) as SubtleCrypto;
