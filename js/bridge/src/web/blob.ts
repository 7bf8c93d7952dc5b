// `Blob`, `File` and `FileReader`. A blob's bytes are held in memory.
import { DOMException } from '../base/exception.ts';
import { readGlobal } from '../base/globals.ts';
import { constants, expose, toChoice } from '../base/webidl.ts';
import { fire, fromEventLoop } from '../base/events/dispatch.ts';
import { EventTarget } from '../base/events/event-target.ts';
import { Event, type EventInit } from '../base/events/event.ts';
import { defineHandlers } from '../base/events/handlers.ts';
import { cancelTask, queueTask, type Task } from '../base/loop/tasks.ts';
import {
  type Bytes,
  bytesOf,
  charsetOf,
  chooseEncoding,
  decodeText,
  encodeText,
  isBufferSource,
  joinBytes,
  toBase64,
} from './encoding.ts';
import { type ByteStream, streamOf } from './streams.ts';

interface BlobOptions {
  type?: string;
  endings?: string;
}

/** https://w3c.github.io/FileAPI/#convert-line-endings-to-native */
function withNativeEndings(text: string): string {
  const { platform } = readGlobal<{ platform: string }>('navigator');
  return text.replace(/\r\n?|\n/g, platform.startsWith('Win') ? '\r\n' : '\n');
}

/** Web IDL's `[Clamp]`, which rounds a half to the even neighbour. */
function toOffset(value?: number): number | undefined {
  if (value === undefined) return undefined;
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export class Blob {
  readonly $_bytes: Bytes;
  readonly $_type: string;

  constructor(parts: Iterable<unknown> = [], options?: BlobOptions) {
    if (Object(parts) !== parts || !(Symbol.iterator in parts))
      throw new TypeError('A Blob is made from a list of parts.');
    if (!/^(object|function|undefined)$/.test(typeof options))
      throw new TypeError("A Blob's options must be an object.");
    const readPart = (part: unknown) => {
      if (part instanceof Blob) return part.$_bytes;
      return isBufferSource(part) ? bytesOf(part) : `${part}`;
    };
    const read = Array.from(parts, readPart);
    const { endings = 'transparent' } = options ?? {};
    const isNative = toChoice(endings, ['transparent', 'native']) === 'native';
    const encode = (text: string) => encodeText(isNative ? withNativeEndings(text) : text);
    this.$_bytes = joinBytes(read.map((part) => (typeof part === 'string' ? encode(part) : part)));
    const { type: given = '' } = options ?? {};
    const type = `${given}`;
    this.$_type = /[^ -~]/.test(type) ? '' : type.toLowerCase();
  }

  get size(): number {
    return this.$_bytes.length;
  }

  get type(): string {
    return this.$_type;
  }

  slice(start?: number, end?: number, type?: string): Blob {
    return new Blob([this.$_bytes.subarray(toOffset(start), toOffset(end))], { type });
  }

  async text(): Promise<string> {
    return decodeText(this.$_bytes);
  }

  async bytes(): Promise<Bytes> {
    return this.$_bytes.slice();
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return this.$_bytes.slice().buffer;
  }

  stream(): ByteStream {
    return streamOf(this.$_bytes);
  }
}

export class File extends Blob {
  readonly name: string;
  readonly lastModified: number;
  readonly webkitRelativePath = '';

  constructor(
    parts: Iterable<unknown>,
    name: string,
    options?: BlobOptions & { lastModified?: number },
  ) {
    if (parts === undefined || arguments.length < 2)
      throw new TypeError('A File needs its parts and a name.');
    super(parts, options);
    this.name = `${name}`;
    this.lastModified = +(options?.lastModified ?? Date.now());
  }
}

type Progress = { lengthComputable?: boolean; loaded?: number; total?: number };

export class ProgressEvent extends Event {
  readonly lengthComputable: boolean;
  readonly loaded: number;
  readonly total: number;

  constructor(type: string, init: EventInit & Progress = {}) {
    super(type, init);
    this.lengthComputable = !!init.lengthComputable;
    this.loaded = init.loaded ?? 0;
    this.total = init.total ?? 0;
  }
}

const [EMPTY, LOADING, DONE] = [0, 1, 2];

class FileReader extends EventTarget {
  readyState = EMPTY;
  result: string | ArrayBuffer | null = null;
  error: DOMException | null = null;
  #tasks: Task[] = [];

  readAsText(blob: Blob, encoding?: string): void {
    this.#read(blob, (bytes) =>
      decodeText(bytes, chooseEncoding(bytes, encoding, charsetOf(blob.type))),
    );
  }

  readAsArrayBuffer(blob: Blob): void {
    this.#read(blob, (bytes) => bytes.slice().buffer);
  }

  readAsBinaryString(blob: Blob): void {
    this.#read(blob, (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  }

  readAsDataURL(blob: Blob): void {
    const type = blob?.type || 'application/octet-stream';
    this.#read(blob, (bytes) => `data:${type};base64,${toBase64(bytes)}`);
  }

  abort(): void {
    this.result = null;
    if (this.readyState !== LOADING) return;
    this.#tasks.forEach(cancelTask);
    this.readyState = DONE;
    for (const type of ['abort', 'loadend']) fire(this, new ProgressEvent(type));
  }

  #read(blob: Blob, convert: (bytes: Bytes) => string | ArrayBuffer): void {
    if (!(blob instanceof Blob)) throw new TypeError('Only a Blob can be read.');
    if (this.readyState === LOADING)
      throw new DOMException('A read is under way.', 'InvalidStateError');
    this.readyState = LOADING;
    this.result = null;
    const tell = (type: string, loaded: number) =>
      fire(this, new ProgressEvent(type, { lengthComputable: true, loaded, total: blob.size }));
    const finish = () => {
      this.result = convert(blob.$_bytes);
      this.readyState = DONE;
      fromEventLoop(() => {
        tell('load', blob.size);
        if (this.readyState === DONE) tell('loadend', blob.size);
      });
    };
    const steps = [
      () => tell('loadstart', 0),
      () => blob.size && tell('progress', blob.size),
      finish,
    ];
    // Each is a task, so that a listener can abort the rest.
    this.#tasks = steps.map((step) => queueTask(step));
  }
}

export function installBlobs(): void {
  constants(FileReader, { EMPTY, LOADING, DONE });
  defineHandlers(FileReader.prototype, 'loadstart progress load abort error loadend');
  expose({ Blob, File, FileReader, ProgressEvent });
}
