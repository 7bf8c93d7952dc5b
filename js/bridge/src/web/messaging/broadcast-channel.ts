// `BroadcastChannel`, which reaches every window and worker of the app.
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import { Ports } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { APP_ORIGIN } from '../url.ts';
import { deliver, leavePort, listen, post } from './queues.ts';
import { serialize } from './serialize.ts';

export class BroadcastChannel extends EventTarget {
  readonly name: string;
  #port?: number;

  constructor(name: string) {
    super();
    this.name = `${name}`;
    this.#port = call(Ports.subscribe, this.name);
    listen(this.#port, (message) => deliver(this, message, { origin: APP_ORIGIN }));
  }

  postMessage(data: unknown): void {
    if (this.#port === undefined) {
      throw new DOMException('The channel is closed.', 'InvalidStateError');
    }
    post({ othersThan: this.#port }, serialize(data));
  }

  close(): void {
    if (this.#port !== undefined) leavePort(this.#port, 'close');
    this.#port = undefined;
  }
}

defineHandlers(BroadcastChannel.prototype, 'message messageerror');
