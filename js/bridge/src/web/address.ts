// Parses addresses with the platform's `URL`, for those who want no exception.
import type { UrlParts } from '../host/protocol/index.ts';

/** The parts of a `URL` that the DOM reads and writes. */
export type Address = UrlParts;

export const ADDRESS_PARTS = [
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

export function parseUrl(address: string, base?: string): Address | null {
  const { URL } = globalThis as unknown as { URL: new (address: string, base?: string) => Address };
  try {
    return new URL(address, base);
  } catch {
    return null;
  }
}
