// `XMLHttpRequest`, over `fetch`. Older libraries and file uploads still use it.
import { DOMException } from '../../base/exception.ts';
import { constants } from '../../base/webidl.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { Blob, ProgressEvent } from '../blob.ts';
import { decodeText, joinBytes } from '../encoding.ts';
import { readGlobal } from '../../base/globals.ts';
import { resolveAddress } from '../url.ts';
import { fetchAs, Headers, Request, type Response } from './fetch.ts';
import type { RequestInit } from './messages.ts';

const [UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE] = [0, 1, 2, 3, 4];

interface Aborter {
  signal: RequestInit['signal'];
  abort(): void;
}
interface Parser {
  parseFromString(text: string, type: string): unknown;
}
const make = <T>(name: string) => new (readGlobal<new () => T>(name))();

function report(target: EventTarget, types: string, loaded = 0, total = 0): void {
  for (const type of types.split(' '))
    fire(target, new ProgressEvent(type, { lengthComputable: total > 0, loaded, total }));
}

export class XMLHttpRequestEventTarget extends EventTarget {}
export class XMLHttpRequestUpload extends XMLHttpRequestEventTarget {}

export class XMLHttpRequest extends XMLHttpRequestEventTarget {
  readonly upload = new XMLHttpRequestUpload();
  responseType = '';
  timeout = 0;
  withCredentials = false;
  #state = UNSENT;
  #request = { method: '', url: '', headers: new Headers() };
  /** The transfer under way. What an earlier one still delivers is dropped. */
  #transfer?: Aborter;
  #deadline?: Task;
  #isUploading = false;
  #response?: Response;
  #chunks: Uint8Array[] = [];
  #object: unknown;
  #mimeType?: string;

  get readyState(): number {
    return this.#state;
  }

  get status(): number {
    return this.#response?.status ?? 0;
  }

  get statusText(): string {
    return this.#response?.statusText ?? '';
  }

  get responseURL(): string {
    return this.#response?.url ?? '';
  }

  get responseText(): string {
    this.#requireType('text');
    return this.#text();
  }

  get responseXML(): unknown {
    this.#requireType('document');
    return this.#whole('document');
  }

  get response(): unknown {
    const type = this.responseType || 'text';
    return type === 'text' ? this.#text() : this.#whole(type);
  }

  open(method: string, address: unknown, ...[isAsync = true, user, password]: unknown[]): void {
    const url = resolveAddress(address);
    if (!url) throw new DOMException(`'${address}' is not a valid URL.`, 'SyntaxError');
    if (!isAsync) throw new DOMException('A request cannot be synchronous.', 'NotSupportedError');
    this.#reset();
    this.#request = { method: `${method}`, url: url.href, headers: new Headers() };
    if (user) {
      const secret = readGlobal<(text: string) => string>('btoa')(`${user}:${password ?? ''}`);
      this.#request.headers.set('authorization', `Basic ${secret}`);
    }
    if (this.#state !== OPENED) this.#enter(OPENED);
  }

  setRequestHeader(name: string, value: string): void {
    this.#requireOpened();
    this.#request.headers.append(name, value);
  }

  overrideMimeType(type: string): void {
    this.#mimeType = `${type}`;
  }

  getResponseHeader(name: string): string | null {
    return this.#response?.headers.get(name) ?? null;
  }

  getAllResponseHeaders(): string {
    const headers = [...(this.#response?.headers ?? [])];
    return headers.map(([name, value]) => `${name}: ${value}\r\n`).join('');
  }

  send(body: unknown = null): void {
    this.#requireOpened();
    const { method, url, headers } = this.#request;
    if (/^(GET|HEAD)$/i.test(method)) body = null;
    const transfer = make<Aborter>('AbortController');
    const request = new Request(url, {
      method,
      headers,
      body,
      signal: transfer.signal,
      $_mayHaveCredentials: true,
    });
    const size = request.$_content instanceof Uint8Array ? request.$_content.length : 0;
    [this.#transfer, this.#isUploading] = [transfer, body !== null];
    if (this.timeout > 0) {
      this.#deadline = queueTask(() => fromEventLoop(() => this.#fail('timeout')), this.timeout);
    }
    report(this, 'loadstart');
    if (this.#isUploading) report(this.upload, 'loadstart', 0, size);
    void this.#exchange(transfer, request, size);
  }

  abort(): void {
    if (this.#transfer) this.#fail('abort');
    if (this.#state !== DONE) return;
    this.#reset();
    this.#state = UNSENT;
  }

  async #exchange(transfer: Aborter, request: Request, size: number): Promise<void> {
    const step = (work: () => void) =>
      queueTask(() => this.#transfer === transfer && fromEventLoop(work));
    try {
      const response = await fetchAs('XHR', request);
      // The length of a compressed body is not that of what is read.
      const isCoded = response.headers.has('content-encoding');
      const total = isCoded ? 0 : Number(response.headers.get('content-length'));
      let loaded = 0;
      step(() => {
        if (!this.#isUploading) return;
        this.#isUploading = false;
        report(this.upload, 'progress load loadend', size, size);
      });
      step(() => {
        this.#response = response;
        this.#enter(HEADERS_RECEIVED);
      });
      const reader = response.body?.getReader();
      for (let read; reader && !(read = await reader.read()).done;) {
        const chunk = read.value;
        step(() => {
          this.#chunks.push(chunk);
          this.#enter(LOADING);
        });
        step(() => report(this, 'progress', (loaded += chunk.length), total));
      }
      step(() => {
        this.#stop();
        this.#enter(DONE);
        report(this, 'load loadend', loaded, total);
      });
    } catch {
      step(() => this.#fail('error'));
    }
  }

  #fail(cause: string): void {
    const wasUploading = this.#isUploading;
    this.#reset();
    this.#enter(DONE);
    if (wasUploading) report(this.upload, `${cause} loadend`);
    report(this, `${cause} loadend`);
  }

  #stop(): void {
    if (this.#deadline) cancelTask(this.#deadline);
    this.#transfer = this.#deadline = undefined;
    this.#isUploading = false;
  }

  #reset(): void {
    this.#transfer?.abort();
    this.#stop();
    this.#response = this.#object = undefined;
    this.#chunks = [];
  }

  #enter(state: number): void {
    this.#state = state;
    fire(this, 'readystatechange');
  }

  #mediaType(): string {
    return this.#mimeType ?? this.getResponseHeader('content-type') ?? '';
  }

  #text(): string {
    const bytes = joinBytes(this.#chunks);
    try {
      return decodeText(bytes, /charset="?([^";\s]+)/i.exec(this.#mediaType())?.[1]);
    } catch {
      return decodeText(bytes);
    }
  }

  #whole(type: string): unknown {
    if (this.#state !== DONE || !this.#response) return null;
    return (this.#object ??= this.#convert(type));
  }

  #convert(type: string): unknown {
    if (type === 'arraybuffer') return joinBytes(this.#chunks).buffer;
    if (type === 'blob') return new Blob(this.#chunks, { type: this.#mediaType() });
    try {
      if (type === 'json') return JSON.parse(decodeText(joinBytes(this.#chunks)));
      const [essence = ''] = this.#mediaType().split(';');
      return make<Parser>('DOMParser').parseFromString(this.#text(), essence.trim() || 'text/xml');
    } catch {
      return null;
    }
  }

  #requireOpened(): void {
    if (this.#state === OPENED && !this.#transfer) return;
    throw new DOMException('The request must be open, and not yet sent.', 'InvalidStateError');
  }

  #requireType(type: string): void {
    if (this.responseType === '' || this.responseType === type) return;
    throw new DOMException(`responseType must be '' or '${type}'.`, 'InvalidStateError');
  }
}

constants(XMLHttpRequest, { UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE });
defineHandlers(XMLHttpRequest.prototype, 'readystatechange');
defineHandlers(
  XMLHttpRequestEventTarget.prototype,
  'loadstart progress load abort error timeout loadend',
);
