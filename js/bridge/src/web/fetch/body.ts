// The body that requests and responses share.
import { Blob, File } from '../blob.ts';
import { randomUUID } from '../crypto.ts';
import {
  type Bytes,
  bytesOf,
  decodeText,
  decodeVerbatim,
  encodeText,
  isBufferSource,
} from '../encoding.ts';
import { readGlobal } from '../../base/globals.ts';
import { parseQuery } from '../search-params.ts';
import { type ByteStream, isDisturbed, readAll, streamOf } from '../streams.ts';
import type { Headers } from './headers.ts';

interface Form extends Iterable<[string, string | File]> {
  append(name: string, value: string | File): void;
}
export type Content = Bytes | ByteStream | null;

const isA = (value: unknown, name: string) => value instanceof readGlobal<new () => object>(name);

const withCrLf = (text: string) => text.replace(/\r\n?|\n/g, '\r\n');

function encodeMultipart(form: Form): [Bytes, string] {
  const boundary = `----RVSTFormBoundary${randomUUID()}`;
  const quote = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = [...form].flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(withCrLf(name))}`;
    if (typeof value === 'string') return [`${head}\r\n\r\n${withCrLf(value)}\r\n`];
    const type = value.type || 'application/octet-stream';
    return [
      `${head}; filename=${quote(value.name)}\r\nContent-Type: ${type}\r\n\r\n`,
      value,
      '\r\n',
    ];
  });
  const { $_bytes } = new Blob([...parts, `--${boundary}--\r\n`]);
  return [$_bytes, `multipart/form-data; boundary=${boundary}`];
}

/** The parameters of a part's `Content-Disposition`, whose values may go without quotes. */
function dispositionOf(head: string): Map<string, string> {
  const line = /^content-disposition:(.*)/im.exec(head)?.[1] ?? '';
  const found = [...line.matchAll(/;\s*([^\s;=]+)=(?:"([^"]*)"|([^\s;]*))/g)];
  return new Map(found.map(([, name, quoted, bare]) => [name!.toLowerCase(), quoted ?? bare!]));
}

function* decodeMultipart(bytes: Bytes, boundary: string): Generator<[string, string | File]> {
  // One character for each byte, so that places in the text are places in the bytes.
  const text = decodeText(bytes, 'latin1');
  const delimiter = `\r\n--${boundary}`;
  let at = text.indexOf(`--${boundary}`);
  if (!text.includes(`--${boundary}--`)) throw new TypeError('The form has no end.');
  for (let end; (end = text.indexOf(delimiter, at + 1)) >= 0; at = end) {
    const split = text.indexOf('\r\n\r\n', at);
    const head = decodeText(bytes.subarray(at, split));
    const disposition = dispositionOf(head);
    const [name, filename] = [disposition.get('name'), disposition.get('filename')];
    if (name === undefined) throw new TypeError('A part of the form has no name.');
    const type = /^content-type: *(.*)/im.exec(head)?.[1] ?? 'text/plain';
    const content = bytes.subarray(split + 4, end);
    yield [
      name,
      filename === undefined ? decodeVerbatim(content) : new File([content], filename, { type }),
    ];
  }
}

const isUnusable = (stream: ByteStream) => stream.locked || isDisturbed(stream);

/** The content for what an app gave as a body, and the media type that this implies. */
function extract(body: unknown): [Content, string?] {
  if (body === null || body === undefined) return [null];
  if (body instanceof Blob) return [body.$_bytes, body.type];
  if (isBufferSource(body)) return [bytesOf(body).slice()];
  if (typeof body === 'object') {
    if ('getReader' in body) {
      if (isUnusable(body as ByteStream)) throw new TypeError('The stream has already been read.');
      return [body as ByteStream];
    }
    if (isA(body, 'FormData')) return encodeMultipart(body as Form);
    if (isA(body, 'URLSearchParams')) {
      return [encodeText(`${body}`), 'application/x-www-form-urlencoded;charset=UTF-8'];
    }
  }
  return [encodeText(`${body}`), 'text/plain;charset=UTF-8'];
}

export class Body {
  readonly #headers: Headers;
  $_content: Content;
  #used = false;

  constructor(body: unknown, headers: Headers) {
    const [content, type] = extract(body);
    this.$_content = content;
    this.#headers = headers;
    if (type && !headers.has('content-type')) headers.set('content-type', type);
  }

  get headers(): Headers {
    return this.#headers;
  }

  get body(): ByteStream | null {
    if (!(this.$_content instanceof Uint8Array)) return this.$_content;
    this.$_content = streamOf(this.#used ? new Uint8Array() : this.$_content);
    if (this.#used) void this.$_content.getReader().read();
    return this.$_content;
  }

  get bodyUsed(): boolean {
    const content = this.$_content;
    return this.#used || (!!content && 'locked' in content && isDisturbed(content));
  }

  #checkUsable(): void {
    const content = this.$_content;
    if (this.#used || (content && 'locked' in content && isUnusable(content)))
      throw new TypeError('The body has already been read.');
  }

  async bytes(): Promise<Bytes> {
    const content = this.$_take();
    if (!content) return new Uint8Array();
    return content instanceof Uint8Array ? content.slice() : readAll(content);
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return (await this.bytes()).buffer;
  }

  async text(): Promise<string> {
    return decodeText(await this.bytes());
  }

  async json(): Promise<unknown> {
    return JSON.parse(await this.text());
  }

  async blob(): Promise<Blob> {
    return new Blob([await this.bytes()], { type: this.headers.get('content-type') ?? '' });
  }

  async formData(): Promise<Form> {
    const type = this.headers.get('content-type') ?? '';
    const boundary = /^multipart\/form-data.*boundary="?([^";]+)/i.exec(type)?.[1];
    const bytes = await this.bytes();
    if (!boundary && !/^application\/x-www-form-urlencoded/i.test(type)) {
      throw new TypeError('The body is not a form.');
    }
    const fields = boundary
      ? decodeMultipart(bytes, boundary)
      : parseQuery(`?${decodeVerbatim(bytes)}`);
    const form = new (readGlobal<new () => Form>('FormData'))();
    for (const [name, value] of fields) form.append(name, value);
    return form;
  }

  /** Uses the body up. */
  $_take(): Content {
    this.#checkUsable();
    this.#used = this.$_content !== null;
    return this.$_content;
  }

  /** The content once more, for a clone. */
  $_copy(): Content {
    this.#checkUsable();
    if (!this.$_content || this.$_content instanceof Uint8Array) return this.$_content;
    const [kept, given] = this.$_content.tee();
    this.$_content = kept;
    return given;
  }
}
