// Streams from bytes to text and back: https://encoding.spec.whatwg.org/#interface-textdecoderstream
import type * as Streams from 'web-streams-polyfill';
import { readGlobal } from '../base/globals.ts';
import { type BufferSource, type Bytes, encodeText } from './encoding.ts';

interface Decoder {
  encoding: string;
  fatal: boolean;
  ignoreBOM: boolean;
  decode(source?: BufferSource, options?: { stream: boolean }): string;
}

/** A pair of streams around a conversion, and what gives the rest at the end. */
class ConvertingStream<In, Out extends { length: number }> {
  readonly #pair: Streams.TransformStream<In, Out>;

  constructor(convert: (chunk: In) => Out, finish: () => Out) {
    const emit = (converted: Out, to: Streams.TransformStreamDefaultController<Out>) => {
      if (converted.length > 0) to.enqueue(converted);
    };
    const Transform = readGlobal<typeof Streams.TransformStream>('TransformStream');
    this.#pair = new Transform<In, Out>({
      transform: (chunk, to) => emit(convert(chunk), to),
      flush: (to) => emit(finish(), to),
    });
  }

  get readable(): Streams.ReadableStream<Out> {
    return this.#pair.readable;
  }

  get writable(): Streams.WritableStream<In> {
    return this.#pair.writable;
  }
}

export class TextDecoderStream extends ConvertingStream<BufferSource, string> {
  readonly #decoder: Decoder;

  constructor(...settings: unknown[]) {
    const TextDecoder = readGlobal<new (...settings: unknown[]) => Decoder>('TextDecoder');
    const decoder = new TextDecoder(...settings);
    super(
      (chunk) => {
        if (chunk === undefined) throw new TypeError('Only bytes can be decoded.');
        return decoder.decode(chunk, { stream: true });
      },
      () => decoder.decode(),
    );
    this.#decoder = decoder;
  }

  get encoding(): string {
    return this.#decoder.encoding;
  }

  get fatal(): boolean {
    return this.#decoder.fatal;
  }

  get ignoreBOM(): boolean {
    return this.#decoder.ignoreBOM;
  }
}

export class TextEncoderStream extends ConvertingStream<string, Bytes> {
  constructor() {
    // The first half of a surrogate pair waits for its second.
    let held = '';
    super(
      (chunk) => {
        const text = `${held}${chunk}`;
        held = /[\ud800-\udbff]$/.test(text) ? text.slice(-1) : '';
        return encodeText(text.slice(0, text.length - held.length));
      },
      () => encodeText(held),
    );
  }

  get encoding(): string {
    return 'utf-8';
  }
}
