// https://compression.spec.whatwg.org
import type * as Streams from 'web-streams-polyfill';
import { readGlobal } from '../base/globals.ts';
import { toChoice } from '../base/webidl.ts';
import { Compression } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { type BufferSource, type Bytes, bytesOf } from './encoding.ts';

type Pair = Streams.TransformStream<BufferSource, Bytes>;
type Output = Streams.TransformStreamDefaultController<Bytes>;

const FORMATS = ['gzip', 'deflate', 'deflate-raw'] as const;
/** A piece can unpack to a thousand times its size, outside the script engine's memory. */
const PIECE_BYTES = 16_384;

/** Frees the coder of a stream that failed, or was dropped before its end. */
const unfinished = new FinalizationRegistry<number>((id) => call(Compression.close, id));

function emit(output: Output, produce: () => Bytes): void {
  let bytes;
  try {
    bytes = produce();
  } catch (cause) {
    throw new TypeError(`The compressed data is not valid: ${(cause as Error).message}`, { cause });
  }
  if (bytes.length > 0) output.enqueue(bytes);
}

function createPair(format: unknown, unpacks: boolean): Pair {
  const id = call(Compression.create, toChoice(format, FORMATS), unpacks);
  const Transform = readGlobal<typeof Streams.TransformStream>('TransformStream');
  return new Transform<BufferSource, Bytes>({
    start: (output) => unfinished.register(output, id),
    transform(chunk, output) {
      const bytes = bytesOf(chunk);
      if (!(bytes.buffer instanceof ArrayBuffer)) throw new TypeError('A chunk cannot be shared.');
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        emit(output, () => call(Compression.write, id, bytes.subarray(at, at + PIECE_BYTES)));
        if (call(Compression.hasExcess, id)) {
          throw new TypeError('More follows the end of the compressed data.');
        }
      }
    },
    flush: (output) => emit(output, () => call(Compression.finish, id)),
  });
}

function streamClass(unpacks: boolean) {
  return class {
    readonly #pair: Pair;

    constructor(format: string) {
      this.#pair = createPair(format, unpacks);
    }

    get readable(): Pair['readable'] {
      return this.#pair.readable;
    }

    get writable(): Pair['writable'] {
      return this.#pair.writable;
    }
  };
}

export const CompressionStream = streamClass(false);
export const DecompressionStream = streamClass(true);
