// Streams that go on in another realm, through a pair of ports.
// https://streams.spec.whatwg.org/#transferrable-streams
import type * as Streams from 'web-streams-polyfill';
import { DOMException } from '../../base/exception.ts';
import { readGlobal } from '../../base/globals.ts';
import { adoptPort, MessageChannel, type MessagePort } from './message-port.ts';
import type { Part } from './serialized.ts';

type Readable = Streams.ReadableStream<unknown>;
type Writable = Streams.WritableStream<unknown>;
type Packet = [type: 'chunk' | 'close' | 'error' | 'pull', value?: unknown];

const readableClass = () => readGlobal<typeof Streams.ReadableStream>('ReadableStream');
const writableClass = () => readGlobal<typeof Streams.WritableStream>('WritableStream');
const transformClass = () => readGlobal<typeof Streams.TransformStream>('TransformStream');

/** What cannot be copied ends both sides. */
function send(port: MessagePort, ...packet: Packet): void {
  try {
    port.postMessage(packet);
  } catch (error) {
    port.postMessage(['error', error]);
    port.close();
    throw error;
  }
}

function sendLast(port: MessagePort, ...packet: Packet): void {
  send(port, ...packet);
  port.close();
}

function receive(port: MessagePort, take: (...packet: Packet) => void): void {
  const hear = (packet: Packet) => {
    if (port.$_isDetached) return;
    if (packet[0] === 'close' || packet[0] === 'error') port.close();
    take(...packet);
  };
  port.addEventListener('message', (event: unknown) => hear((event as { data: Packet }).data));
  port.addEventListener('messageerror', () => {
    const error = new DOMException('A chunk could not be read.', 'DataCloneError');
    port.postMessage(['error', error]);
    hear(['error', error]);
  });
  port.start();
}

function readableFrom(port: MessagePort): Readable {
  const source: Streams.UnderlyingSource<unknown> = {
    start(controller) {
      receive(port, (type, value) => {
        if (type === 'chunk') controller.enqueue(value);
        else if (type === 'close') controller.close();
        else controller.error(value);
      });
    },
    pull: () => send(port, 'pull'),
    cancel: (reason) => sendLast(port, 'error', reason),
  };
  return new (readableClass())(source, { highWaterMark: 0 });
}

function writableInto(port: MessagePort): Writable {
  let release: () => void;
  const awaitPull = () => new Promise<void>((resolve) => (release = resolve));
  let backpressure = awaitPull();
  return new (writableClass())<unknown>({
    start(controller) {
      receive(port, (type, value) => {
        if (type === 'error') controller.error(value);
        release();
      });
    },
    async write(chunk) {
      await backpressure;
      backpressure = awaitPull();
      send(port, 'chunk', chunk);
    },
    close: () => sendLast(port, 'close'),
    abort: (reason) => sendLast(port, 'error', reason),
  });
}

/** The streams that transferring a value locks. There are none if it is no stream. */
export function endsOf(value: unknown): (Readable | Writable)[] {
  if (value instanceof readableClass() || value instanceof writableClass()) return [value];
  return value instanceof transformClass() ? [value.readable, value.writable] : [];
}

function handOver(end: Readable | Writable): number {
  const { port1, port2 } = new MessageChannel();
  const piping =
    'pipeTo' in end ? end.pipeTo(writableInto(port1)) : readableFrom(port1).pipeTo(end);
  // Each side hears of a failure through its own stream.
  piping.catch(() => {});
  return port2.$_handOver();
}

export function transferStream(stream: unknown): Part {
  const ports = endsOf(stream).map(handOver);
  return stream instanceof writableClass()
    ? ['stream', null, ports[0]!]
    : ['stream', ports[0]!, ports[1] ?? null];
}

export function receiveStream(readPort: number | null, writePort: number | null): object {
  const readable = readPort === null ? null : readableFrom(adoptPort(readPort));
  const writable = writePort === null ? null : writableInto(adoptPort(writePort));
  if (!readable || !writable) return readable ?? writable!;
  const ends = { readable: { value: readable }, writable: { value: writable } };
  return Object.create(transformClass().prototype, ends) as object;
}
