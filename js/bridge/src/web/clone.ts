// `structuredClone`. It is ours on every engine, since Node's knows neither our blobs nor our nodes.
import { DOMException } from '../base/exception.ts';
import { defineGlobal } from '../base/webidl.ts';
import { EventTarget } from '../base/events/event-target.ts';
import { Blob, File } from './blob.ts';
import { readGlobal } from '../base/globals.ts';

type Seen = Map<unknown, unknown>;
type ViewType = new (buffer: unknown, offset: number, length: number) => object;

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

function refuse(what: string): never {
  throw new DOMException(`${what} could not be cloned.`, 'DataCloneError');
}

/** Copies a value that holds no others, or answers nothing. */
function copyWhole(value: object, tag: string, seen: Seen): object | undefined {
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof RegExp) return new RegExp(value.source, value.flags);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof File) return new File([value], value.name, value);
  if (value instanceof Blob) return new Blob([value], value);
  if (value instanceof DOMException) return new DOMException(value.message, value.name);
  if (['Boolean', 'Number', 'String', 'BigInt'].includes(tag)) return Object(value.valueOf());
  if (!ArrayBuffer.isView(value)) return undefined;
  const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length;
  return new (readGlobal<ViewType>(tag))(copy(value.buffer, seen), value.byteOffset, length);
}

function copy(value: unknown, seen: Seen): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') refuse(String(value));
  if (typeof value !== 'object' || !value) return value;
  if (seen.has(value)) return seen.get(value);
  const remember = <T>(made: T) => (seen.set(value, made), made);
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const whole = copyWhole(value, tag, seen);
  if (whole) return remember(whole);
  if (value instanceof Map) {
    const map = remember(new Map());
    for (const [key, item] of [...value]) map.set(copy(key, seen), copy(item, seen));
    return map;
  }
  if (value instanceof Set) {
    const set = remember(new Set());
    for (const item of [...value]) set.add(copy(item, seen));
    return set;
  }
  if (value instanceof Error) {
    const error = remember(
      new (ERRORS.find((type) => type.name === value.name) ?? Error)(value.message),
    );
    error.stack = value.stack;
    if ('cause' in value) error.cause = copy(value.cause, seen);
    return error;
  }
  if (value instanceof EventTarget || (tag !== 'Object' && tag !== 'Array'))
    refuse(`${tag} object`);
  const made = remember(Array.isArray(value) ? new Array(value.length) : {});
  for (const [key, item] of Object.entries(value)) {
    const field = { value: copy(item, seen), writable: true, enumerable: true, configurable: true };
    Object.defineProperty(made, key, field);
  }
  return made;
}

/** What is listed in `transfer` is handed over as it is. */
export function structuredClone<T>(value: T, options?: { transfer?: Iterable<unknown> }): T {
  const handedOver = Array.from(options?.transfer ?? [], (each) => [each, each] as const);
  return copy(value, new Map(handedOver)) as T;
}

export function installClone(): void {
  defineGlobal('structuredClone', structuredClone);
}
