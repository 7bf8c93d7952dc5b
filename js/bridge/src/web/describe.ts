// Writes any value as text for the console, the same on every script engine.
import { Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';

const MAX_DEPTH = 3;
const MAX_ITEMS = 100;
const LINE_WIDTH = 76;
/** A line of a stack, unless it is in the bridge, in its host or in the script engine. */
const FRAME = /^\s+at (?!(.*\()?(rvst:|node:|native\)|<anonymous>\)?$)|.*\Wcli\Wdist\Wstart\.cjs:)/;

/** The error's name and message, then the app's part of its stack, then its cause. */
export function describeThrown(error: Error, depth = 0): string {
  const frames = `${error.stack ?? ''}`.split('\n').filter((line) => FRAME.test(line));
  const stack = call(Runtime.mapStack, frames.join('\n')).trimEnd();
  const lines = [error.message ? `${error.name}: ${error.message}` : `${error.name}`];
  if (stack) lines.push(stack);
  const { cause } = error;
  if (cause !== undefined && depth < MAX_DEPTH) {
    const text = cause instanceof Error ? describeThrown(cause, depth + 1) : describe(cause);
    lines.push(`Caused by ${text}`);
  }
  return lines.join('\n');
}

/** What is read of a node. A worker has none, so the classes are not known here. */
interface NodeLike {
  nodeName: string;
  nodeValue: string | null;
  localName?: string;
  attributes?: Iterable<{ name: string; value: string }>;
}

const isNode = (value: object): value is NodeLike => '$_kind' in value;

function describeNode({ nodeName, nodeValue, localName, attributes }: NodeLike): string {
  if (!attributes)
    return nodeValue === null ? nodeName : `${nodeName} ${JSON.stringify(nodeValue)}`;
  const written = Array.from(attributes, ({ name, value }) => ` ${name}=${JSON.stringify(value)}`);
  return `<${localName}${written.join('')}>`;
}

function enclose(open: string, items: string[], total: number, close: string): string {
  if (total > items.length) items.push(`… ${total - items.length} more`);
  if (items.length === 0) return open + close;
  const line = items.join(', ');
  if (line.length <= LINE_WIDTH && !line.includes('\n')) return `${open} ${line} ${close}`;
  return `${open}\n${items.join(',\n').replace(/^/gm, '  ')}\n${close}`;
}

/** The prototypes of the platform's classes that it inherits from. Their getters are safe to read. */
export function interfacesOf(value: object): object[] {
  const found = [];
  for (let at = Reflect.getPrototypeOf(value); at; at = Reflect.getPrototypeOf(at)) {
    const name: unknown = Object.getOwnPropertyDescriptor(at, Symbol.toStringTag)?.value;
    if (typeof name === 'string' && Reflect.get(globalThis, name)?.prototype === at) found.push(at);
  }
  return value === globalThis ? [] : found;
}

const attributesOf = (prototype: object) =>
  Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { get }]) =>
    get && !name.startsWith('on') ? name : [],
  );

function describeObject(value: object, outer: object[]): string {
  if (value instanceof Error) return describeThrown(value);
  if (isNode(value)) return describeNode(value);
  if (value instanceof Date) return Number.isNaN(+value) ? 'Invalid Date' : value.toISOString();
  if (value instanceof RegExp) return `${value}`;
  if (outer.includes(value)) return '[Circular]';
  const type: string = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
  if (outer.length >= MAX_DEPTH) return `[${type}]`;

  const inner = (item: unknown) => describeWithin(item, [...outer, value]);
  const list = <T>(open: string, all: T[], each: (item: T) => string, close: string) =>
    enclose(open, all.slice(0, MAX_ITEMS).map(each), all.length, close);
  if (Array.isArray(value)) return list('[', Array.from(value), inner, ']');
  if (value instanceof Set) return list(`${type} {`, [...value], inner, '}');
  const pair = ([key, item]: unknown[]) => `${inner(key)} => ${inner(item)}`;
  if (value instanceof Map) return list(`${type} {`, [...value], pair, '}');
  if (ArrayBuffer.isView(value))
    return list(`${type} [`, Array.from(value as Uint8Array), inner, ']');
  const interfaces = interfacesOf(value);
  const [own] = interfaces;
  if (own && Symbol.iterator in own) {
    const [name, items] = [Reflect.get(own, Symbol.toStringTag), [...(value as Iterable<unknown>)]];
    if ('cssText' in value) {
      const style = value as unknown as { getPropertyValue(name: unknown): string };
      return list(
        `${name} {`,
        items,
        (key) => `${key}: ${inner(style.getPropertyValue(key))}`,
        '}',
      );
    }
    if ('length' in own) return list(`${name} [`, items, inner, ']');
    if ('get' in own) return list(`${name} {`, items as unknown[][], pair, '}');
  }
  const attributes = new Set(interfaces.flatMap(attributesOf));
  const property = (key: string) => {
    const name = /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
    if (attributes.has(key)) return `${name}: ${inner(Reflect.get(value, key))}`;
    const field = Object.getOwnPropertyDescriptor(value, key);
    return `${name}: ${field?.get ? '[Getter]' : inner(field?.value)}`;
  };
  const keys = new Set([...Object.keys(value), ...attributes]);
  return list(type === 'Object' ? '{' : `${type} {`, [...keys], property, '}');
}

function describeWithin(value: unknown, outer: object[]): string {
  if (typeof value === 'string') return outer.length > 0 ? JSON.stringify(value) : value;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function ${value.name || '(anonymous)'}]`;
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value);
  try {
    return describeObject(value, outer);
  } catch {
    return '[an object that cannot be read]';
  }
}

/** On one line, with strings in quotes. */
export const describeInline = (value: unknown) =>
  describeWithin(value, [{}]).replace(/\n\s*/g, ' ');

export function describe(value: unknown): string {
  return describeWithin(value, []);
}
