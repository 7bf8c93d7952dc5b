// Streams, loaded when first used.
import type * as Streams from 'web-streams-polyfill';
import { named, once } from '../base/webidl.ts';
import { host } from '../host/host.ts';
import { type BufferSource, type Bytes, encodeText, joinBytes } from './encoding.ts';
import { readGlobal, supply } from '../base/globals.ts';

export type ByteStream = Streams.ReadableStream<Uint8Array>;

const CLASSES = `ReadableStream ReadableStreamDefaultReader ReadableStreamBYOBReader
  ReadableStreamDefaultController ReadableByteStreamController ReadableStreamBYOBRequest
  WritableStream WritableStreamDefaultWriter WritableStreamDefaultController TransformStream
  TransformStreamDefaultController ByteLengthQueuingStrategy CountQueuingStrategy`;

interface Decoder {
  encoding: string;
  decode(source?: BufferSource, options?: { stream: boolean }): string;
}

export function makeStream(source: Streams.UnderlyingSource<Uint8Array>): ByteStream {
  return new (readGlobal<typeof Streams.ReadableStream>('ReadableStream'))(source);
}

export function streamOf(bytes: Uint8Array): ByteStream {
  return makeStream({
    start(controller) {
      if (bytes.length > 0) controller.enqueue(bytes.slice());
      controller.close();
    },
  });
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

/** A pair of streams around a conversion, which is called with no chunk at the end. */
function converting<In, Out extends { length: number }>(convert: (chunk?: In) => Out) {
  const emit = (chunk: In | undefined, to: Streams.TransformStreamDefaultController<Out>) => {
    const converted = convert(chunk);
    if (converted.length > 0) to.enqueue(converted);
  };
  const Transform = readGlobal<typeof Streams.TransformStream>('TransformStream');
  const pair = new Transform<In, Out>({ transform: emit, flush: (to) => emit(undefined, to) });
  return { readable: pair.readable, writable: pair.writable };
}

class TextDecoderStream {
  constructor(...settings: unknown[]) {
    const decoder = new (readGlobal<new (...args: unknown[]) => Decoder>('TextDecoder'))(
      ...settings,
    );
    const pair = converting((chunk?: BufferSource) => decoder.decode(chunk, { stream: !!chunk }));
    Object.assign(this, pair, { encoding: decoder.encoding });
  }
}

class TextEncoderStream {
  readonly encoding = 'utf-8';

  constructor() {
    // The first half of a surrogate pair waits for its second.
    let held = '';
    const encode = (chunk?: string) => {
      const text = held + (chunk ?? '');
      held = chunk !== undefined && /[\ud800-\udbff]$/.test(text) ? text.slice(-1) : '';
      return encodeText(text.slice(0, text.length - held.length));
    };
    Object.assign(this, converting(encode));
  }
}

export function installStreams(): void {
  const load = once(() => host.loadChunk('streams') as Record<string, unknown>);
  for (const name of CLASSES.split(/\s+/)) supply(name, () => load()[name]);
  supply('TextDecoderStream', () => named('TextDecoderStream', TextDecoderStream));
  supply('TextEncoderStream', () => named('TextEncoderStream', TextEncoderStream));
}
