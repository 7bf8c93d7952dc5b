// Calls to native services, and the messages that come back from them.
import { toError } from './errors.ts';
import { host } from './host.ts';
import type { Method } from './method.ts';
import { flush } from './op-buffer.ts';
import { type CallError, type Message, NUMERIC, TAKES_BYTES } from './protocol/index.ts';

// JSON.stringify escapes lone surrogates, which Rust strings cannot hold.
const LONE_SURROGATE = /\\(?:ud[89a-f][0-9a-f]{2}|\\)/g;
const wellFormed = (escape: string) => (escape === '\\\\' ? escape : '\uFFFD');

function sendJson(method: number, args: unknown[]) {
  const bytes = method & TAKES_BYTES ? (args.pop() as Uint8Array | undefined) : undefined;
  let text = JSON.stringify(args);
  if (text.includes('\\ud')) text = text.replace(LONE_SURROGATE, wellFormed);
  return host.callWithJson(method, text, bytes);
}

function send(method: number, args: unknown[]): unknown {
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
): Reply {
  return send(method, args) as Reply;
}

/** Calls a method after bringing the engine's copy of the document up to date. */
export function query<Args extends unknown[], Reply>(
  method: Method<Args, Reply>,
  ...args: NoInfer<Args>
): Reply {
  flush();
  return send(method, args) as Reply;
}

type Topic = Message['topic'];
type DataOf<T extends Topic> =
  Extract<Message, { topic: T }> extends { data: infer Data } ? Data : void;

const handlers = new Map<Topic, ((data: never) => void)[]>();

/** Handles the messages that native code emits under a topic, each in a task of its own. */
export function onMessage<T extends Topic>(topic: T, handler: (data: DataOf<T>) => void): void {
  handlers.set(topic, [...(handlers.get(topic) ?? []), handler]);
}

export function deliverMessage(message: Message): void {
  const { topic, data } = message as { topic: Topic; data?: unknown };
  for (const handler of handlers.get(topic) ?? []) handler(data as never);
}
