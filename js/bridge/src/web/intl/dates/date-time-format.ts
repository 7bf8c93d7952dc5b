// `Intl.DateTimeFormat`: https://tc39.es/ecma402/#sec-createdatetimeformat
import { lazily } from '../../../host/parts.ts';
import { tableOf } from '../data.ts';
import { KEYWORD, Localized, Resolution } from '../locales.ts';
import { Symbols } from '../numbers/symbols.ts';
import { choice, defined, flag, integer, type Options, optionsOf, text } from '../options.ts';
import { joined, merged, type Part } from '../parts.ts';
import { calendarData, CALENDARS, type Moment, momentOf } from './calendars.ts';
import { STYLES } from './matching.ts';
import {
  combine,
  type Field,
  fieldOf,
  run,
  type Skeleton,
  skeletonOf,
  type Token,
  tokensOf,
} from './patterns.ts';
import { DateWriter } from './writer.ts';
import { zoneNamed } from './zone-names.ts';

const rangesPart = lazily(() => import('./ranges.ts'));

const HOUR_LETTERS = { h11: 'K', h12: 'h', h23: 'H', h24: 'k' };
type HourCycle = keyof typeof HOUR_LETTERS;
const HOUR_CYCLES = Object.keys(HOUR_LETTERS) as HourCycle[];
const LATEST_TIME = 8.64e15;

const numbers = (letter: string) => ({ numeric: letter, '2-digit': letter.repeat(2) });
const names = (letter: string, short: number) => ({
  short: letter.repeat(short),
  long: letter.repeat(4),
  narrow: letter.repeat(5),
});
/** The letters for each value of each option. */
const COMPONENTS: Partial<Record<Field, Record<string, string>>> = {
  weekday: names('E', 1),
  era: names('G', 3),
  year: numbers('y'),
  month: { ...numbers('M'), ...names('M', 3) },
  day: numbers('d'),
  dayPeriod: names('B', 1),
  hour: numbers('H'),
  minute: numbers('m'),
  second: numbers('s'),
  timeZoneName: {
    short: 'z',
    long: 'zzzz',
    shortOffset: 'O',
    longOffset: 'OOOO',
    shortGeneric: 'v',
    longGeneric: 'vvvv',
  },
};
const OPTION_NAMES = Object.keys(COMPONENTS) as Field[];

const KINDS = {
  date: { fields: ['weekday', 'year', 'month', 'day'], usual: { year: 'y', month: 'M', day: 'd' } },
  time: {
    fields: ['dayPeriod', 'hour', 'minute', 'second', 'fractionalSecond'],
    usual: { hour: 'H', minute: 'm', second: 's' },
  },
};
type Kind = keyof typeof KINDS;

/** What a `toLocale…String` method asks for: the kinds of field that suffice, and those to add otherwise. */
export class Defaults {
  constructor(
    readonly required: Kind[],
    readonly added: Kind[],
  ) {}
}
const USUAL = new Defaults(['date', 'time'], ['date']);

function readSkeleton(options: Options): Skeleton {
  const skeleton: Skeleton = {};
  for (const field of OPTION_NAMES) {
    const value = choice(options, field, Object.keys(COMPONENTS[field]!));
    if (value) skeleton[field] = COMPONENTS[field]![value];
  }
  const digits = integer(options, 'fractionalSecondDigits', 1, 3);
  if (digits) skeleton.fractionalSecond = 'S'.repeat(digits);
  return skeleton;
}

/** The options that a pattern answers to. */
function componentsOf(pattern: Token[]): object {
  const shown = skeletonOf(pattern);
  const valueOf = (field: Field) => {
    const values = Object.entries(COMPONENTS[field]!);
    const { length = 0, 0: letter } = shown[field] ?? '';
    if (!letter || /[ab]/.test(letter)) return undefined;
    const suits = (letters: string) =>
      letters.length === length && (field !== 'timeZoneName' || letters[0] === letter);
    return (values.find(([, letters]) => suits(letters)) ?? values[0])![0];
  };
  const { timeZoneName, ...rest } = Object.fromEntries(
    OPTION_NAMES.map((field) => [field, valueOf(field)]),
  );
  return { ...rest, fractionalSecondDigits: shown.fractionalSecond?.length, timeZoneName };
}

const isTwelveHour = (letters = '') => /[hK]/.test(letters);

/** Browsers write a plain space here, since so many programs read dates back. */
const withPlainSpaces = (text: string) => text.replaceAll('\u202f', ' ');

export class DateTimeFormat extends Localized {
  readonly #resolved;
  readonly #styles;
  readonly #zone;
  readonly #hourCycle: HourCycle;
  readonly #data;
  readonly #symbols;
  readonly #pattern: Token[];
  readonly #writer;
  #format?: (date?: unknown) => string;

  constructor(locales?: unknown, given?: unknown, defaults?: unknown) {
    super();
    const options = optionsOf(given);
    const resolution = new Resolution(locales, options);
    const { locale } = resolution;
    const customs = tableOf(locale, 'dates');
    const calendar =
      resolution.keyword('ca', text(options, 'calendar', KEYWORD), (name) => CALENDARS.has(name)) ??
      customs.calendar!;
    const numberingSystem = resolution.numberingSystem(options);
    const [hour12, cycle] = [flag(options, 'hour12'), choice(options, 'hourCycle', HOUR_CYCLES)];
    const twelve = /^ja\b/.test(locale) ? 'h11' : 'h12';
    const chosen =
      hour12 === undefined
        ? resolution.keyword('hc', cycle, (name) => name in HOUR_LETTERS)
        : undefined;
    this.#hourCycle =
      (chosen as HourCycle | undefined) ??
      ((hour12 ?? isTwelveHour(customs.hour)) ? twelve : 'h23');
    this.#resolved = { locale: resolution.tag, calendar, numberingSystem };
    this.#zone = zoneNamed(text(options, 'timeZone', /./) ?? '');
    this.#data = calendarData(locale, calendar);
    this.#symbols = new Symbols(locale, numberingSystem);

    const skeleton = readSkeleton(options);
    choice(options, 'formatMatcher', ['basic', 'best fit']);
    const [dateStyle, timeStyle] = [
      choice(options, 'dateStyle', STYLES),
      choice(options, 'timeStyle', STYLES),
    ];
    this.#styles = dateStyle || timeStyle ? { dateStyle, timeStyle } : undefined;
    const { required, added } = defaults instanceof Defaults ? defaults : USUAL;
    if (this.#styles) {
      const isUnwanted =
        (dateStyle && !required.includes('date')) || (timeStyle && !required.includes('time'));
      if (isUnwanted || Object.keys(skeleton).length > 0)
        throw new TypeError('dateStyle and timeStyle cannot be used with these options.');
      this.#pattern = this.#styled(dateStyle, timeStyle);
    } else {
      const suffices = required.some((kind) =>
        KINDS[kind].fields.some((field) => field in skeleton),
      );
      if (!suffices) Object.assign(skeleton, ...added.map((kind) => KINDS[kind].usual));
      this.#pattern = this.#patternFor(skeleton);
    }
    const hasEraYears =
      calendar === 'japanese' &&
      /^ja\b/.test(locale) &&
      this.#pattern.some(({ text }) => text.includes('年'));
    const numerals = hasEraYears ? 'y=jpanyear' : this.#data.table[`numerals/${dateStyle}`];
    this.#writer = new DateWriter(locale, this.#data.table, this.#symbols, this.#zone, numerals);
  }

  get format(): (date?: unknown) => string {
    return (this.#format ??= (date) => withPlainSpaces(joined(this.#parts(date))));
  }

  formatToParts(date?: unknown): Part[] {
    return merged(this.#parts(date)).map(({ type, value }) => ({
      type,
      value: withPlainSpaces(value),
    }));
  }

  formatRange(start: unknown, end: unknown): string {
    return joined(this.#range(start, end));
  }

  formatRangeToParts(start: unknown, end: unknown): Part[] {
    return merged(this.#range(start, end));
  }

  resolvedOptions(): object {
    const hourCycle = skeletonOf(this.#pattern).hour && this.#hourCycle;
    return defined({
      ...this.#resolved,
      timeZone: this.#zone.id()?.replace(/^Etc\/(UTC|GMT)$/, 'UTC'),
      hourCycle,
      hour12: hourCycle && isTwelveHour(HOUR_LETTERS[hourCycle]),
      ...(this.#styles ?? componentsOf(this.#pattern)),
    });
  }

  #onClock(pattern: Token[]): Token[] {
    return pattern.map((token) =>
      fieldOf(token.letter) === 'hour'
        ? run(HOUR_LETTERS[this.#hourCycle], token.text.length)
        : token,
    );
  }

  #patternFor(skeleton: Skeleton, keepsHours = false): Token[] {
    const adjustOptions = { decimal: this.#symbols.get('decimal')!, keepsHours };
    const hour = skeleton.hour && HOUR_LETTERS[this.#hourCycle].repeat(skeleton.hour.length);
    return this.#onClock(this.#data.matcher().patternFor({ ...skeleton, hour }, adjustOptions));
  }

  #styled(dateStyle?: string, timeStyle?: string): Token[] {
    const { table } = this.#data;
    const [date, time] = [
      tokensOf(table[`date/${dateStyle}`] ?? ''),
      tokensOf(table[`time/${timeStyle}`] ?? ''),
    ];
    if (!timeStyle) return date;
    const pattern = dateStyle ? combine(table[`join/${dateStyle}`]!, time, date) : time;
    const shown = skeletonOf(pattern);
    if (isTwelveHour(shown.hour) === isTwelveHour(HOUR_LETTERS[this.#hourCycle]))
      return this.#onClock(pattern);
    return this.#patternFor({ ...shown, dayPeriod: undefined });
  }

  #moment(date: unknown): Moment {
    const time = Math.trunc(date === undefined ? Date.now() : +(date as number));
    if (!(Math.abs(time) <= LATEST_TIME)) throw new RangeError('Invalid time value');
    return momentOf(time, this.#zone.zone.spanAt(time).offset, this.#resolved.calendar);
  }

  #parts(date: unknown): Part[] {
    return this.#writer.parts(this.#pattern, this.#moment(date));
  }

  #range(start: unknown, end: unknown): Part[] {
    if (start === undefined || end === undefined) throw new TypeError('A range needs two ends.');
    const context = {
      table: this.#data.table,
      pattern: this.#pattern,
      patternFor: (skeleton: Skeleton) => this.#patternFor(skeleton, true),
      parts: (pattern: Token[], moment: Moment) => this.#writer.parts(pattern, moment),
    };
    const parts = rangesPart().rangeParts(context, this.#moment(start), this.#moment(end));
    const isSingle = parts.every(({ source }) => source === 'shared');
    return isSingle
      ? parts.map((part) => ({ ...part, value: withPlainSpaces(part.value) }))
      : parts;
  }
}
