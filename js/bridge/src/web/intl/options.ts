// Reads a formatter's options: https://tc39.es/ecma402/#sec-abstract-operations

export type Options = Readonly<Record<string, unknown>>;

export const WIDTHS = ['long', 'short', 'narrow'] as const;
export type Width = (typeof WIDTHS)[number];

/** The older classes take any value for an object. */
export function optionsOf(given: unknown, isStrict = false): Options {
  if (given === undefined) return Object.create(null);
  if (given === null || (isStrict && Object(given) !== given))
    throw new TypeError('The options must be an object.');
  return Object(given);
}

export const outOfRange = (name: string, value: unknown) =>
  new RangeError(`${String(value)} is not a valid value for ${name}.`);

export function text(options: Options, name: string, form?: RegExp): string | undefined {
  const given = options[name];
  const value = given === undefined ? undefined : `${given}`;
  if (value !== undefined && form && !form.test(value)) throw outOfRange(name, value);
  return value;
}

export function choice<const T extends string>(
  options: Options,
  name: string,
  allowed: readonly T[],
): T | undefined {
  const value = text(options, name) as T | undefined;
  if (value !== undefined && !allowed.includes(value)) throw outOfRange(name, value);
  return value;
}

export function flag(options: Options, name: string): boolean | undefined {
  const value = options[name];
  return value === undefined ? undefined : !!value;
}

export function integer(
  options: Options,
  name: string,
  least: number,
  most: number,
): number | undefined {
  const given = options[name];
  if (given === undefined) return undefined;
  const value = +(given as number);
  if (!(value >= least && value <= most)) throw outOfRange(name, value);
  return Math.floor(value);
}

/** A copy without the properties that are undefined. */
export const defined = (object: object): object =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
