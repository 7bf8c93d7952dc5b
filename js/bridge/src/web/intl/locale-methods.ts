// `toLocaleString` and its kin, which QuickJS has but which ignore the locale.
import type { Defaults } from './dates/date-time-format.ts';
import { collatorPart, datesPart, numbersPart } from './namespace.ts';
import { memoize } from './memoize.ts';

type Kinds = Defaults['added'];

const kept = memoize(50, (_key, make: () => unknown) => make());

/** Making a formatter is slow, and a table asks for the same one in every row. */
function reuse<T>(kind: string, locales: unknown, options: unknown, make: () => T): T {
  if (locales === undefined && options === undefined) return kept(kind, make) as T;
  const isPlain =
    options === undefined ||
    (options !== null && Object.getPrototypeOf(options) === Object.prototype);
  if (!isPlain || (locales !== undefined && typeof locales !== 'string' && !Array.isArray(locales)))
    return make();
  let key = `${kind} ${typeof locales}`;
  const entries = options
    ? Object.getOwnPropertyNames(options).flatMap((name) => [name, Reflect.get(options, name)])
    : [];
  for (const value of [...[locales].flat(), null, ...entries]) {
    // An object may say something else each time that it is read.
    if (Object(value) === value) return make();
    const text = String(value);
    key += ` ${typeof value} ${text.length} ${text}`;
  }
  return kept(key, make) as T;
}

export function formatDate(time: number, kinds: Kinds, locales: unknown, options: unknown): string {
  if (Number.isNaN(time)) return 'Invalid Date';
  const { DateTimeFormat, Defaults } = datesPart();
  return reuse(
    `${kinds}`,
    locales,
    options,
    () => new DateTimeFormat(locales, options, new Defaults(kinds, kinds)),
  ).format(time);
}

export function formatNumber(value: unknown, locales: unknown, options: unknown): string {
  return reuse(
    'number',
    locales,
    options,
    () => new (numbersPart().NumberFormat)(locales, options),
  ).format(value);
}

export function compare(text: string, other: unknown, locales: unknown, options: unknown): number {
  return reuse(
    'order',
    locales,
    options,
    () => new (collatorPart().Collator)(locales, options),
  ).compare(text, other);
}

export function formatItems(list: ArrayLike<unknown>, locales: unknown, options: unknown): string {
  const format = (item: unknown) =>
    (item as number | undefined)?.toLocaleString(locales as string, options as object);
  return Array.from({ length: list.length }, (_, at) => format(list[at])).join();
}
