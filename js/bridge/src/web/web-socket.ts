// `WebSocket`. The engine speaks the protocol, on a thread of its own.
import { debugHooks } from '../base/debug-hooks.ts';
import { DOMException } from '../base/exception.ts';
import { platform } from '../base/platform.ts';
import { constants } from '../base/webidl.ts';
import { takeFields } from '../base/events/define-event.ts';
import { fire, fromEventLoop } from '../base/events/dispatch.ts';
import { EventTarget } from '../base/events/event-target.ts';
import { Event, type EventInit } from '../base/events/event.ts';
import { defineHandlers } from '../base/events/handlers.ts';
import { host, settings } from '../host/host.ts';
import { Network, type SocketEvent } from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';
import { queueTask } from '../base/loop/tasks.ts';
import { beginWork } from '../base/loop/work.ts';
import { Blob } from './blob.ts';
import { bytesOf, decodeText, encodeText, isBufferSource } from './encoding.ts';
import { TOKEN } from './fetch/headers.ts';
import { MessageEvent } from './messaging/message-event.ts';
import { APP_ORIGIN, parseAddress, resolveAddress } from './url.ts';

const [CONNECTING, OPEN, CLOSING, CLOSED] = [0, 1, 2, 3];
const [NORMAL, ABNORMAL] = [1000, 1006];
const MAX_REASON_BYTES = 123;

export class CloseEvent extends Event {
  constructor(
    type: string,
    init?: EventInit & { wasClean?: boolean; code?: number; reason?: string },
  ) {
    super(type, init);
    takeFields(this, init, { wasClean: false, code: 0, reason: '' });
  }
}

const listeners = new Map<number, (event: SocketEvent) => void>();
let lastId = 0;

function socketAddress(address: unknown): string {
  const url = resolveAddress(address)?.href.replace(/^http/, 'ws');
  if (url && /^wss?:[^#]*$/.test(url)) return url;
  throw new DOMException(`'${address}' is not a WebSocket's address.`, 'SyntaxError');
}

/** Under `rvst dev`, Vite's proxy takes the sockets to the app's own origin. */
function routed(url: string): string {
  const [relay, own] = [host.devServer?.socketRelay, `${APP_ORIGIN.replace('http', 'ws')}/`];
  return relay && url.startsWith(own) ? `${relay}/${url.slice(own.length)}` : url;
}

export class WebSocket extends EventTarget {
  readonly url: string;
  readonly extensions = '';
  readonly #id = ++lastId;
  readonly #endWork: () => void;
  #state = CONNECTING;
  #protocol = '';
  #buffered = 0;
  #binaryType = 'blob';

  constructor(address: unknown, offered: string | Iterable<string> = []) {
    super();
    this.url = socketAddress(address);
    const protocols =
      typeof offered === 'object' ? Array.from(offered ?? [], String) : [`${offered}`];
    if (!protocols.every((each, at) => TOKEN.test(each) && protocols.indexOf(each) === at)) {
      throw new DOMException('Each protocol must be a token, and be named once.', 'SyntaxError');
    }
    this.#endWork = beginWork();
    debugHooks.socketCreated?.(this.#id, this.url);
    listeners.set(this.#id, (event) => fromEventLoop(() => this.#receive(event)));
    try {
      call(Network.openSocket, this.#id, routed(this.url), protocols);
    } catch (error) {
      this.#failSoon((error as Error).message);
    }
  }

  get readyState(): number {
    return this.#state;
  }

  get protocol(): string {
    return this.#protocol;
  }

  get bufferedAmount(): number {
    return this.#buffered;
  }

  get binaryType(): string {
    return this.#binaryType;
  }

  set binaryType(type: string) {
    if (type === 'blob' || type === 'arraybuffer') this.#binaryType = type;
  }

  send(data: unknown): void {
    if (this.#state === CONNECTING) {
      throw new DOMException('The socket is still connecting.', 'InvalidStateError');
    }
    const isText = !(data instanceof Blob) && !isBufferSource(data);
    const bytes =
      data instanceof Blob
        ? data.$_bytes
        : isBufferSource(data)
          ? bytesOf(data)
          : encodeText(`${data}`);
    this.#buffered += bytes.length;
    if (this.#state !== OPEN) return;
    debugHooks.socketMessage?.(this.#id, isText ? decodeText(bytes) : bytes, true);
    call(Network.send, this.#id, isText, bytes);
  }

  close(code?: number, reason = ''): void {
    if (code !== undefined && +code !== NORMAL && !(+code >= 3000 && +code <= 4999)) {
      throw new DOMException('The code must be 1000, or from 3000 to 4999.', 'InvalidAccessError');
    }
    if (encodeText(`${reason}`).length > MAX_REASON_BYTES) {
      throw new DOMException(`The reason is over ${MAX_REASON_BYTES} bytes.`, 'SyntaxError');
    }
    if (this.#state >= CLOSING) return;
    const wasOpen = this.#state === OPEN;
    this.#state = CLOSING;
    if (!wasOpen) return this.#failSoon('it was closed before it had opened');
    const status = code === undefined ? (reason ? NORMAL : null) : Math.floor(code);
    call(Network.closeSocket, this.#id, status, `${reason}`);
  }

  #failSoon(error: string): void {
    const listener = listeners.get(this.#id);
    listeners.delete(this.#id);
    queueTask(() => listener?.({ type: 'error', data: error }));
  }

  #receive(event: SocketEvent): void {
    this.#endWork();
    debugHooks.socketEvent?.(this.#id, event);
    if (event.type === 'sent') this.#buffered -= event.data;
    else if (event.type === 'closed') this.#end(...event.data);
    else if (event.type === 'error') this.#end(ABNORMAL, '', event.data);
    else if (event.type === 'opened') {
      [this.#state, this.#protocol] = [OPEN, event.data];
      fire(this, 'open');
    } else {
      const data = event.type === 'text' ? event.data : this.#takeBinary();
      const { origin } = parseAddress(this.url)!;
      if (this.#state === OPEN) fire(this, new MessageEvent('message', { data, origin }));
    }
  }

  #takeBinary(): Blob | ArrayBuffer {
    const bytes = call(Network.takeMessage, this.#id);
    debugHooks.socketMessage?.(this.#id, bytes, false);
    return this.#binaryType === 'blob' ? new Blob([bytes]) : new Uint8Array(bytes).buffer;
  }

  #end(code: number, reason: string, error?: string): void {
    this.#state = CLOSED;
    listeners.delete(this.#id);
    if (settings.engine !== 'sandbox') call(Network.dropSocket, this.#id);
    if (error) {
      platform.console.warn(`The WebSocket to ${this.url} failed: ${error}`);
      fire(this, 'error');
    }
    fire(this, new CloseEvent('close', { wasClean: !error, code, reason }));
  }
}

constants(WebSocket, { CONNECTING, OPEN, CLOSING, CLOSED });
defineHandlers(WebSocket.prototype, 'open message error close');
onMessage('socket', ([id, event]) => listeners.get(id)?.(event));
