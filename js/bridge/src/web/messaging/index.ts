// The part that holds messaging, workers and `structuredClone`.
import { deserialize } from './deserialize.ts';
import { serialize, transferList } from './serialize.ts';

export { BroadcastChannel } from './broadcast-channel.ts';
export { MessageEvent } from './message-event.ts';
export { MessageChannel, MessagePort } from './message-port.ts';
export { Worker } from './worker.ts';

export function structuredClone<T>(value: T, options?: { transfer?: Iterable<unknown> }): T {
  return deserialize(serialize(value, transferList({ transfer: options?.transfer }))).data as T;
}
