// `crypto.subtle`, held against Node's own, which stands on OpenSSL.
import { createCipheriv, webcrypto } from 'node:crypto';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

vi.setConfig({ testTimeout: 120_000 });

/** Calls a method with arguments that JSON can hold: bytes are `{ $: [] }`, and keys `{ key: [] }`. */
async function invoke(subtle: any, method: string, args: unknown[]): Promise<any> {
  const revive = async (it: any): Promise<any> => {
    if (Object(it) !== it) return it;
    if (it.$) return new Uint8Array(it.$);
    if (it.key) return subtle.importKey(...(await revive(it.key)));
    const copy: any = Array.isArray(it) ? [] : {};
    for (const name in it) copy[name] = await revive(it[name]);
    return copy;
  };
  const show = async (it: any): Promise<any> => {
    if (it instanceof ArrayBuffer) return { $: [...new Uint8Array(it)] };
    if (it.privateKey) return [await show(it.privateKey), await show(it.publicKey)];
    return it.usages ? subtle.exportKey('jwk', it) : it;
  };
  return revive(args)
    .then((given) => subtle[method](...given))
    .then(show, (error) => error.name);
}

const bytes = (length: number, seed = 1) => ({
  $: Array.from({ length }, (_, at) => (at * 31 + seed * 7) & 255),
});
const secret = (algorithm: unknown, length: number, usages: string) => ({
  key: ['raw', bytes(length, 2), algorithm, !/derive/.test(usages), usages.split(' ')],
});
const fromJwk = (jwk: any, algorithm: unknown) => ({
  key: ['jwk', jwk, algorithm, true, jwk.key_ops],
});
const theirs = (method: string, ...args: unknown[]) => invoke(webcrypto.subtle, method, args);

const HASHES = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];
const DATA = bytes(100);
const RSA = { modulusLength: 1024, publicExponent: { $: [1, 0, 1] } };
const CURVES = ['P-256', 'P-384', 'P-521'];
const SIGNERS = [
  { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-1', ...RSA },
  { name: 'RSA-PSS', hash: 'SHA-384', saltLength: 20, ...RSA },
  ...CURVES.map((namedCurve, at) => ({ name: 'ECDSA', namedCurve, hash: HASHES[3 - at] })),
  { name: 'ECDSA', namedCurve: 'P-521', hash: 'SHA-1' },
  { name: 'Ed25519' },
];

describe.for([...ENGINES, 'sandbox'])('on %s', (engine) => {
  const files = {
    'worker.js': `onmessage = async ({ data: key }) => postMessage([key, key.extractable,
      await crypto.subtle.sign('Ed25519', key, new Uint8Array(1))])`,
  };
  const page = openPage({ engine, files, script: `globalThis.invoke = ${invoke}` });
  afterAll(async () => (await page).close());
  const ours = async (method: string, ...args: unknown[]) =>
    (await page).run(`invoke(crypto.subtle, '${method}', ${JSON.stringify(args)})`);
  /** Both succeed, with the same result. */
  async function alike(method: string, ...args: unknown[]) {
    const expected = await theirs(method, ...args);
    expect(expected).toBeTypeOf('object');
    expect(await ours(method, ...args)).toEqual(expected);
    return expected;
  }

  test.for(HASHES)('%s: digests, HMAC and derivations', async (hash) => {
    await alike('digest', hash.toLowerCase(), DATA);
    const key = secret({ name: 'HMAC', hash }, 40, 'sign verify');
    const signature = await alike('sign', 'HMAC', key, DATA);
    await alike('exportKey', 'jwk', key);
    expect(await ours('verify', 'HMAC', key, signature, DATA)).toBe(true);
    expect(await ours('verify', 'HMAC', key, { $: signature.$.slice(0, -1) }, DATA)).toBe(false);
    for (const name of ['PBKDF2', 'HKDF']) {
      const algorithm = { name, hash, salt: bytes(9), info: bytes(3), iterations: 50 };
      const base = secret(name, 11, 'deriveBits deriveKey');
      await alike('deriveBits', algorithm, base, 800);
      await alike('deriveKey', algorithm, base, { name: 'AES-GCM', length: 192 }, true, [
        'encrypt',
      ]);
    }
  });

  test.for([16, 24, 32])('AES with a key of %i bytes', async (size) => {
    const algorithms = [
      { name: 'AES-CBC', iv: bytes(16) },
      { name: 'AES-CTR', counter: bytes(16), length: 64 },
      { name: 'AES-CTR', counter: { $: Array(16).fill(255) }, length: 3 },
      { name: 'AES-GCM', iv: bytes(12) },
      { name: 'AES-GCM', iv: bytes(12), additionalData: bytes(21), tagLength: 96 },
      { name: 'AES-GCM', iv: bytes(37), additionalData: bytes(16), tagLength: 32 },
    ];
    for (const algorithm of algorithms) {
      const key = secret(algorithm.name, size, 'encrypt decrypt');
      const sealed = await alike('encrypt', algorithm, key, DATA);
      expect(await ours('decrypt', algorithm, key, sealed)).toEqual(DATA);
      if (algorithm.name !== 'AES-GCM') continue;
      for (const at of [0, sealed.$.length - 1]) {
        const damaged = { $: sealed.$.with(at, sealed.$[at] ^ 1) };
        expect(await ours('decrypt', algorithm, key, damaged)).toBe('OperationError');
      }
    }
    // Node's `subtle` takes no IV this short.
    const [key, iv, data] = [bytes(size, 2), bytes(1), DATA].map(({ $ }) => Buffer.from($));
    const cipher: any = createCipheriv(`aes-${size * 8}-gcm`, key!, iv!);
    const expected = [...cipher.update(data), ...cipher.final(), ...cipher.getAuthTag()];
    const short = { name: 'AES-GCM', iv: bytes(1) };
    const sealed = await ours('encrypt', short, secret('AES-GCM', size, 'encrypt'), DATA);
    expect(sealed.$).toEqual(expected);

    const wrapper = secret('AES-KW', size, 'wrapKey unwrapKey');
    const inner = secret('AES-CBC', 32, 'decrypt');
    await alike('wrapKey', 'raw', inner, wrapper, 'AES-KW');
    const wrapped = await ours('wrapKey', 'jwk', inner, wrapper, 'AES-KW');
    await alike('unwrapKey', 'jwk', wrapped, wrapper, 'AES-KW', 'AES-CBC', true, ['decrypt']);
  });

  /** Makes a pair here, and checks each of its formats. */
  async function generate(algorithm: any, usages: string[]) {
    const jwks = await ours('generateKey', algorithm, true, usages);
    for (const jwk of jwks) {
      const formats = jwk.d ? ['pkcs8'] : jwk.n ? ['spki'] : ['spki', 'raw'];
      for (const format of formats) {
        const encoded = await alike('exportKey', format, fromJwk(jwk, algorithm));
        expect(await ours('importKey', format, encoded, algorithm, true, jwk.key_ops)).toEqual(jwk);
        const cut = { $: encoded.$.slice(0, -1) };
        expect(await ours('importKey', format, cut, algorithm, true, jwk.key_ops)).toBe(
          'DataError',
        );
      }
    }
    return jwks.map((jwk: object) => fromJwk(jwk, algorithm));
  }

  test.for(SIGNERS)('$name $namedCurve signs and verifies', async (algorithm) => {
    const [mine, open] = await generate(algorithm, ['sign', 'verify']);
    for (const [signer, verifier] of [
      [ours, theirs],
      [theirs, ours],
    ] as const) {
      const signature = await signer('sign', algorithm, mine, DATA);
      expect(await verifier('verify', algorithm, open, signature, DATA)).toBe(true);
      expect(await ours('verify', algorithm, open, signature, bytes(100, 2))).toBe(false);
    }
    expect(await ours('verify', algorithm, open, bytes(5), DATA)).toBe(false);
  });

  test('RSA-OAEP, also with a key that leaves out its primes', async () => {
    const algorithm = { name: 'RSA-OAEP', hash: 'SHA-256', label: { $: [255, 0] }, ...RSA };
    const [mine, open] = await generate(algorithm, ['encrypt', 'decrypt']);
    const message = bytes(62);
    const sealed = await ours('encrypt', algorithm, open, message);
    expect(await alike('decrypt', algorithm, mine, sealed)).toEqual(message);
    const { kty, n, e, d, key_ops } = mine.key[1];
    const bare = fromJwk({ kty, n, e, d, key_ops }, algorithm);
    expect(await ours('decrypt', algorithm, bare, sealed)).toEqual(message);
    expect(await ours('decrypt', 'RSA-OAEP', mine, sealed)).toBe('OperationError');
    expect(await ours('encrypt', algorithm, open, bytes(63))).toBe('OperationError');
  });

  test.for([...CURVES, 'X25519'])('%s agrees on a secret', async (curve) => {
    const algorithm = curve === 'X25519' ? { name: curve } : { name: 'ECDH', namedCurve: curve };
    const [mine] = await generate(algorithm, ['deriveBits']);
    const [, other] = await theirs('generateKey', algorithm, true, ['deriveBits']);
    await alike('deriveBits', { ...algorithm, public: fromJwk(other, algorithm) }, mine, null);
  });

  test('misuse has the names that the standard gives it', async () => {
    const hidden = { key: ['raw', bytes(16), 'AES-CBC', false, ['encrypt']] };
    const cbc = { name: 'AES-CBC', iv: bytes(16) };
    const counter = { name: 'AES-CTR', counter: bytes(16), length: 2 };
    const huge = { ...SIGNERS[0], modulusLength: 1e9 };
    const cases: [string, string, ...unknown[]][] = [
      ['NotSupportedError', 'digest', 'MD5', DATA],
      ['TypeError', 'digest', 'SHA-1', 'text'],
      ['TypeError', 'encrypt', 'AES-CBC', hidden, DATA],
      ['InvalidAccessError', 'decrypt', cbc, hidden, DATA],
      ['InvalidAccessError', 'encrypt', { ...cbc, name: 'AES-GCM' }, hidden, DATA],
      ['InvalidAccessError', 'exportKey', 'raw', hidden],
      ['InvalidAccessError', 'wrapKey', 'raw', hidden, secret('AES-KW', 16, 'wrapKey'), 'AES-KW'],
      ['OperationError', 'encrypt', { ...cbc, iv: bytes(15) }, hidden, DATA],
      ['OperationError', 'encrypt', counter, secret('AES-CTR', 16, 'encrypt'), DATA],
      ['OperationError', 'generateKey', huge, true, ['sign']],
      ['SyntaxError', 'generateKey', 'Ed25519', true, ['verify']],
      ['SyntaxError', 'importKey', 'raw', bytes(16), 'AES-CBC', true, ['sign']],
      ['DataError', 'importKey', 'raw', bytes(17), 'AES-CBC', true, ['encrypt']],
    ];
    for (const [name, method, ...args] of cases) expect(await ours(method, ...args)).toBe(name);
  });

  test('a key goes to a worker and back, and stays unextractable', async () => {
    const found = await (
      await page
    ).run(async () => {
      const pair: any = await crypto.subtle.generateKey('Ed25519', false, ['sign', 'verify']);
      const worker = new Worker('worker.js');
      worker.postMessage(pair.privateKey);
      const { data } = await new Promise<any>((resolve) => (worker.onmessage = resolve));
      const [key, extractable, signature] = data;
      return [
        [key instanceof CryptoKey, extractable, Reflect.ownKeys(key)],
        await crypto.subtle.verify('Ed25519', pair.publicKey, signature, new Uint8Array(1)),
      ];
    });
    expect(found).toEqual([[true, false, []], true]);
  });

  test('many large inputs at once are each taken as they were at the call', async () => {
    const found = await (
      await page
    ).run(async () => {
      const data = new Uint8Array(300_000);
      const all = Array.from({ length: 12 }, (_, at) =>
        crypto.subtle.digest('SHA-1', data.fill(at)),
      );
      return (await Promise.all(all)).map((digest) => [...new Uint8Array(digest)]);
    });
    const digests = Array.from({ length: 12 }, (_, at) =>
      webcrypto.subtle.digest('SHA-1', new Uint8Array(300_000).fill(at)),
    );
    expect(found).toEqual((await Promise.all(digests)).map((it) => [...new Uint8Array(it)]));
  });
});
