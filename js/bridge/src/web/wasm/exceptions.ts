// Tags, and the exceptions that WebAssembly throws and catches by them.
// https://webassembly.github.io/spec/js-api/#tags
import { toChoice, toUnsigned } from '../../base/webidl.ts';
import type { WasmExtern } from '../../host/wasm.ts';
import { engine } from './engine.ts';
import { toDescriptor, VALUE_TYPES } from './objects.ts';

interface Contents {
  tag: unknown;
  values: unknown[];
  stack?: string;
}

const tags = new WeakMap<object, string[]>();
const exceptions = new WeakMap<object, Contents>();

export const typesOf = (tag: unknown) => tags.get(tag as object);

function needed<T>(found: T | undefined, name: string): T {
  if (!found) throw new TypeError(`A WebAssembly.${name} is needed.`);
  return found;
}

function toList(value: unknown): unknown[] {
  if (Object(value) !== value) throw new TypeError('A list is needed.');
  return [...(value as unknown[])];
}

export class Tag {
  constructor(type: unknown) {
    const parameters = toList(toDescriptor(type).parameters);
    tags.set(
      this,
      parameters.map((each) => toChoice(each, VALUE_TYPES)),
    );
  }
}

export function createTag(types: string[]): Tag {
  const tag = Object.create(Tag.prototype) as Tag;
  tags.set(tag, types);
  return tag;
}

/** The tag of whatever script throws that is no `Exception`. */
export const JSTag = createTag(['externref']);

/** What a value is once it has been through WebAssembly. */
function convert(value: unknown, type: string): unknown {
  if (type === 'i32') return +(value as number) | 0;
  if (type === 'i64') return BigInt.asIntN(64, value as bigint);
  if (type === 'f32') return Math.fround(value as number);
  if (type === 'f64') return +(value as number);
  if (type === 'externref') return value;
  if (type === 'anyfunc' && (value === null || engine.storeOf(value))) return value;
  throw new TypeError(`The value is no ${type}.`);
}

export class Exception {
  constructor(tag: unknown, payload: unknown, options: unknown = undefined) {
    const [types, given] = [needed(typesOf(tag), 'Tag'), toList(payload)];
    if (tag === JSTag) throw new TypeError('What has the JSTag is thrown as it is.');
    if (given.length !== types.length) throw new TypeError(`The tag has ${types.length} values.`);
    const values = given.map((value, at) => convert(value, types[at]!));
    const stack = toDescriptor(options ?? {}).traceStack ? new Error().stack : undefined;
    exceptions.set(this, { tag, values, stack });
  }

  getArg(tag: unknown, index: unknown): unknown {
    const contents = needed(exceptions.get(this), 'Exception');
    if (contents.tag !== tag) throw new TypeError('The exception has another tag.');
    const at = toUnsigned(index, 'index');
    if (at >= contents.values.length) throw new RangeError('The exception has fewer values.');
    return contents.values[at];
  }

  is(tag: unknown): boolean {
    needed(typesOf(tag), 'Tag');
    return needed(exceptions.get(this), 'Exception').tag === tag;
  }

  get stack(): string | undefined {
    return needed(exceptions.get(this), 'Exception').stack;
  }
}

/** The functions by which the interpreter throws with a tag, tests for it, and unpacks its values. */
export function helpersOf(tag: object): WasmExtern[] {
  const contentsOf = (thrown: unknown): Contents =>
    exceptions.get(thrown as object) ?? { tag: JSTag, values: [thrown] };
  return [
    (...values: unknown[]) => {
      if (tag === JSTag) throw values[0];
      const exception = Object.create(Exception.prototype) as Exception;
      exceptions.set(exception, { tag, values });
      throw exception;
    },
    (thrown: unknown) => contentsOf(thrown).tag === tag,
    (thrown: unknown) => {
      const { values } = contentsOf(thrown);
      return values.length > 1 ? values : values[0];
    },
  ];
}
