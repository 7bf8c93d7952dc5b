// Calls to native services, and the messages that come back from them.
import { toError } from './errors.ts';
import { host } from './host.ts';
import type { Method } from './method.ts';
import { flush } from './op-buffer.ts';
import { type CallError, type Message, NUMERIC, TAKES_BYTES } from './protocol/index.ts';

// JSON.stringify escapes lone surrogates, which Rust strings cannot hold.
const LONE_SURROGATE = /\\(?:ud[89a-f][0-9a-f]{2}|\\)/g;
const wellFormed = (escape: string) => (escape === '\\\\' ? escape : '\uFFFD');

function sendByName(service: string, method: string, args?: object, bytes?: Uint8Array) {
  let request = args ? `{"${method}":${JSON.stringify(args)}}` : `"${method}"`;
  if (request.includes('\\ud')) request = request.replace(LONE_SURROGATE, wellFormed);
  return host.call(service, request, bytes);
}

function sendJson(method: number, args: unknown[]) {
  const bytes = method & TAKES_BYTES ? (args.pop() as Uint8Array | undefined) : undefined;
  let text = JSON.stringify(args);
  if (text.includes('\\ud')) text = text.replace(LONE_SURROGATE, wellFormed);
  return host.callWithJson(method, text, bytes);
}

function send(method: number | string, args: unknown[]): unknown {
  if (typeof method === 'string')
    return JSON.parse(sendByName(method, ...(args as [string])) as string);
  // The plus makes a number of a boolean, and NaN of what is left out.
  const reply =
    method & NUMERIC
      ? host.callWithNumbers(method, +args[0]!, +args[1]!, +args[2]!, +args[3]!)
      : sendJson(method, args);
  if (typeof reply !== 'string') return reply;
  if (reply[0] === '!') throw toError(JSON.parse(reply.slice(1)) as CallError);
  return JSON.parse(reply);
}

/** Calls a method whose answer does not depend on the document. Numbers must be finite. */
export function call<Args extends unknown[], Reply>(
  method: Method<Args, Reply>,
  ...args: NoInfer<Args>
): Reply;
export function call<T = void>(
  service: string,
  method: string,
  args?: object,
  bytes?: Uint8Array,
): T;
export function call(method: number | string, ...args: unknown[]): unknown {
  return send(method, args);
}

/** Calls a service that answers with bytes. */
export function callForBytes(service: string, method: string, args?: object, bytes?: Uint8Array) {
  return sendByName(service, method, args, bytes) as Uint8Array<ArrayBuffer>;
}

/** Calls a method after bringing the engine's copy of the document up to date. */
export function query<Args extends unknown[], Reply>(
  method: Method<Args, Reply>,
  ...args: NoInfer<Args>
): Reply;
export function query<T = void>(service: string, method: string, args?: object): T;
export function query(method: number | string, ...args: unknown[]): unknown {
  flush();
  return send(method, args);
}

type Topic = Message['topic'];
type DataOf<T extends Topic> =
  Extract<Message, { topic: T }> extends { data: infer Data } ? Data : void;

const handlers = new Map<string, ((data: never) => void)[]>();

/** Handles the messages that native code emits under a topic, each in a task of its own. */
export function onMessage<T extends Topic>(topic: T, handler: (data: DataOf<T>) => void): void;
export function onMessage<T>(topic: string, handler: (data: T) => void): void;
export function onMessage(topic: string, handler: (data: never) => void): void {
  handlers.set(topic, [...(handlers.get(topic) ?? []), handler]);
}

export function deliverMessage(topic: string, data: unknown): void {
  for (const handler of handlers.get(topic) ?? []) handler(data as never);
}
