// Gives classes the shape that Web IDL asks for, and puts them on the global object.

/** Any class, whatever its constructor takes. */
export type Interface<T = object> = (abstract new (...args: never[]) => T) & { prototype: T };

/** Adds the methods and accessors of `members` to a class. `this` is an instance inside them. */
export function mixin<T extends object, M extends object>(
  target: Interface<T>,
  members: M & ThisType<T & M>,
): void {
  Object.defineProperties(target.prototype, Object.getOwnPropertyDescriptors(members));
}

/** Defines one accessor, read-only when there is no setter. */
export function accessor<T extends object, V>(
  prototype: T,
  name: string,
  get: (this: T) => unknown,
  set?: (this: T, value: V) => void,
): void {
  Object.defineProperty(prototype, name, { get, set, enumerable: true, configurable: true });
}

/** Puts constants on a class and on its instances. */
export function constants(target: Interface, values: Record<string, number>): void {
  Object.assign(target, values);
  Object.assign(target.prototype, values);
}

/** Sets a global, in place of any that the script engine brought along. */
export function defineGlobal(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
}

const ENUMERABLE = { enumerable: true };

/**
 * Makes a class an interface: it has a name, for `constructor.name` and `Object.prototype.toString`,
 * and `for…in` lists its members, by which libraries copy events.
 */
export function named<T extends Interface>(name: string, target: T): T {
  const { prototype } = target;
  for (const key of Object.getOwnPropertyNames(prototype))
    if (key !== 'constructor') Reflect.defineProperty(prototype, key, ENUMERABLE);
  if (target.name !== name) Object.defineProperty(target, 'name', { value: name });
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  return target;
}

/** Makes classes global under their keys. */
export function expose(classes: Record<string, Interface>): void {
  for (const name in classes) defineGlobal(name, named(name, classes[name]!));
}

/** Defines a global that is made when it is first read, which keeps start-up short. */
export function lazyGlobal(name: string, make: () => unknown): void {
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get() {
      const value = make();
      defineGlobal(name, value);
      return value;
    },
    set: (value) => defineGlobal(name, value),
  });
}

/** Wraps a factory so that it runs at most once. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

export function illegalConstructor(): never {
  throw new TypeError('Illegal constructor');
}

/** Web IDL's conversion to a string, under which `null` is the empty one. */
export function stringOrEmpty(value: unknown): string {
  return value === null ? '' : `${value}`;
}

/** Web IDL's conversion to an enumeration. */
export function toChoice<T extends string>(value: unknown, choices: readonly T[]): T {
  const text = `${value}` as T;
  if (choices.includes(text)) return text;
  throw new TypeError(`'${text}' is not one of ${choices.join(', ')}.`);
}

/** Web IDL's conversion to an unsigned integer, under `[EnforceRange]`. */
export function toUnsigned(value: unknown, name: string, most = 0xffffffff): number {
  const number = Math.trunc(+(value as number));
  if (number >= 0 && number <= most) return number + 0;
  throw new TypeError(`'${name}' must be a number from 0 to ${most}.`);
}

/** Lowers only A to Z, as HTML does with names and keywords. */
export function asciiLower(text: string): string {
  const lower = text.toLowerCase();
  return lower === text ? text : text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

/** The tokens between runs of ASCII white space. */
export function splitTokens(text: string | null): string[] {
  return text?.match(/[^ \t\n\f\r]+/g) ?? [];
}
