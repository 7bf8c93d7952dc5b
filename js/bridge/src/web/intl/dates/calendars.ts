// The date of a moment in each calendar, and each calendar's names and patterns.
import { type Calendar, type CalendarDate, Locale } from '../../../host/protocol/index.ts';
import { call } from '../../../host/services.ts';
import { NativeDate } from '../../time/index.ts';
import { type Table, tableOf } from '../data.ts';
import { memoize } from '../memoize.ts';
import { Matcher } from './matching.ts';

/** The calendars that there are names for, each with its section of the locale data. */
export const CALENDARS = new Map([
  ['buddhist', 'buddhist'],
  ['gregory', 'gregory'],
  ['hebrew', 'hebrew'],
  ['islamic', 'islamic'],
  ['islamic-civil', 'islamic'],
  ['islamic-tbla', 'islamic'],
  ['islamic-umalqura', 'islamic'],
  ['iso8601', 'gregory'],
  ['japanese', 'japanese'],
  ['persian', 'persian'],
]);

const DAY = 86_400_000;
/** The Gregorian calendar repeats itself after 400 years, weekdays and all. */
const CYCLE = 146_097 * DAY;

export interface Moment extends CalendarDate {
  time: number;
  weekday: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
}

export function momentOf(time: number, offset: number, calendar: string): Moment {
  const cycles = Math.trunc(time / CYCLE);
  const wall = new NativeDate(time + offset - cycles * CYCLE);
  const year = wall.getUTCFullYear() + cycles * 400;
  const moment = {
    time,
    era: year > 0 ? 1 : 0,
    year: year > 0 ? year : 1 - year,
    month: wall.getUTCMonth() + 1,
    day: wall.getUTCDate(),
    monthKey: null,
    weekday: wall.getUTCDay(),
    hour: wall.getUTCHours(),
    minute: wall.getUTCMinutes(),
    second: wall.getUTCSeconds(),
    millisecond: wall.getUTCMilliseconds(),
  };
  if (CALENDARS.get(calendar) === 'gregory') return moment;
  const days = Math.floor((time + offset) / DAY);
  return { ...moment, ...call(Locale.dateIn, calendar as Calendar, days) };
}

export interface CalendarData {
  table: Table;
  /** Made when it is first needed, which it is not for the four usual styles. */
  matcher(): Matcher;
}

const dataOf = memoize(8, (key: string): CalendarData => {
  const [locale, section] = key.split('/') as [string, string];
  const sections = section === 'gregory' ? ['dates', section] : ['dates', 'generic', section];
  const table: Record<string, string | undefined> = {};
  for (const each of sections.map((name) => tableOf(locale, name))) {
    for (const key in each) table[key] = each[key] ?? table[key];
  }
  let matcher: Matcher | undefined;
  return { table, matcher: () => (matcher ??= new Matcher(locale, table)) };
});

export const calendarData = (locale: string, calendar: string): CalendarData =>
  dataOf(`${locale}/${CALENDARS.get(calendar)}`);
