// Streams, loaded when first used.
import type * as Streams from 'web-streams-polyfill';
import { once } from '../base/webidl.ts';
import { host } from '../host/host.ts';
import { type Bytes, joinBytes } from './encoding.ts';
import { exposeLazily, readGlobal, supply } from '../base/globals.ts';
import { lazily } from '../host/parts.ts';

const textPart = lazily(() => import('./text-streams.ts'));

export type ByteStream = Streams.ReadableStream<Uint8Array>;

const CLASSES = `ReadableStream ReadableStreamDefaultReader ReadableStreamBYOBReader
  ReadableStreamDefaultController ReadableByteStreamController ReadableStreamBYOBRequest
  WritableStream WritableStreamDefaultWriter WritableStreamDefaultController TransformStream
  TransformStreamDefaultController ByteLengthQueuingStrategy CountQueuingStrategy`;

export function makeStream(source: Streams.UnderlyingSource<Uint8Array>): ByteStream {
  return new (readGlobal<typeof Streams.ReadableStream>('ReadableStream'))(source);
}

export function streamOf(bytes: Uint8Array): ByteStream {
  return new (readGlobal<typeof Streams.ReadableStream>('ReadableStream'))({
    type: 'bytes',
    start(controller) {
      if (bytes.length > 0) controller.enqueue(bytes.slice());
      controller.close();
    },
  });
}

/** Whether it has been read from or cancelled, which Node's streams and the library's each record. */
export function isDisturbed(stream: ByteStream): boolean {
  return !!(
    Reflect.get(stream, Symbol.for('nodejs.stream.disturbed')) ?? Reflect.get(stream, '_disturbed')
  );
}

export async function readAll(stream: ByteStream): Promise<Bytes> {
  const reader = stream.getReader();
  const parts: Uint8Array[] = [];
  for (let step; !(step = await reader.read()).done;) {
    if (!(step.value instanceof Uint8Array))
      throw new TypeError('A body must be a stream of bytes.');
    parts.push(step.value);
  }
  return joinBytes(parts);
}

export function installStreams(): void {
  const load = once(() => host.loadChunk('streams') as Record<string, unknown>);
  for (const name of CLASSES.split(/\s+/)) supply(name, () => load()[name]);
  exposeLazily(textPart, 'TextDecoderStream TextEncoderStream');
}
