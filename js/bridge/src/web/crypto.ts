// `crypto`: random values, and the way to `crypto.subtle`.
import { DOMException, QuotaExceededError } from '../base/exception.ts';
import { exposeLazily } from '../base/globals.ts';
import { illegalConstructor, lazyGlobal, named } from '../base/webidl.ts';
import { settings } from '../host/host.ts';
import { lazily } from '../host/parts.ts';
import { Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { seededWord } from './determinism.ts';
import { bytesOf } from './encoding.ts';

const subtlePart = lazily(() => import('./subtle/index.ts'));

const MOST_BYTES = 65536;

export function fillRandomly(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += MOST_BYTES / 2) {
    const length = Math.min(MOST_BYTES / 2, bytes.length - at);
    bytes.set(call(Runtime.randomBytes, length), at);
  }
}

function getRandomValues<T extends ArrayBufferView>(array: T): T {
  const bytes = bytesOf(array);
  if (!/^(Big)?(Int|Uint)/.test(Reflect.get(array, Symbol.toStringTag) as string)) {
    throw new DOMException('An array of integers is needed.', 'TypeMismatchError');
  }
  if (bytes.length > MOST_BYTES) {
    throw new QuotaExceededError(`At most ${MOST_BYTES} bytes can be filled.`);
  }
  fillRandomly(bytes);
  return array;
}

/** Under the virtual clock ids repeat from run to run, since they end up in snapshots. */
export function randomUUID(): string {
  const bytes = new Uint8Array(16);
  if (settings.clock === 'virtual') bytes.forEach((_, at) => (bytes[at] = seededWord()));
  else getRandomValues(bytes);
  bytes[6] = (bytes[6]! & 0x0f) | 0x40;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

class Crypto {
  constructor() {
    illegalConstructor();
  }

  get subtle(): object {
    return subtlePart().subtle;
  }

  getRandomValues<T extends ArrayBufferView>(array: T): T {
    return getRandomValues(array);
  }

  randomUUID(): string {
    return randomUUID();
  }
}

export function installCrypto(): void {
  lazyGlobal('Crypto', () => named('Crypto', Crypto));
  lazyGlobal('crypto', () => Object.create(named('Crypto', Crypto).prototype));
  exposeLazily(subtlePart, 'CryptoKey SubtleCrypto');
}
