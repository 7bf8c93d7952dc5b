// `URL` on the engine's parser, and the addresses of blobs.
import { type Address, ADDRESS_PARTS } from './address.ts';
import { accessor, named } from '../base/webidl.ts';
import { settings } from '../host/host.ts';
import { Runtime, Url } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { Blob } from './blob.ts';
import { randomUUID } from './crypto.ts';
import { defineMethods, readGlobal, supply } from '../base/globals.ts';
import { parseQuery, URLSearchParams } from './search-params.ts';

export function parseAddress(input: unknown, base?: unknown): Address | null {
  return call(Url.parse, `${input}`, base === undefined ? null : `${base}`);
}

/** The app's own origin, which a worker made from a blob or from inline data has too. */
export const APP_ORIGIN = 'http://app.localhost';

let baseUrl = () => settings.url;

/** Says where relative addresses start from, which a document's `<base>` can change. */
export function setBaseUrl(read: () => string): void {
  baseUrl = read;
}

/** Parses an address that script gave to an API. */
export function resolveAddress(input: unknown): Address | null {
  return parseAddress(input, baseUrl());
}

function parseOrThrow(input: unknown, base?: unknown): Address {
  const parts = parseAddress(input, base);
  if (!parts) throw new TypeError(`Invalid URL: ${input}`);
  return parts;
}

class URL {
  #parts: Address;
  #params?: URLSearchParams;

  constructor(input: unknown, base?: unknown) {
    this.#parts = parseOrThrow(input, base);
  }

  static {
    for (const part of ADDRESS_PARTS) {
      accessor<URL, unknown>(
        URL.prototype,
        part,
        function () {
          return this.#parts[part];
        },
        function (value) {
          this.#take(call(Url.set, this.#parts.href, part, `${value}`));
        },
      );
    }
  }

  get href(): string {
    return this.#parts.href;
  }

  set href(value: string) {
    this.#take(parseOrThrow(value));
  }

  get origin(): string {
    return this.#parts.origin;
  }

  get searchParams(): URLSearchParams {
    if (!this.#params) {
      this.#params = new URLSearchParams(this.#parts.search);
      this.#params.$_changed = (value) => {
        this.#parts = call(Url.set, this.#parts.href, 'search', value);
      };
    }
    return this.#params;
  }

  toString(): string {
    return this.#parts.href;
  }

  toJSON(): string {
    return this.#parts.href;
  }

  #take(parts: Address): void {
    this.#parts = parts;
    if (this.#params) this.#params.$_pairs = parseQuery(parts.search);
  }
}

export function installUrl(): void {
  supply('URLSearchParams', () => named('URLSearchParams', URLSearchParams));
  supply('URL', () => named('URL', URL));
  const Url = readGlobal<typeof URL>('URL');
  defineMethods(Url, {
    canParse: (input: unknown, base?: unknown) => parseAddress(input, base) !== null,
    parse: (input: unknown, base?: unknown) => parseAddress(input, base) && new Url(input, base),
    createObjectURL(blob: Blob): string {
      if (!(blob instanceof Blob)) throw new TypeError('Only a Blob can be given an address.');
      const url = `blob:${APP_ORIGIN}/${randomUUID()}`;
      call(Runtime.register, url, blob.type, blob.$_bytes);
      return url;
    },
    revokeObjectURL: (url: string) => void call(Runtime.revoke, `${url}`),
  });
}
