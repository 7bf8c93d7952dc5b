// Text and Base64 to and from bytes, done by the engine for script engines that cannot.
import { DOMException } from '../base/exception.ts';
import { defineGlobal, lazyGlobal, named } from '../base/webidl.ts';
import { Encoding } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { supply } from '../base/globals.ts';

export type Bytes = Uint8Array<ArrayBuffer>;
export type BufferSource = ArrayBuffer | ArrayBufferView;

const MARKS: [name: string, ...bytes: number[]][] = [
  ['utf-8', 0xef, 0xbb, 0xbf],
  ['utf-16le', 0xff, 0xfe],
  ['utf-16be', 0xfe, 0xff],
];

export function isBufferSource(value: unknown): value is BufferSource {
  return value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

/** A view of the same memory. */
export function bytesOf(source: BufferSource): Bytes {
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (!ArrayBuffer.isView(source))
    throw new TypeError('An ArrayBuffer or a view of one is needed.');
  return new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength);
}

/** https://webidl.spec.whatwg.org/#dfn-get-buffer-source-copy */
export function copyBytes(source: unknown): Bytes {
  // A buffer that is detached has no length, and can have no view.
  const isEmpty =
    isBufferSource(source) && !('buffer' in source ? source.buffer : source).byteLength;
  return isEmpty ? new Uint8Array() : bytesOf(source as BufferSource).slice();
}

export function joinBytes(parts: Uint8Array[]): Bytes {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function encodeText(text: string): Bytes {
  return call(Encoding.encode, text);
}

export function decodeText(bytes: Uint8Array, label = 'utf-8'): string {
  return new TextDecoder(label).decode(bytes);
}

/** As UTF-8, in which a byte-order mark is a character like any other. */
export function decodeVerbatim(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}

/** The `charset` parameter of a media type. */
export const charsetOf = (type: string) => /charset\s*=\s*["']?([^\s"';]+)/i.exec(type)?.[1];

/** That of the byte-order mark, else of the first label that names one, else UTF-8. */
export function chooseEncoding(bytes: Uint8Array, ...labels: (string | undefined)[]): string {
  const marked = MARKS.find(([, ...mark]) => mark.every((byte, at) => bytes[at] === byte));
  const names = labels.map((label) => label && call(Encoding.name, `${label}`));
  return marked?.[0] ?? names.find(Boolean) ?? 'utf-8';
}

export function toBase64(bytes: Uint8Array): string {
  return call(Encoding.toBase64, bytes);
}

class TextEncoder {
  get encoding(): string {
    return 'utf-8';
  }

  encode(text = ''): Bytes {
    return encodeText(`${text}`);
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    const bytes = this.encode(text);
    let written = Math.min(bytes.length, target.length);
    while (written < bytes.length && (bytes[written]! & 0xc0) === 0x80) written--;
    const fitting = bytes.subarray(0, written);
    target.set(fitting);
    return { read: decodeVerbatim(fitting).length, written };
  }
}

let decoders = 0;
/** The script engine's own class, which is quicker for UTF-8. Node's reads other encodings wrongly. */
let OwnDecoder: typeof TextDecoder | undefined;

class TextDecoder {
  readonly #encoding: string;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  readonly #id = ++decoders;
  readonly #own?: TextDecoder;

  constructor(label = 'utf-8', options?: { fatal?: boolean; ignoreBOM?: boolean }) {
    const name = label === 'utf-8' ? label : call(Encoding.name, `${label}`);
    if (!name) throw new RangeError(`The encoding "${label}" is not supported.`);
    this.#encoding = name;
    this.#fatal = !!options?.fatal;
    this.#ignoreBOM = !!options?.ignoreBOM;
    if (name === 'utf-8' && OwnDecoder)
      this.#own = new OwnDecoder(name, { fatal: this.#fatal, ignoreBOM: this.#ignoreBOM });
  }

  get encoding(): string {
    return this.#encoding;
  }

  get fatal(): boolean {
    return this.#fatal;
  }

  get ignoreBOM(): boolean {
    return this.#ignoreBOM;
  }

  decode(source?: BufferSource, options?: { stream?: boolean }): string {
    if (this.#own) return this.#own.decode(source, options);
    const { encoding: label, fatal, ignoreBOM: ignoreBom } = this;
    const request = { label, fatal, ignoreBom, stream: !!options?.stream };
    const text = call(
      Encoding.decode,
      this.#id,
      request,
      source === undefined ? source : bytesOf(source),
    );
    if (text === null) throw new TypeError(`The data is not valid ${label}.`);
    return text;
  }
}

function btoa(value: unknown): string {
  const text = `${value}`;
  if (/[^\0-\xff]/.test(text)) {
    throw new DOMException('The text has characters outside Latin-1.', 'InvalidCharacterError');
  }
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return toBase64(bytes);
}

function atob(value: unknown): string {
  const text = call(Encoding.fromBase64, `${value}`);
  if (text === null) throw new DOMException('The text is not Base64.', 'InvalidCharacterError');
  return text;
}

export function installEncoding(): void {
  supply('TextEncoder', () => named('TextEncoder', TextEncoder));
  const own = Object.getOwnPropertyDescriptor(globalThis, 'TextDecoder');
  lazyGlobal('TextDecoder', () => {
    OwnDecoder = (own?.value ?? own?.get?.call(globalThis)) as typeof OwnDecoder;
    return named('TextDecoder', TextDecoder);
  });
  defineGlobal('btoa', btoa);
  defineGlobal('atob', atob);
}
