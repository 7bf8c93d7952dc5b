// `MessageChannel`, `BroadcastChannel` and `postMessage`, all within the one page.
import { DOMException } from '../base/exception.ts';
import { fire, fromEventLoop } from '../base/events/dispatch.ts';
import { EventTarget, windowTarget } from '../base/events/event-target.ts';
import { Event, type EventInit } from '../base/events/event.ts';
import { defineHandlers } from '../base/events/handlers.ts';
import { settings } from '../host/host.ts';
import { queueTask } from '../base/loop/tasks.ts';
import { structuredClone } from './clone.ts';
import { parseAddress } from './url.ts';

interface MessageInit extends EventInit {
  data?: unknown;
  origin?: string;
  lastEventId?: string;
  source?: unknown;
  ports?: MessagePort[];
}
type Transfer = unknown[] | { transfer?: unknown[] };

export class MessageEvent extends Event {
  declare readonly data: unknown;

  constructor(type: string, init: MessageInit = {}) {
    super(type, init);
    const { data = null, origin = '', lastEventId = '', source = null, ports = [] } = init;
    Object.assign(this, { data, origin, lastEventId, source, ports });
  }
}

function pack(message: unknown, options: Transfer = []): MessageInit {
  const transfer = Array.isArray(options) ? options : (options.transfer ?? []);
  const ports = transfer.filter((each) => each instanceof MessagePort);
  return { data: structuredClone(message, { transfer }), ports };
}

function deliver(target: EventTarget, message: MessageInit): void {
  queueTask(() => fromEventLoop(() => fire(target, new MessageEvent('message', message))));
}

export class MessagePort extends EventTarget {
  $_other?: MessagePort;
  /** Messages wait here until the port is started. */
  #waiting?: MessageInit[] = [];

  static {
    defineHandlers(this.prototype, 'message messageerror');
    const { get, set } = Object.getOwnPropertyDescriptor(this.prototype, 'onmessage')!;
    Object.defineProperty(this.prototype, 'onmessage', {
      get,
      set(this: MessagePort, handler: unknown) {
        set!.call(this, handler);
        this.start();
      },
    });
  }

  postMessage(message: unknown, options?: Transfer): void {
    const [packed, other] = [pack(message, options), this.$_other];
    if (other && !other.#waiting?.push(packed)) deliver(other, packed);
  }

  start(): void {
    for (const message of this.#waiting ?? []) deliver(this, message);
    this.#waiting = undefined;
  }

  close(): void {
    if (this.$_other) this.$_other = this.$_other.$_other = undefined;
  }
}

export class MessageChannel {
  readonly port1 = new MessagePort();
  readonly port2 = new MessagePort();

  constructor() {
    this.port1.$_other = this.port2;
    this.port2.$_other = this.port1;
  }
}

const openChannels = new Set<BroadcastChannel>();

export class BroadcastChannel extends EventTarget {
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = `${name}`;
    openChannels.add(this);
  }

  postMessage(message: unknown): void {
    if (!openChannels.has(this))
      throw new DOMException('The channel is closed.', 'InvalidStateError');
    for (const other of openChannels) {
      if (other !== this && other.name === this.name) deliver(other, pack(message));
    }
  }

  close(): void {
    openChannels.delete(this);
  }
}

type PostOptions = string | { targetOrigin?: string; transfer?: unknown[] };

export function postMessage(
  message: unknown,
  options: PostOptions = {},
  transfer?: unknown[],
): void {
  const given = typeof options === 'string' ? { targetOrigin: options, transfer } : options;
  const { origin } = parseAddress(settings.url)!;
  const wanted = given.targetOrigin ?? '/';
  if (wanted !== '*' && wanted !== '/' && parseAddress(wanted)?.origin !== origin) return;
  deliver(windowTarget, { ...pack(message, given), origin, source: globalThis });
}

defineHandlers(BroadcastChannel.prototype, 'message messageerror');
