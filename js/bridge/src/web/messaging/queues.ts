// The queues in which messages wait between realms. The runtime keeps each until it is taken, so
// none is lost when a port moves.
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import type { EventTarget } from '../../base/events/event-target.ts';
import { Ports, type Recipient } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { deserialize } from './deserialize.ts';
import { MessageEvent, type MessageInit } from './message-event.ts';
import { fromBytes, type Serialized, toBytes } from './serialized.ts';

/** By port. Being here keeps a listener alive for as long as something may come for it. */
const listeners = new Map<number, (message: Serialized) => void>();

/** The ends of a pair have neighbouring numbers. */
export const peerOf = (port: number) => port ^ 1;

export function post(to: Recipient, message: Serialized): void {
  call(Ports.post, to, toBytes(message));
}

/** The oldest message in a queue of this realm's. */
export function take(port: number): Serialized | undefined {
  const bytes = call(Ports.take, port);
  return bytes.length > 0 ? fromBytes(bytes) : undefined;
}

export function listen(port: number, listener: (message: Serialized) => void): void {
  listeners.set(port, listener);
  call(Ports.start, port);
}

/** Lets go of a port: for good, or so that another realm can claim it. */
export function leavePort(port: number, how: 'close' | 'release'): void {
  listeners.delete(port);
  call(how === 'close' ? Ports.close : Ports.release, port);
}

/** Fires `message`, or `messageerror` if it holds what this realm has no class for. */
export function deliver(target: EventTarget, message: Serialized, init?: MessageInit): void {
  let event;
  try {
    const { data, ports } = deserialize(message);
    // Assigned, since an event's constructor reads `undefined` as null.
    event = Object.assign(new MessageEvent('message', { ...init, ports }), { data });
  } catch {
    event = new MessageEvent('messageerror', init);
  }
  fromEventLoop(() => fire(target, event));
}

onMessage('portMessage', (port) => {
  const listener = listeners.get(port);
  const message = listener && take(port);
  if (message) listener(message);
});

onMessage('portOrphaned', (port) => listeners.delete(port));
