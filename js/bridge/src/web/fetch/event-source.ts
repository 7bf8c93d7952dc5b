// `EventSource`: a server's stream of events, which reconnects when it breaks.
import { createParser } from 'eventsource-parser';
import { DOMException } from '../../base/exception.ts';
import { constants } from '../../base/webidl.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import type { Event } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { encodeText } from '../encoding.ts';
import { readGlobal } from '../../base/globals.ts';
import { MessageEvent } from '../messaging/message-event.ts';
import { parseAddress, resolveAddress } from '../url.ts';
import { fetch, type Response } from './fetch.ts';
import type { RequestInit } from './messages.ts';

const [CONNECTING, OPEN, CLOSED] = [0, 1, 2];

interface Aborter {
  signal: RequestInit['signal'];
  abort(): void;
}
interface Decoder {
  decode(bytes: Uint8Array, options: { stream: boolean }): string;
}
const make = <T>(name: string) => new (readGlobal<new () => T>(name))();

export class EventSource extends EventTarget {
  readonly url: string;
  readonly withCredentials: boolean;
  #state = CONNECTING;
  #lastEventId = '';
  #retryDelay = 3000;
  #retry?: Task;
  readonly #aborter = make<Aborter>('AbortController');

  constructor(address: unknown, init?: { withCredentials?: boolean }) {
    super();
    const url = resolveAddress(address);
    if (!url) throw new DOMException(`'${address}' is not a valid URL.`, 'SyntaxError');
    this.url = url.href;
    this.withCredentials = !!init?.withCredentials;
    void this.#connect();
  }

  get readyState(): number {
    return this.#state;
  }

  close(): void {
    this.#state = CLOSED;
    if (this.#retry) cancelTask(this.#retry);
    this.#aborter.abort();
  }

  async #connect(): Promise<void> {
    const headers = [
      ['accept', 'text/event-stream'],
      ['cache-control', 'no-cache'],
    ];
    const id = Array.from(encodeText(this.#lastEventId), (byte) => String.fromCharCode(byte));
    if (id.length > 0) headers.push(['last-event-id', id.join('')]);
    try {
      const response = await fetch(this.url, {
        headers,
        signal: this.#aborter.signal,
        $_mayHaveCredentials: true,
      });
      const type = response.headers.get('content-type') ?? '';
      if (response.status !== 200 || !/^text\/event-stream\s*(;|$)/i.test(type)) {
        this.#aborter.abort();
        return this.#announce(CLOSED, 'error');
      }
      this.#announce(OPEN, 'open');
      await this.#read(response);
    } catch {
      // A broken connection is tried again, as one that has ended is.
    }
    this.#announce(CONNECTING, 'error');
    if (this.#state === CLOSED) return;
    this.#retry = queueTask(() => void this.#connect(), this.#retryDelay);
  }

  async #read(response: Response): Promise<void> {
    const { origin } = parseAddress(response.url)!;
    const parser = createParser({
      onRetry: (delay) => (this.#retryDelay = delay),
      onEvent: ({ event = 'message', data, id = this.#lastEventId }) => {
        this.#lastEventId = id;
        this.#announce(OPEN, new MessageEvent(event, { data, origin, lastEventId: id }));
      },
    });
    const [reader, decoder] = [response.body!.getReader(), make<Decoder>('TextDecoder')];
    for (let step; !(step = await reader.read()).done;) {
      parser.feed(decoder.decode(step.value, { stream: true }));
    }
  }

  #announce(state: number, event: Event | string): void {
    queueTask(() => {
      if (this.#state === CLOSED) return;
      this.#state = state;
      fromEventLoop(() => fire(this, event));
    });
  }
}

constants(EventSource, { CONNECTING, OPEN, CLOSED });
defineHandlers(EventSource.prototype, 'open message error');
