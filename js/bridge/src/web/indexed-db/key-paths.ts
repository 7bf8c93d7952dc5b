// Finds the keys in a value. https://w3c.github.io/IndexedDB/#key-path-construct
import { DOMException } from '../../base/exception.ts';
import { Blob, File } from '../blob.ts';
import { type Key, toKey } from './keys.ts';

export type KeyPath = string | string[];

/** What a path gives that leads nowhere. */
export const MISSING = Symbol();

const IDENTIFIER = /^[$_\p{ID_Start}](?:[$\p{ID_Continue}]|\u200c|\u200d)*$/u;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Web IDL's conversion to a string or a list of strings. */
export function toStrings(value: unknown): string | string[] {
  const isList = isObject(value) && Symbol.iterator in value;
  return isList ? Array.from(value as Iterable<unknown>, (each) => `${each}`) : `${value}`;
}

export function checkKeyPath(path: KeyPath): void {
  const isValid = (each: string) => !each || each.split('.').every((it) => IDENTIFIER.test(it));
  if (typeof path === 'string' ? isValid(path) : path.length > 0 && path.every(isValid)) return;
  throw new DOMException(`'${path}' is not a valid key path.`, 'SyntaxError');
}

function member(value: unknown, name: string): unknown {
  if (typeof value === 'string' && name === 'length') return value.length;
  if (value instanceof Blob && (name === 'size' || name === 'type')) return value[name];
  if (value instanceof File && (name === 'name' || name === 'lastModified')) return value[name];
  if (!isObject(value) || !Object.hasOwn(value, name)) return MISSING;
  const found: unknown = Reflect.get(value, name);
  return found === undefined ? MISSING : found;
}

/** https://w3c.github.io/IndexedDB/#evaluate-a-key-path-on-a-value */
export function evaluate(value: unknown, path: KeyPath): unknown {
  if (typeof path === 'string') return path ? path.split('.').reduce(member, value) : value;
  const found = path.map((each) => evaluate(value, each));
  return found.includes(MISSING) ? MISSING : found;
}

/** The keys under which an index lists a value. */
export function indexKeys(value: unknown, path: KeyPath, multiEntry: boolean): Key[] {
  const found = evaluate(value, path);
  const keys = (multiEntry && Array.isArray(found) ? found : [found]).map((each) => toKey(each));
  return [...new Set(keys)].filter((key) => key !== undefined);
}

/** https://w3c.github.io/IndexedDB/#check-that-a-key-could-be-injected-into-a-value */
export function canInject(value: unknown, path: string): boolean {
  for (const name of path.split('.').slice(0, -1)) {
    if (!isObject(value)) return false;
    if (!Object.hasOwn(value, name)) return true;
    value = Reflect.get(value, name);
  }
  return isObject(value);
}

/** https://w3c.github.io/IndexedDB/#inject-a-key-into-a-value-using-a-key-path */
export function inject(target: object, path: string, key: unknown): void {
  const define = (name: string, value: unknown) => {
    const descriptor = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(target, name, descriptor);
  };
  const names = path.split('.');
  for (const name of names.slice(0, -1)) {
    if (!Object.hasOwn(target, name)) define(name, {});
    target = Reflect.get(target, name) as object;
  }
  define(names.at(-1)!, key);
}
