// One HTTP exchange, carried out by the engine on a thread of its own.
import type { ReadableStreamDefaultReader } from 'web-streams-polyfill';
import { type HttpEvent, type HttpHead, Network } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { beginWork } from '../../base/loop/work.ts';
import type { AbortSignal } from '../abort.ts';
import { type ByteStream, makeStream } from '../streams.ts';
import type { Content } from './body.ts';
import type { Headers } from './headers.ts';
import { BODILESS_STATUSES, Response } from './messages.ts';

export interface Exchange {
  url: string;
  method: string;
  headers: Headers;
  body: Content;
  signal: AbortSignal;
  cookies: boolean;
}

const transfers = new Map<number, Transfer>();
let lastId = 0;
/** A body that nothing can read any more would hold its thread and its connection for good. */
const unread = new FinalizationRegistry<Transfer>((transfer) => transfer.close());

class Transfer {
  readonly #id = ++lastId;
  readonly #endWork = beginWork();
  readonly #upload?: ReadableStreamDefaultReader<Uint8Array>;
  /** How many chunks wait in the engine. It stops reading when they are too many. */
  #waiting = 0;
  /** The last chunks, taken as the transfer ends so that an unread body is only garbage. */
  #rest?: Uint8Array[];
  #failure?: { reason: unknown };
  #notify?: () => void;
  readonly #onAbort = () => this.#fail(this.exchange.signal.reason);

  constructor(
    private readonly exchange: Exchange,
    /** Dropped once it is used, since it keeps the response alive. */
    private outcome?: { resolve(response: Response): void; reject(reason: unknown): void },
  ) {
    const { url, method, headers, body, signal, cookies } = exchange;
    const bytes = body instanceof Uint8Array ? body : undefined;
    this.#upload = body && !bytes ? (body as ByteStream).getReader() : undefined;
    const streams = !!this.#upload;
    const request = { id: this.#id, url, method, headers: [...headers], streams, cookies };
    try {
      call(Network.fetch, request, bytes);
    } catch (cause) {
      this.#endWork();
      throw new TypeError(`Failed to fetch ${url}: ${(cause as Error).message}`, { cause });
    }
    transfers.set(this.#id, this);
    signal.addEventListener('abort', this.#onAbort);
  }

  receive(event: HttpEvent): void {
    if (event.type === 'error')
      this.#fail(new TypeError(`Failed to fetch ${this.exchange.url}: ${event.data}`));
    if (event.type === 'hungry') this.#feed().catch((reason: unknown) => this.#fail(reason));
    if (event.type === 'head') this.#answer(event.data);
    if (event.type === 'chunk') this.#waiting++;
    if (event.type === 'done') {
      this.#rest = Array.from({ length: this.#waiting }, () => this.#take());
      this.close();
    }
    this.#notify?.();
  }

  async #feed(): Promise<void> {
    let step;
    while (!(step = await this.#upload!.read()).done) {
      if (!(step.value instanceof Uint8Array))
        throw new TypeError('A body must be a stream of bytes.');
      if (step.value.length > 0) break;
    }
    call(Network.upload, this.#id, step.value);
  }

  #answer({ status, statusText, headers }: HttpHead): void {
    const isEmpty = this.exchange.method === 'HEAD' || BODILESS_STATUSES.includes(status);
    const body = makeStream({
      pull: async (controller) => {
        const chunk = await this.#next();
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      },
      cancel: () => this.close(),
    });
    const response = new Response(isEmpty ? null : body, { headers });
    // A stream of events has no end for a virtual clock to wait for.
    if (/^text\/event-stream/i.test(response.headers.get('content-type') ?? '')) this.#endWork();
    unread.register(body, this);
    this.outcome!.resolve(Object.assign(response, { status, statusText, type: 'basic' }));
    this.outcome = undefined;
  }

  async #next(): Promise<Uint8Array | undefined> {
    while (!this.#waiting && !this.#rest && !this.#failure) {
      await new Promise<void>((resolve) => (this.#notify = resolve));
    }
    this.exchange.signal.throwIfAborted();
    if (this.#rest?.length) return this.#rest.shift();
    if (this.#failure) throw this.#failure.reason;
    return this.#waiting ? this.#take() : undefined;
  }

  #take(): Uint8Array {
    this.#waiting--;
    return call(Network.takeChunk, this.#id);
  }

  #fail(reason: unknown): void {
    // What came before the failure is still the reader's.
    this.#rest ??= Array.from({ length: this.#waiting }, () => this.#take());
    this.#failure = { reason };
    this.close();
    this.#upload?.cancel(reason).catch(() => {});
    this.#notify?.();
    this.outcome?.reject(reason);
  }

  close(): void {
    this.#endWork();
    transfers.delete(this.#id);
    this.exchange.signal.removeEventListener('abort', this.#onAbort);
    call(Network.close, this.#id);
  }
}

/** Resolves once the head of the response has come. */
export function transfer(exchange: Exchange): Promise<Response> {
  exchange.signal.throwIfAborted();
  return new Promise((resolve, reject) => void new Transfer(exchange, { resolve, reject }));
}

onMessage('http', ([id, event]) => transfers.get(id)?.receive(event));
