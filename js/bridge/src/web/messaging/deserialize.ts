// Makes a value again from its serialized form.
// https://html.spec.whatwg.org/multipage/structured-data.html#structureddeserializewithtransfer
import { readGlobal } from '../../base/globals.ts';
import { Blob, File } from '../blob.ts';
import { drawingPart } from '../canvas/parts.ts';
import { webAssembly } from '../wasm/install.ts';
import { adoptPort, MessagePort } from './message-port.ts';
import { keyPart, streamPart } from './serialize.ts';
import type { Part, Serialized } from './serialized.ts';

type Constructor = new (...args: unknown[]) => object;

class Deserializer {
  readonly #memory: unknown[] = [];

  constructor(private readonly buffers: ArrayBuffer[]) {}

  read(part: Part): unknown {
    if (!Array.isArray(part)) return part;
    switch (part[0]) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(part[1]);
      case 'bigint':
        return BigInt(part[1]);
      case 'seen':
        return this.#memory[part[1]];
      case 'buffer':
        return this.#keep(this.buffers[part[1]]);
      case 'port':
        return this.#keep(adoptPort(part[1]));
      case 'stream':
        return this.#keep(streamPart().receiveStream(part[1], part[2]));
      case 'box':
        return this.#keep(Object(this.read(part[1])));
      case 'blob':
        return this.#keep(new Blob([this.buffers[part[1]]], { type: part[2] }));
      case 'file': {
        const [, bytes, type, name, lastModified] = part;
        return this.#keep(new File([this.buffers[bytes]], name, { type, lastModified }));
      }
      case 'key': {
        const bytes = new Uint8Array(this.buffers[part[1]]!);
        return this.#keep(keyPart().toCryptoKey({ ...part[2], bytes }));
      }
      case 'wasm':
        return this.#keep(new (webAssembly()!.namespace.Module)(this.buffers[part[1]]));
      case 'bitmap':
        return this.#keep(drawingPart().receiveBitmap(this.buffers[part[1]]!, part[2], part[3]));
      case 'canvas':
        return this.#keep(drawingPart().linkedCanvas(part[1], part[2], part[3]));
      case 'made': {
        const place = this.#memory.push(null) - 1;
        const args = part[2].map((each) => this.read(each));
        return (this.#memory[place] = new (readGlobal<Constructor>(part[1]))(...args));
      }
      case 'list': {
        const list = this.#keep<unknown[]>([]);
        for (const item of part[1]) list.push(this.read(item));
        return list;
      }
      case 'set': {
        const set = this.#keep(new Set());
        for (const item of part[1]) set.add(this.read(item));
        return set;
      }
      case 'map': {
        const [map, items] = [this.#keep(new Map()), part[1]];
        for (let at = 0; at < items.length; at += 2) {
          map.set(this.read(items[at]!), this.read(items[at + 1]!));
        }
        return map;
      }
      case 'array':
        return this.#fill(new Array(part[1]), part[2], true);
      case 'object':
        return this.#fill({}, part[1], true);
      case 'error':
        return this.#fill(new (readGlobal<Constructor>(part[1]))(), part[2], false);
    }
  }

  #keep<T>(made: T): T {
    this.#memory.push(made);
    return made;
  }

  #fill(made: object, fields: Part[], enumerable: boolean): object {
    this.#keep(made);
    for (let at = 0; at < fields.length; at += 2) {
      const [key, value] = [fields[at] as string, this.read(fields[at + 1]!)];
      // Assigning is quicker, but would call an inherited setter such as `__proto__`.
      if (enumerable && !(key in made)) (made as Record<string, unknown>)[key] = value;
      else
        Object.defineProperty(made, key, { value, enumerable, writable: true, configurable: true });
    }
    return made;
  }
}

/** The value, and the ports that came with it. The serialized form is used up. */
export function deserialize({ root, transferred, buffers }: Serialized) {
  const deserializer = new Deserializer(buffers);
  const handedOver = transferred.map((each) => deserializer.read(each));
  const ports = handedOver.filter((each) => each instanceof MessagePort);
  return { data: deserializer.read(root), ports };
}
