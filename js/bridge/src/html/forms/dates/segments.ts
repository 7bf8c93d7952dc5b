// The segments of a date or a time: their order in the user's locale, and the value that they make.
import type { HTMLInputElement as Input } from '../input.ts';
import { limitsOf } from '../input-types/stepping.ts';

export type Unit =
  'year' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond' | 'ampm';

/** What each segment shows. An hour counts as its segment does, which may be from 1 to 12. */
export type Values = Partial<Record<Unit, number>>;

export interface Segment {
  unit: Unit;
  min: number;
  max: number;
  /** How far an arrow key moves it. */
  step: number;
  placeholder: string;
  /** What shows for each value, where that is a word. */
  names?: string[];
}

/** Segments, and the text between them. */
export type Pattern = (Segment | string)[];

const RANGES: Record<Unit, [min: number, max: number, placeholder: string]> = {
  year: [1, 275_760, 'yyyy'],
  month: [1, 12, 'mm'],
  week: [1, 53, '--'],
  day: [1, 31, 'dd'],
  hour: [0, 23, '--'],
  minute: [0, 59, '--'],
  second: [0, 59, '--'],
  millisecond: [0, 999, '---'],
  ampm: [0, 1, '--'],
};
const UNITS_OF_PARTS: Record<string, Unit> = { dayPeriod: 'ampm', fractionalSecond: 'millisecond' };
const DATE_UNITS: Record<string, Unit[]> = {
  month: ['year', 'month'],
  week: ['year', 'week'],
  time: [],
};
const TIME_UNITS = ['hour', 'minute', 'second', 'millisecond'] as const;
const HOUR = 3_600_000;

const formats = new Map<string, Intl.DateTimeFormat>();

export function dateFormat(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = JSON.stringify(options);
  const fixed = { calendar: 'gregory', numberingSystem: 'latn', timeZone: 'UTC' };
  if (!formats.has(key))
    formats.set(key, new Intl.DateTimeFormat(undefined, { ...options, ...fixed }));
  return formats.get(key)!;
}

function segment(unit: Unit, changes?: Partial<Segment>): Segment {
  const [min, max, placeholder] = RANGES[unit];
  return { unit, min, max, step: 1, placeholder, ...changes };
}

export const hasTime = ({ type }: Input) => type.includes('time');

/** Seconds and their fractions show only if the value, the steps or their base has any. */
export function optionsFor(input: Input): Intl.DateTimeFormatOptions {
  if (input.type === 'month') return { year: 'numeric', month: 'long' };
  const date = { year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  if (!hasTime(input)) return date;
  const { step, base } = limitsOf(input);
  const splits = (length: number) => [step, base, input.valueAsNumber].some((it) => it % length);
  return {
    ...(input.type !== 'time' && date),
    hour: '2-digit',
    minute: '2-digit',
    ...(splits(60_000) && { second: '2-digit' }),
    ...(splits(1000) && { fractionalSecondDigits: 3 }),
  };
}

export function patternFor(input: Input): Pattern {
  const limits = limitsOf(input);
  // A year moves on after four digits only if no more are allowed.
  const lastYear = parseInt(input.$_type().scale!.format(limits.max));
  const year = segment('year', lastYear ? { max: lastYear } : {});
  if (input.type === 'week') return ['Week ', segment('week'), ', ', year];
  const format = dateFormat(optionsFor(input));
  const parts = format.formatToParts(0);
  const namesOf = (type: string, times: number[]) =>
    times.map((time) => format.formatToParts(time).find((part) => part.type === type)!.value);
  const stepOf = (length: number, count: number) =>
    limits.step % length === 0 && (length * count) % limits.step === 0 ? limits.step / length : 1;
  return parts.map(({ type, value }) => {
    const unit = UNITS_OF_PARTS[type] ?? (type as Unit);
    if (unit === 'year') return year;
    if (unit === 'ampm') return segment(unit, { names: namesOf(type, [0, 12 * HOUR]) });
    if (unit === 'month' && input.type === 'month') {
      const starts = Array.from({ length: 12 }, (_, month) => Date.UTC(1970, month));
      const names = namesOf(type, starts);
      const placeholder = '-'.repeat(Math.max(...names.map((name) => name.length)));
      return segment(unit, { names: ['', ...names], placeholder });
    }
    if (unit === 'hour' && parts.some((part) => part.type === 'dayPeriod'))
      return segment(unit, { min: 1, max: 12 });
    if (unit === 'minute') return segment(unit, { step: stepOf(60_000, 60) });
    if (unit === 'second') return segment(unit, { step: stepOf(1000, 60) });
    return unit in RANGES ? segment(unit) : value.replaceAll('\u202f', ' ');
  });
}

export function textOf({ unit, names, placeholder }: Segment, value: number | undefined): string {
  if (value === undefined) return placeholder;
  return names?.[value] ?? `${value}`.padStart(RANGES[unit][2].length, '0');
}

/** Reads a value that is valid for the input's type, or empty. */
export function toValues(input: Input, text: string, segments: Segment[]): Values {
  if (text === '') return {};
  const units = [
    ...(DATE_UNITS[input.type] ?? ['year', 'month', 'day']),
    ...(hasTime(input) ? TIME_UNITS : []),
  ];
  const numbers = text
    .replace(/\.(\d+)/, (_, digits: string) => `.${digits.padEnd(3, '0')}`)
    .match(/\d+/g)!;
  const values: Values = Object.fromEntries(
    units.map((unit, at) => [unit, Number(numbers[at] ?? 0)]),
  );
  if (segments.some(({ unit }) => unit === 'ampm'))
    return { ...values, ampm: Number(values.hour! >= 12), hour: values.hour! % 12 || 12 };
  return values;
}

/** The input's value, which is empty until every segment is filled and the date exists. */
export function toText(input: Input, values: Values, segments: Segment[]): string {
  if (segments.some(({ unit }) => values[unit] === undefined)) return '';
  const has = (unit: Unit) => segments.some((each) => each.unit === unit);
  const hour = has('ampm') ? (values.hour! % 12) + 12 * values.ampm! : values.hour;
  const write = (before: string, unit: Unit) =>
    has(unit) ? before + textOf(segment(unit), unit === 'hour' ? hour : values[unit]) : '';
  const date = write('', 'year') + write('-W', 'week') + write('-', 'month') + write('-', 'day');
  const time = write(date && 'T', 'hour') + write(':', 'minute') + write(':', 'second');
  return input.$_type().sanitize!(date + time + write('.', 'millisecond'), input);
}
