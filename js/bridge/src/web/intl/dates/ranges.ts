// Writes two moments as a range: https://www.unicode.org/reports/tr35/tr35-dates.html#intervalFormats
import { entriesUnder, type Table } from '../data.ts';
import { fill, from, type Part } from '../parts.ts';
import type { Moment } from './calendars.ts';
import {
  combine,
  DATE_FIELDS,
  type Field,
  FIELD_NAMES,
  fieldOf,
  only,
  run,
  type Skeleton,
  skeletonOf,
  TIME_FIELDS,
  type Token,
  tokensOf,
} from './patterns.ts';

/** What can differ between two moments, from the largest, each with its key in CLDR. */
const DIFFERENCES: [Field, string, (moment: Moment) => unknown][] = [
  ['era', 'G', ({ era }) => era],
  ['year', 'y', ({ year }) => year],
  ['month', 'M', ({ month }) => month],
  ['day', 'd', ({ day }) => day],
  ['dayPeriod', 'a', ({ hour }) => hour < 12],
  ['hour', 'h', ({ hour }) => hour],
  ['minute', 'm', ({ minute }) => minute],
  ['second', 's', ({ second }) => second],
  ['fractionalSecond', 'S', ({ millisecond }) => millisecond],
];
const OTHER_FIELD = 0x1000;
const OTHER_KIND = 0x100;

export interface RangeContext {
  table: Table;
  /** That of a single moment. */
  pattern: Token[];
  patternFor(skeleton: Skeleton): Token[];
  parts(pattern: Token[], moment: Moment): Part[];
}

const usualLetters = (letters: string) =>
  letters.replace(/[zKk]/g, (letter) => 'vhH'['zKk'.indexOf(letter)]!);

/** Ranges are listed under fewer widths than single dates are. */
function simplified(skeleton: Skeleton): Skeleton {
  const simple: Skeleton = {};
  for (const field of FIELD_NAMES) {
    const letters = usualLetters(skeleton[field] ?? '');
    const keepsWidth = /^([GyLcBsS]|MMM|EEEE)/.test(letters);
    if (letters && !/^[ab]/.test(letters)) simple[field] = keepsWidth ? letters : letters[0];
  }
  return simple;
}

/** The key of the locale's ranges that have just these fields, in the nearest widths. */
function nearest(table: Table, wanted: Skeleton): string | undefined {
  let [best, least]: [string | undefined, number] = [undefined, OTHER_FIELD];
  for (const key of new Set(entriesUnder(table, 'range/').map(([key]) => key.split('/')[0]!))) {
    const offered = skeletonOf(tokensOf(key));
    let distance = 0;
    for (const field of FIELD_NAMES) {
      const [mine, theirs] = [wanted[field] ?? '', offered[field] ?? ''];
      if (mine[0] !== theirs[0]) distance += OTHER_FIELD;
      else if (field === 'month' && mine.length > 2 !== theirs.length > 2) distance += OTHER_KIND;
      else distance += Math.abs(mine.length - theirs.length);
    }
    if (distance < least) [best, least] = [key, distance];
  }
  return best;
}

/** The locale's pattern for a range whose ends differ in a field, widened to what is shown. */
function rangePattern(table: Table, shown: Skeleton, letter: string): Token[] | undefined {
  const wanted = simplified(shown);
  const key = nearest(table, wanted);
  const letters = letter === 'a' ? 'aBhH' : letter === 'h' ? 'hH' : letter;
  const pattern = key && [...letters].map((each) => table[`range/${key}/${each}`]).find(Boolean);
  if (!pattern) return undefined;
  const offered = skeletonOf(tokensOf(key));
  return tokensOf(pattern).map((token) => {
    const field = fieldOf(token.letter);
    if (!field || !wanted[field]) return token;
    if (field === 'timeZoneName') return run(shown[field]![0]!, 1);
    const widens =
      offered[field]?.length === token.text.length && wanted[field].length > token.text.length;
    return run(
      field === 'hour' ? shown.hour![0]! : token.letter!,
      (widens ? wanted[field] : token.text).length,
    );
  });
}

/** Marks as each end's own the stretch of parts that has the fields which come twice. */
function withSources(parts: Part[]): Part[] {
  const types = parts.map(({ type }) => type);
  const repeated = [...new Set(types)].filter(
    (type) => type !== 'literal' && types.indexOf(type) < types.lastIndexOf(type),
  );
  const spans = [
    repeated.map((type) => types.indexOf(type)),
    repeated.map((type) => types.lastIndexOf(type)),
  ];
  return parts.map((part, at) => {
    const end = spans.findIndex((places) => at >= Math.min(...places) && at <= Math.max(...places));
    return { ...part, source: ['startRange', 'endRange'][end] ?? 'shared' };
  });
}

export function rangeParts(context: RangeContext, start: Moment, end: Moment): Part[] {
  const { table, pattern, patternFor, parts } = context;
  const shown = skeletonOf(pattern);
  const [field, letter] = DIFFERENCES.find(([, , read]) => read(start) !== read(end)) ?? [];
  const smaller = FIELD_NAMES.slice(FIELD_NAMES.indexOf(field === 'day' ? 'weekday' : field!), -1);
  if (!field || !letter || !smaller.some((each) => shown[each]))
    return from('shared', parts(pattern, start));

  const both = (pattern: Token[]) =>
    fill(table.range!, [parts(pattern, start), parts(pattern, end)]);
  /** The second end begins at the first field that has come before. */
  const split = (pattern: Token[]) => {
    const at = pattern.findIndex(
      ({ letter }, at) =>
        letter && pattern.slice(0, at).some((each) => fieldOf(each.letter) === fieldOf(letter)),
    );
    return [...parts(pattern.slice(0, at), start), ...parts(pattern.slice(at), end)];
  };
  const [date, time] = [only(shown, DATE_FIELDS), only(shown, TIME_FIELDS)];
  const [hasDate, hasTime] = [date, time].map((skeleton) => Object.keys(skeleton).length > 0);

  if (TIME_FIELDS.includes(field)) {
    const own = rangePattern(table, time, letter);
    const times = own
      ? split(own)
      : both(patternFor({ ...simplified(time), ...only(time, ['timeZoneName']) }));
    if (!hasDate) return withSources(times);
    const glue = combine(table['join/range']!, [{ text: '{0}' }], [{ text: '{1}' }])
      .map(({ text }) => text)
      .join('');
    return withSources(
      fill(glue, [times, parts(patternFor(own ? date : simplified(date)), start)]),
    );
  }
  // The ends must be told apart, so the larger fields are shown too, up to the one that differs.
  const larger = DIFFERENCES.slice(
    DIFFERENCES.findIndex(([each]) => each === field),
    4,
  );
  const added: Skeleton = Object.fromEntries(larger.map(([each, letter]) => [each, letter]));
  if (hasTime) {
    if (hasDate && !nearest(table, simplified(time))) return withSources(both(patternFor(shown)));
    const least = hasDate ? added : { ...added, year: 'y', month: 'M', day: 'd' };
    return withSources(both(patternFor({ ...least, ...shown })));
  }
  const extended = field === 'year' && shown.day ? { month: 'M', ...date } : date;
  const own =
    rangePattern(table, date, letter) ??
    (nearest(table, simplified(date)) &&
      rangePattern(table, { [field]: letter, ...extended }, letter));
  return withSources(own ? split(own) : both(patternFor(shown)));
}
