// Replaces all of `Date` that deals in local time. QuickJS takes a local time for UTC when it looks
// the offset up, and on Windows knows only today's offset.
import { defineMethods } from '../../base/globals.ts';
import { lazily } from '../../host/parts.ts';
import { methodsPart } from '../intl/index.ts';
import { NativeDate } from './index.ts';
import { systemZone } from './zone.ts';

const parsePart = lazily(() => import('./parse.ts'));
const textPart = lazily(() => import('./text.ts'));

const LATEST_TIME = 8.64e15;
const DAY = 86_400_000;
/** In the order of the constructor's arguments. */
const FIELDS = [
  'FullYear',
  'Month',
  'Date',
  'Hours',
  'Minutes',
  'Seconds',
  'Milliseconds',
] as const;
const FIRST_TIME_FIELD = FIELDS.indexOf('Hours');
/** The Gregorian calendar repeats itself after 400 years, weekdays and all. */
const CYCLE = 146_097 * DAY;

const { prototype, UTC } = NativeDate;
const { getTime, setTime } = prototype;
const getters = [...FIELDS, 'Day' as const].map((field) => prototype[`getUTC${field}`]);
const scratch = new NativeDate(0);

/** A field of the local time. Near the ends of its range, that can lie outside what a `Date` holds. */
function localField(time: number, field: number, offset = systemZone.spanAt(time).offset): number {
  const cycles = time > LATEST_TIME - DAY ? 1 : time < DAY - LATEST_TIME ? -1 : 0;
  setTime.call(scratch, time + offset - cycles * CYCLE);
  return getters[field]!.call(scratch) + (field === 0 ? cycles * 400 : 0);
}

function timeOf(
  [year, month = 0, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0]: number[],
  offset?: number,
): number {
  // The year is moved by whole cycles to where `UTC` takes it as it is.
  const cycles = Math.floor(year! / 400) - 5;
  const wall =
    UTC(Math.trunc(year!) - cycles * 400, month, day, hour, minute, second, millisecond) +
    cycles * CYCLE;
  if (!(Math.abs(wall) <= LATEST_TIME + DAY)) return NaN;
  const time = offset === undefined ? systemZone.timeOf(wall) : wall - offset;
  return Math.abs(time) <= LATEST_TIME ? time : NaN;
}

function parse(text: unknown): number {
  const reading = parsePart().readDate(`${text}`);
  if (!reading) return NaN;
  reading.fields[1]--;
  return timeOf(reading.fields, reading.offset);
}

const fullYear = (year: number) =>
  Math.trunc(year) >= 0 && year < 100 ? 1900 + Math.trunc(year) : year;

/** https://tc39.es/ecma262/#sec-date.prototype.setfullyear and its kin */
function setFields(date: Date, first: number, given: unknown[]): number {
  const time = getTime.call(date);
  const most = (first < FIRST_TIME_FIELD ? FIRST_TIME_FIELD : FIELDS.length) - first;
  const values = Array.from(
    { length: Math.max(1, Math.min(most, given.length)) },
    (_, at) => +(given[at] as number),
  );
  const isInvalid = Number.isNaN(time);
  if (isInvalid && first > 0) return NaN;
  const fields = FIELDS.map(
    (_, field) =>
      values[field - first] ?? (isInvalid ? localField(0, field, 0) : localField(time, field)),
  );
  return setTime.call(date, timeOf(fields));
}

/** https://tc39.es/ecma262/#sec-toprimitive */
function primitiveOf(value: unknown): unknown {
  if (Object(value) !== value) return value;
  try {
    return getTime.call(value);
  } catch {
    const object = value as { [Symbol.toPrimitive]?(hint: string): unknown };
    const convert = object[Symbol.toPrimitive];
    return convert
      ? convert.call(object, 'default')
      : prototype[Symbol.toPrimitive].call(object, 'number');
  }
}

function method(
  name: string,
  length: number,
  work: (date: Date, time: number, args: unknown[]) => unknown,
): void {
  const { [name]: made } = {
    [name](this: Date, ...args: unknown[]) {
      return work(this, getTime.call(this), args);
    },
  };
  defineMethods(prototype, { [name]: Object.defineProperty(made, 'length', { value: length }) });
}

function replaceMethods(): void {
  const getter = (name: string, read: (time: number) => number) =>
    method(name, 0, (_, time) => (Number.isNaN(time) ? NaN : read(time)));
  [...FIELDS, 'Day'].forEach((name, field) =>
    getter(`get${name}`, (time) => localField(time, field)),
  );
  getter('getYear', (time) => localField(time, 0) - 1900);
  getter('getTimezoneOffset', (time) => 0 - Math.trunc(systemZone.spanAt(time).offset / 60_000));
  FIELDS.forEach((name, field) =>
    method(`set${name}`, prototype[`set${name}`].length, (date, _, args) =>
      setFields(date, field, args),
    ),
  );
  method('setYear', 1, (date, _, [year]) => setFields(date, 0, [fullYear(+(year as number))]));
  for (const [name, kinds] of [
    ['', ['date', 'time']],
    ['Date', ['date']],
    ['Time', ['time']],
  ] as const) {
    method(`to${name}String`, 0, (_, time) => {
      if (Number.isNaN(time)) return 'Invalid Date';
      const fields = getters.map((_, field) => localField(time, field));
      return kinds.map((kind) => textPart()[kind](fields, time)).join(' ');
    });
    method(`toLocale${name}String`, 0, (_, time, [locales, options]) =>
      methodsPart().formatDate(time, [...kinds], locales, options),
    );
  }
}

export function createDate(): unknown {
  replaceMethods();
  function Date(...args: unknown[]): unknown {
    if (!new.target) return new NativeDate().toString();
    if (args.length === 1) {
      const value = primitiveOf(args[0]);
      args[0] = typeof value === 'string' ? parse(value) : value;
    } else if (args.length > 1) {
      const fields = args.slice(0, FIELDS.length).map((value) => +(value as number));
      fields[0] = fullYear(fields[0]!);
      args = [timeOf(fields)];
    }
    return Reflect.construct(NativeDate, args, new.target);
  }
  Object.defineProperties(Date, {
    prototype: { value: prototype, writable: false },
    length: { value: FIELDS.length },
  });
  defineMethods(Date, { now: NativeDate.now, parse, UTC });
  defineMethods(prototype, { constructor: Date });
  return Date;
}
