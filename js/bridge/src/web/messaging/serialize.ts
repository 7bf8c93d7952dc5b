// Turns a value into data that can cross to another realm.
// https://html.spec.whatwg.org/multipage/structured-data.html#structuredserializewithtransfer
import { EventTarget } from '../../base/events/event-target.ts';
import { DOMException } from '../../base/exception.ts';
import { readGlobal } from '../../base/globals.ts';
import { host } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';
import { Blob, File } from '../blob.ts';
import { webAssembly } from '../wasm/install.ts';
import { MessagePort } from './message-port.ts';
import { ERROR_NAMES, type Part, type Serialized } from './serialized.ts';

export type TransferOptions = Iterable<unknown> | { transfer?: Iterable<unknown> } | null;

export const keyPart = lazily(() => import('../subtle/key.ts'));
export const streamPart = lazily(() => import('./stream-transfer.ts'));

const BOXES = ['Boolean', 'Number', 'String', 'BigInt'];
/** Classes that are made again from these of their fields. */
const REBUILT: Record<string, string[]> = {
  DOMException: ['message', 'name'],
  DOMPoint: ['x', 'y', 'z', 'w'],
  DOMPointReadOnly: ['x', 'y', 'z', 'w'],
  DOMRect: ['x', 'y', 'width', 'height'],
  DOMRectReadOnly: ['x', 'y', 'width', 'height'],
  ImageData: ['data', 'width', 'height'],
  RegExp: ['source', 'flags'],
};

/** A bitmap or a canvas. Only the first can also be copied. */
interface Drawable {
  $_whyNotTransferable(): string | undefined;
  $_transfer(buffers: ArrayBuffer[]): Part;
  $_serialize?(buffers: ArrayBuffer[]): Part;
}

function isDrawable(value: unknown): value is Drawable {
  return typeof value === 'object' && value !== null && '$_whyNotTransferable' in value;
}

function refuse(reason: string): never {
  throw new DOMException(reason, 'DataCloneError');
}

function bytesIn(buffer: ArrayBuffer): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(buffer);
  } catch {
    return refuse('An ArrayBuffer is detached and could not be cloned.');
  }
}

/** Whether an object has state beyond its properties, as those of the language and the web do. */
function isOpaque(value: object, tag: string): boolean {
  if (value instanceof EventTarget || /Generator$|Iterator|^Module$|\./.test(tag)) return true;
  const type = tag !== 'Object' && readGlobal<unknown>(tag);
  return typeof type === 'function' && value instanceof type;
}

class Serializer {
  readonly buffers: ArrayBuffer[] = [];
  /** Each object met so far, by the order of meeting, which the reader counts too. */
  readonly #memory: Map<unknown, number>;

  constructor(
    transferred: unknown[],
    private readonly isForStorage: boolean,
  ) {
    this.#memory = new Map(transferred.map((each, index) => [each, index]));
  }

  write(value: unknown): Part {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', `${value}`];
      case 'bigint':
        return ['bigint', `${value}`];
      case 'undefined':
        return ['undefined'];
      case 'object':
        break;
      default:
        refuse(`${String(value)} could not be cloned.`);
    }
    if (!value) return null;
    const seen = this.#memory.get(value);
    if (seen !== undefined) return ['seen', seen];
    this.#memory.set(value, this.#memory.size);
    return this.#object(value);
  }

  #copy(bytes: Uint8Array<ArrayBuffer>): number {
    return this.buffers.push(bytes.slice().buffer) - 1;
  }

  #all(values: unknown[]): Part[] {
    return values.map((value) => this.write(value));
  }

  #fields(value: object): Part[] {
    const fields: Part[] = [];
    for (const key of Object.keys(value)) {
      // A getter may have deleted it.
      if (Object.hasOwn(value, key)) fields.push(key, this.write(Reflect.get(value, key)));
    }
    return fields;
  }

  #object(value: object): Part {
    if (Array.isArray(value)) {
      const keys = Object.keys(value);
      const isDense = keys.length === value.length && (keys.at(-1) ?? -1) == value.length - 1;
      return isDense ? ['list', this.#all(value)] : ['array', value.length, this.#fields(value)];
    }
    if (Object.getPrototypeOf(value) === Object.prototype) return ['object', this.#fields(value)];
    if (value instanceof Date) return ['made', 'Date', [this.write(value.getTime())]];
    if (value instanceof Map) return ['map', this.#all([...value].flat())];
    if (value instanceof Set) return ['set', this.#all([...value])];
    if (value instanceof ArrayBuffer) return ['buffer', this.#copy(bytesIn(value))];
    if (value instanceof File) {
      return ['file', this.#copy(value.$_bytes), value.type, value.name, value.lastModified];
    }
    if (value instanceof Blob) return ['blob', this.#copy(value.$_bytes), value.type];
    const tag = Object.prototype.toString.call(value).slice(8, -1);
    if (ArrayBuffer.isView(value)) {
      const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length;
      return ['made', tag, this.#all([value.buffer, value.byteOffset, length])];
    }
    if (BOXES.includes(tag)) return ['box', this.write(value.valueOf())];
    const rebuilt = value instanceof DOMException ? 'DOMException' : tag;
    if (Object.hasOwn(REBUILT, rebuilt)) {
      return ['made', rebuilt, this.#all(REBUILT[rebuilt]!.map((key) => Reflect.get(value, key)))];
    }
    if (value instanceof Error) {
      const name = ERROR_NAMES.includes(value.name) ? value.name : 'Error';
      const message = Object.getOwnPropertyDescriptor(value, 'message');
      const own = Object.hasOwn(value, 'cause') ? ['cause'] : [];
      const fields = [...own, 'stack'].flatMap((key) => [key, this.write(Reflect.get(value, key))]);
      if (message && 'value' in message) fields.unshift('message', `${message.value}`);
      return ['error', name, fields];
    }
    const key = tag === 'CryptoKey' && keyPart().findKey(value);
    if (key) {
      const { bytes, ...description } = key;
      return ['key', this.#copy(bytes), description];
    }
    const code =
      tag === 'WebAssembly.Module' && !this.isForStorage && webAssembly()?.bytesOf(value);
    if (code) return ['wasm', this.buffers.push(code) - 1];
    if (isDrawable(value)) {
      if (!value.$_serialize || this.isForStorage)
        refuse('A canvas can only be transferred, and a bitmap cannot be stored.');
      checkTransferable(value);
      return value.$_serialize(this.buffers);
    }
    if (isOpaque(value, tag)) refuse(`${tag} object could not be cloned.`);
    return ['object', this.#fields(value)];
  }
}

export function transferList(options?: TransferOptions): unknown[] {
  if (options === undefined || options === null) return [];
  if (typeof options !== 'object') throw new TypeError('What is transferred must be a list.');
  return [...(Symbol.iterator in options ? options : (options.transfer ?? []))];
}

function transferBuffer(buffer: ArrayBuffer): ArrayBuffer {
  return host.transferBuffer?.(buffer) ?? (buffer as { transfer?(): ArrayBuffer }).transfer!();
}

function checkTransferable(each: unknown, all: unknown[] = []): void {
  if (each instanceof ArrayBuffer) bytesIn(each);
  else if (isDrawable(each)) {
    const reason = each.$_whyNotTransferable();
    if (reason) refuse(reason);
  } else if (each instanceof MessagePort) {
    if (each.$_isDetached) refuse('A port that is closed or handed over cannot be transferred.');
  } else {
    const ends = streamPart().endsOf(each);
    if (ends.length === 0)
      refuse('Only buffers, ports, streams, bitmaps and canvases can be transferred.');
    if (ends.some((end) => end.locked)) refuse('A locked stream cannot be transferred.');
    if (ends.length > 1 && ends.some((end) => all.includes(end)))
      refuse('Something is listed twice for transfer.');
  }
}

/** Takes from the caller what is listed in `transfer`, unless it throws. */
export function serialize(
  value: unknown,
  transfer: unknown[] = [],
  isForStorage = false,
): Serialized {
  if (new Set(transfer).size < transfer.length) refuse('Something is listed twice for transfer.');
  for (const each of transfer) checkTransferable(each, transfer);
  const serializer = new Serializer(transfer, isForStorage);
  const root = serializer.write(value);
  // A getter may have detached one meanwhile.
  for (const each of transfer) checkTransferable(each, transfer);
  const { buffers } = serializer;
  const transferred = transfer.map((each): Part => {
    if (each instanceof MessagePort) return ['port', each.$_handOver()];
    if (isDrawable(each)) return each.$_transfer(buffers);
    if (each instanceof ArrayBuffer) return ['buffer', buffers.push(transferBuffer(each)) - 1];
    return streamPart().transferStream(each);
  });
  return { root, transferred, buffers };
}
