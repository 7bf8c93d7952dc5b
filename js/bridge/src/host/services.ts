// Calls to native services, and the messages that come back from them.
import { host } from './host.ts';
import { flush } from './op-buffer.ts';

// JSON.stringify escapes lone surrogates, which Rust strings cannot hold.
const LONE_SURROGATE = /\\(?:ud[89a-f][0-9a-f]{2}|\\)/g;
const wellFormed = (escape: string) => (escape === '\\\\' ? escape : '\uFFFD');

function send(service: string, method: string, args?: object, bytes?: Uint8Array) {
  let request = args ? `{"${method}":${JSON.stringify(args)}}` : `"${method}"`;
  if (request.includes('\\ud')) request = request.replace(LONE_SURROGATE, wellFormed);
  return host.call(service, request, bytes);
}

/** Calls a service whose answer does not depend on the document. Numbers must be finite. */
export function call<T = void>(service: string, method: string, args?: object, bytes?: Uint8Array) {
  return JSON.parse(send(service, method, args, bytes) as string) as T;
}

/** Calls a service that answers with bytes. */
export function callForBytes(service: string, method: string, args?: object, bytes?: Uint8Array) {
  return send(service, method, args, bytes) as Uint8Array<ArrayBuffer>;
}

/** Calls a service after bringing the engine's copy of the document up to date. */
export function query<T = void>(service: string, method: string, args?: object): T {
  flush();
  return call<T>(service, method, args);
}

const handlers = new Map<string, ((data: never) => void)[]>();

/** Handles the messages that native code emits under a topic, each in a task of its own. */
export function onMessage<T>(topic: string, handler: (data: T) => void): void {
  handlers.set(topic, [...(handlers.get(topic) ?? []), handler]);
}

export function deliverMessage(topic: string, data: unknown): void {
  for (const handler of handlers.get(topic) ?? []) handler(data as never);
}
