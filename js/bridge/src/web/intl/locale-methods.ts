// `toLocaleString` and its kin, which QuickJS has but which ignore their arguments.
import { defineMethods } from '../../base/globals.ts';
import { Collator } from './collator.ts';

type Locales = string | string[] | undefined;
type DateOptions = Intl.DateTimeFormatOptions;

const DATE: DateOptions = { year: 'numeric', month: 'numeric', day: 'numeric' };
const TIME: DateOptions = { hour: 'numeric', minute: 'numeric', second: 'numeric' };
const DATE_FIELDS = ['weekday', 'year', 'month', 'day'];
const TIME_FIELDS = ['dayPeriod', 'hour', 'minute', 'second', 'fractionalSecondDigits'];
const REMEMBERED = 50;

const made = new Map<string, unknown>();

/** Making a formatter is slow, and a table asks for the same one in every row. */
function reuse<T, O>(
  Class: new (locales: Locales, options: O) => T,
  locales: Locales,
  options: O,
): T {
  const key = `${Class.name} ${locales} ${JSON.stringify(options)}`;
  if (!made.has(key)) {
    if (made.size === REMEMBERED) made.clear();
    made.set(key, new Class(locales, options));
  }
  return made.get(key) as T;
}

function dateMethod(fields: string[], defaults: DateOptions) {
  return function (this: Date, locales?: Locales, options: DateOptions = {}): string {
    if (Number.isNaN(this.getTime())) return 'Invalid Date';
    const given = (field: string) => Reflect.get(options, field) !== undefined;
    const chosen = [...fields, 'dateStyle', 'timeStyle'].some(given);
    return reuse(
      Intl.DateTimeFormat,
      locales,
      chosen ? options : { ...options, ...defaults },
    ).format(this);
  };
}

function formatNumber(this: number, locales?: Locales, options?: Intl.NumberFormatOptions): string {
  return reuse(Intl.NumberFormat, locales, options).format(this.valueOf());
}

export function installLocaleMethods(): void {
  defineMethods(Date.prototype, {
    toLocaleString: dateMethod([...DATE_FIELDS, ...TIME_FIELDS], { ...DATE, ...TIME }),
    toLocaleDateString: dateMethod(DATE_FIELDS, DATE),
    toLocaleTimeString: dateMethod(TIME_FIELDS, TIME),
  });
  for (const type of [Number, BigInt])
    defineMethods(type.prototype, { toLocaleString: formatNumber });
  defineMethods(String.prototype, {
    localeCompare(this: string, other: string, locales?: Locales, options?: object): number {
      return reuse(Collator, locales, options).compare(this, other);
    },
  });
}
