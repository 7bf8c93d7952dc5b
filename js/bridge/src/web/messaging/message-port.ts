// `MessageChannel`: https://html.spec.whatwg.org/multipage/web-messaging.html#channel-messaging
//
// Schedulers use a channel as a quick timer, so a pair stays in script until an end is transferred.
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { Ports } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { deliver, leavePort, listen, peerOf, post } from './queues.ts';
import { serialize, transferList, type TransferOptions } from './serialize.ts';
import type { Serialized } from './serialized.ts';

export class MessagePort extends EventTarget {
  $_isDetached = false;
  /** The other end, while the pair is in script. */
  $_peer?: MessagePort;
  /** Its number, once the pair is in the runtime. */
  $_id?: number;
  #waiting: Serialized[] = [];
  #isStarted = false;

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

  postMessage(data: unknown, options?: TransferOptions): void {
    const transfer = transferList(options);
    if (transfer.includes(this)) {
      throw new DOMException('A port cannot be sent through itself.', 'DataCloneError');
    }
    const message = serialize(data, transfer);
    if (this.$_id !== undefined) return post({ port: peerOf(this.$_id) }, message);
    const peer = this.$_peer;
    if (!peer) return;
    peer.#waiting.push(message);
    if (peer.#isStarted) peer.#deliverLater();
  }

  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    this.#waiting.forEach(() => this.#deliverLater());
    this.#listen();
  }

  close(): void {
    if (this.$_id !== undefined) leavePort(this.$_id, 'close');
    if (this.$_peer) this.$_peer.$_peer = undefined;
    this.#detach();
  }

  /** Gives up this end with what waits for it, and returns the number under which it travels. */
  $_handOver(): number {
    const id = this.$_id ?? this.#moveToRuntime();
    leavePort(id, 'release');
    this.#detach();
    return id;
  }

  #moveToRuntime(): number {
    const [id, peer] = [call(Ports.createPair), this.$_peer];
    this.#become(id);
    if (peer) peer.#become(peerOf(id));
    else leavePort(peerOf(id), 'close');
    return id;
  }

  #become(id: number): void {
    [this.$_id, this.$_peer] = [id, undefined];
    for (const message of this.#waiting.splice(0)) post({ port: id }, message);
    if (this.#isStarted) this.#listen();
  }

  #listen(): void {
    if (this.$_id !== undefined) listen(this.$_id, (message) => deliver(this, message));
  }

  #deliverLater(): void {
    queueTask(() => {
      const message = this.#waiting.shift();
      if (message) deliver(this, message);
    });
  }

  #detach(): void {
    this.$_isDetached = true;
    this.$_id = this.$_peer = undefined;
    this.#waiting = [];
  }
}

/** The port that has arrived under this number. */
export function adoptPort(id: number): MessagePort {
  call(Ports.claim, id);
  return Object.assign(new MessagePort(), { $_id: id });
}

export class MessageChannel {
  readonly port1 = new MessagePort();
  readonly port2 = new MessagePort();

  constructor() {
    this.port1.$_peer = this.port2;
    this.port2.$_peer = this.port1;
  }
}
