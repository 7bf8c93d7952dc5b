// `crypto.getRandomValues` and `crypto.randomUUID`.
import { DOMException } from '../base/exception.ts';
import { defineGlobal } from '../base/webidl.ts';
import { settings } from '../host/host.ts';
import { Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { seededWord } from './determinism.ts';
import { bytesOf } from './encoding.ts';

const MOST_BYTES = 65536;

function getRandomValues<T extends ArrayBufferView>(array: T): T {
  if (!/^(Big)?(Int|Uint)/.test(array?.constructor?.name) && !(array instanceof Uint8Array)) {
    throw new DOMException('An array of integers is needed.', 'TypeMismatchError');
  }
  const bytes = bytesOf(array);
  if (bytes.length > MOST_BYTES) {
    throw new DOMException(`At most ${MOST_BYTES} bytes can be filled.`, 'QuotaExceededError');
  }
  for (let at = 0; at < bytes.length; at += MOST_BYTES / 2) {
    const length = Math.min(MOST_BYTES / 2, bytes.length - at);
    bytes.set(call(Runtime.randomBytes, length), at);
  }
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

export function installCrypto(): void {
  defineGlobal('crypto', { getRandomValues, randomUUID });
}
