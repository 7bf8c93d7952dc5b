// Remote objects: how a client holds and sees the page's values.
import type { Protocol } from 'devtools-protocol';
import { splitTokens } from '../../base/webidl.ts';
import { Node } from '../../dom/node.ts';
import { isElement } from '../../dom/tree.ts';
import { settings } from '../../host/host.ts';
import { describeThrown, interfacesOf } from '../../web/describe.ts';
import { fail, perSession, type Session } from './session.ts';

type RemoteObject = Protocol.Runtime.RemoteObject;
type Preview = Protocol.Runtime.ObjectPreview;

export interface WrapOptions {
  objectGroup?: string;
  generatePreview?: boolean;
  returnByValue?: boolean;
}

const PREFIX = `rvst.${settings.realm}.`;
const MAX_DEPTH = 1000;
/** How much a preview holds, as in Chromium. */
const [PREVIEWED_KEYS, PREVIEWED_ITEMS, PREVIEWED_TEXT, PREVIEWED_ROWS] = [5, 100, 100, 1000];

const heldBy = perSession(() => new Map<string, { value: unknown; group?: string }>());
let lastId = 0;

/** Reads an object that V8 has named, as it does those of a paused function. */
let readForeign: ((session: Session, objectId: string) => unknown) | undefined;

export function setForeignReader(reader: typeof readForeign): void {
  readForeign = reader;
}

export function valueOf(session: Session, objectId: string): unknown {
  const held = heldBy(session).get(objectId);
  if (held) return held.value;
  if (readForeign && /^-?\d/.test(objectId)) return readForeign(session, objectId);
  const isOfEarlierPage = objectId?.startsWith('rvst.') && !objectId.startsWith(PREFIX);
  if (isOfEarlierPage) fail('Cannot find context with specified id');
  return fail('Could not find object with given id');
}

export const groupOf = (session: Session, objectId?: string) =>
  heldBy(session).get(objectId ?? '')?.group;

export const release = (session: Session, objectId: string) =>
  void heldBy(session).delete(objectId);

export function releaseGroup(session: Session, name: string): void {
  for (const [id, { group }] of heldBy(session)) if (group === name) release(session, id);
}

export const isObject = (value: unknown): value is object => Object(value) === value;

/** A prototype inherits from `Node` too, and is no node. */
export const isNode = (value: unknown): value is Node =>
  value instanceof Node && !Object.hasOwn(value, 'constructor');

/** An object's own keys, less the bridge's. */
export const ownKeys = (value: object) =>
  Reflect.ownKeys(value).filter((key) => typeof key === 'string' || !/^\$_/.test(key.description!));

const SUBTYPES = [
  [RegExp, 'regexp'],
  [Date, 'date'],
  [Map, 'map'],
  [Set, 'set'],
  [WeakMap, 'weakmap'],
  [WeakSet, 'weakset'],
  [Error, 'error'],
  [Promise, 'promise'],
  [ArrayBuffer, 'arraybuffer'],
  [DataView, 'dataview'],
] as const;

const MEASURES: Record<string, string> = {
  array: 'length',
  typedarray: 'length',
  map: 'size',
  set: 'size',
  arraybuffer: 'byteLength',
};

function subtypeOf(value: object): RemoteObject['subtype'] {
  if (Object.hasOwn(value, 'constructor') && !Array.isArray(value)) return undefined;
  if (isNode(value)) return 'node';
  const [own] = interfacesOf(value);
  if (Array.isArray(value) || (own && Symbol.iterator in own && 'length' in own)) return 'array';
  const known = SUBTYPES.find(([type]) => value instanceof type)?.[1];
  return known ?? (ArrayBuffer.isView(value) ? 'typedarray' : undefined);
}

function classOf(value: object): string {
  const tag: unknown = Reflect.get(value, Symbol.toStringTag);
  const name: unknown = Reflect.getPrototypeOf(value)?.constructor?.name;
  const names = [name === 'Object' ? tag : name, tag].filter((it) => typeof it === 'string');
  return names.find(Boolean) ?? 'Object';
}

export function labelOf(node: Node): string {
  if (!isElement(node)) return node.nodeName;
  const [id, classes] = [node.getAttribute('id'), splitTokens(node.getAttribute('class'))];
  return [node.localName, id ? `#${id}` : '', ...classes.map((name) => `.${name}`)].join('');
}

function summarize(value: object, subtype: RemoteObject['subtype'], className: string): string {
  if (typeof value === 'function') return Function.prototype.toString.call(value);
  if (subtype === 'node') return labelOf(value as Node);
  if (subtype === 'error') return describeThrown(value as Error);
  if (subtype === 'regexp' || subtype === 'date') return String(value);
  const measure = subtype && MEASURES[subtype];
  return measure ? `${className}(${Reflect.get(value, measure)})` : className;
}

/** A value's type and its short text, which is all that a primitive has. */
function outline(value: unknown): RemoteObject {
  const type = typeof value;
  if (value === null) return { type, subtype: 'null', value };
  if (type === 'symbol') return { type, description: String(value) };
  if (type === 'bigint')
    return { type, unserializableValue: `${value}n`, description: `${value}n` };
  if (type === 'number') {
    const description = Object.is(value, -0) ? '-0' : `${value}`;
    const isPlain = Number.isFinite(value) && description !== '-0';
    return { type, description, ...(isPlain ? { value } : { unserializableValue: description }) };
  }
  if (!isObject(value)) return { type, value };
  try {
    const [subtype, className] = [subtypeOf(value), classOf(value)];
    return { type, subtype, className, description: summarize(value, subtype, className) };
  } catch {
    // It is a revoked proxy, or it only inherits from a class whose members check their receiver.
    return { type, className: 'Object', description: 'Object' };
  }
}

/** The getters that the platform's own classes give an object, which are safe to read. */
export function attributesOf(value: object): string[] {
  if (Object.hasOwn(value, 'constructor')) return [];
  return interfacesOf(value).flatMap((prototype) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { get }]) =>
      get ? name : [],
    ),
  );
}

const shortText = ({ description, value }: RemoteObject) => {
  const text = description ?? String(value);
  return text.length > PREVIEWED_TEXT ? `${text.slice(0, PREVIEWED_TEXT - 1)}…` : text;
};

function* previewedKeys(value: object, isList: boolean): Generator<string> {
  if (!isList) return yield* new Set([...Object.keys(value), ...attributesOf(value)]);
  const { length } = value as unknown[];
  for (let at = 0; at < Math.min(length, PREVIEWED_ROWS + 1); at++) if (at in value) yield `${at}`;
}

function fillPreview(preview: Preview, value: object, most: number, hasRows: boolean): void {
  const isList = preview.subtype === 'array' || preview.subtype === 'typedarray';
  const room = Math.max(most, isList ? PREVIEWED_ITEMS : 0);
  for (const name of previewedKeys(value, isList)) {
    if ((preview.overflow = preview.properties.length === room)) break;
    if (Object.getOwnPropertyDescriptor(value, name)?.get) {
      preview.properties.push({ name, type: 'accessor' });
      continue;
    }
    const item: unknown = Reflect.get(value, name);
    const { type, subtype, ...rest } = outline(item);
    const text = type === 'function' ? '' : shortText({ type, ...rest });
    const valuePreview = hasRows && isObject(item) ? previewOf(item, PREVIEWED_ITEMS) : undefined;
    preview.properties.push({ name, type, subtype, value: text, valuePreview });
  }
  if (most === 0 || !(value instanceof Map || value instanceof Set)) return;
  preview.entries = [];
  for (const [key, item] of value.entries()) {
    if ((preview.overflow = preview.entries.length === PREVIEWED_KEYS)) break;
    const keyPreview = value instanceof Map ? previewOf(key, 0) : undefined;
    preview.entries.push({ key: keyPreview, value: previewOf(item, 0) });
  }
}

function previewOf(value: unknown, most = PREVIEWED_KEYS, hasRows = false): Preview {
  const remote = outline(value);
  const { type, subtype } = remote;
  const preview = {
    type,
    subtype,
    description: shortText(remote),
    overflow: false,
    properties: [],
  };
  try {
    if (isObject(value) && subtype !== 'node') fillPreview(preview, value, most, hasRows);
  } catch {
    preview.overflow = true;
  }
  return preview;
}

/** The preview from which `console.table` is drawn. */
export const tablePreviewOf = (value: unknown) => previewOf(value, PREVIEWED_ROWS, true);

/** A copy in JSON's terms. As in Chromium, `toJSON` is not asked. */
function copyOf(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) fail('Object reference chain is too long');
  if (typeof value === 'symbol' || typeof value === 'bigint')
    fail("Object couldn't be returned by value");
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return Array.from(value, (item) => copyOf(item, depth + 1));
  const fields = Object.entries(value).map(([key, item]) => [key, copyOf(item, depth + 1)]);
  return Object.fromEntries(fields);
}

export function wrap(session: Session, value: unknown, options: WrapOptions = {}): RemoteObject {
  const type = typeof value;
  if (!isObject(value) && type !== 'symbol') return outline(value);
  if (options.returnByValue) return { type, value: copyOf(value) };
  const objectId = PREFIX + ++lastId;
  heldBy(session).set(objectId, { value, group: options.objectGroup });
  const preview = options.generatePreview && type === 'object' ? previewOf(value) : undefined;
  return { ...outline(value), objectId, preview };
}

export function unwrap(session: Session, argument: Protocol.Runtime.CallArgument): unknown {
  const { objectId, unserializableValue: text, value } = argument;
  if (objectId !== undefined) return valueOf(session, objectId);
  if (text === undefined) return value;
  return text.endsWith('n') ? BigInt(text.slice(0, -1)) : Number(text);
}
