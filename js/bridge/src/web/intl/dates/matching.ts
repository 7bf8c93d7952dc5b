// Finds a locale's pattern for a choice of fields, weighing near misses as ICU and so browsers do:
// https://www.unicode.org/reports/tr35/tr35-dates.html#Matching_Skeletons
import { entriesUnder, type Table, tableOf } from '../data.ts';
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

export const STYLES = ['full', 'long', 'medium', 'short'] as const;

const EXTRA_FIELD = 0x10000;
const MISSING_FIELD = 0x1000;
const NUMERIC = 0x100;
/** How far each letter lies from the usual one for its field. */
const LETTER_DISTANCES: Record<string, number> = {
  Y: 1,
  u: 2,
  r: 3,
  L: 1,
  e: 1,
  c: 2,
  b: 1,
  B: 3,
  K: 1,
  H: 10,
  k: 11,
  O: 1,
  v: 2,
};
/** The names that CLDR has for a field: where it is appended, and where it is displayed. */
const APPENDED: Partial<Record<Field, [string, string]>> = {
  era: ['Era', 'era'],
  year: ['Year', 'year'],
  month: ['Month', 'month'],
  weekday: ['Day-Of-Week', 'weekday'],
  day: ['Day', 'day'],
  hour: ['Hour', 'hour'],
  minute: ['Minute', 'minute'],
  second: ['Second', 'second'],
  timeZoneName: ['Timezone', 'zone'],
};

/** Places a way of showing a field on a line: numbers above zero, names below. */
function weightOf(letters = ''): number {
  const { length, 0: letter } = letters;
  if (!letter) return 0;
  const departure = (LETTER_DISTANCES[letter] ?? 0) * 0x10;
  const isNumeric = /[yYurdhHKkmsS]/.test(letter) || (length < 3 && /[MLce]/.test(letter));
  if (isNumeric) return NUMERIC + departure + length;
  return -NUMERIC - departure - (length === 4 ? 4 : length === 5 ? 1 : 3);
}

/** A 12-hour clock always has a period of the day, and a 24-hour clock never. */
function completed(given: Skeleton): Skeleton {
  const skeleton = { ...given };
  if (skeleton.minute && skeleton.fractionalSecond) skeleton.second ??= 's';
  if (/[hK]/.test(skeleton.hour ?? '')) skeleton.dayPeriod ??= 'a';
  else if (skeleton.hour) delete skeleton.dayPeriod;
  return skeleton;
}

interface Candidate {
  pattern: string;
  skeleton: Skeleton;
  weights: number[];
  /** Whether the locale gave it for that skeleton, and so means its widths. */
  isExplicit: boolean;
}

export interface AdjustOptions {
  /** The sign that goes before fractions of a second. */
  decimal: string;
  /** Whether hours have as many digits as the locale likes, whatever was asked for. */
  keepsHours: boolean;
}

export class Matcher {
  readonly #candidates: Candidate[];

  constructor(
    private readonly locale: string,
    private readonly table: Table,
  ) {
    const candidates = new Map<string, Candidate>();
    const kinds = new Set<string>();
    const add = (pattern: string, key?: string) => {
      const skeleton = completed(skeletonOf(tokensOf(key ?? pattern)));
      const weights = FIELD_NAMES.map((field) => weightOf(skeleton[field]));
      const kind = weights.map((weight) => (weight > 0 ? weight >> 4 : weight)).join();
      if (key || !kinds.has(kind))
        candidates.set(weights.join(), { pattern, skeleton, weights, isExplicit: !!key });
      kinds.add(kind);
    };
    for (const letter of 'GyMEdaHmsSv') add(letter);
    for (const style of STYLES)
      for (const kind of ['date', 'time']) add(table[`${kind}/${style}`]!);
    for (const [key, pattern] of entriesUnder(table, 'skeleton/').sort(([a], [b]) =>
      a < b ? -1 : 1,
    ))
      add(pattern, key);
    // Of two that are equally near the first wins, in the order of their first letters.
    const rank = ({ skeleton }: Candidate) =>
      skeleton[FIELD_NAMES.find((field) => skeleton[field])!]!.charCodeAt(0);
    this.#candidates = [...candidates.values()].sort((a, b) => rank(a) - rank(b));
  }

  patternFor(asked: Skeleton, adjustOptions: AdjustOptions): Token[] {
    const wanted = completed(asked);
    const best = this.#nearest(wanted);
    if (FIELD_NAMES.every((field) => !wanted[field] === !best.skeleton[field]))
      return adjusted(best, wanted, adjustOptions);
    const [date, time] = [DATE_FIELDS, TIME_FIELDS].map((fields) =>
      this.#assemble(only(wanted, fields), adjustOptions),
    ) as [Token[], Token[]];
    if (date.length === 0 || time.length === 0) return [...date, ...time];
    const width = wanted.month?.length;
    const style =
      width === 4 ? (wanted.weekday ? 'full' : 'long') : width === 3 ? 'medium' : 'short';
    return combine(this.table[`join/${style}`]!, time, date);
  }

  #nearest(wanted: Skeleton): Candidate {
    const weights = FIELD_NAMES.map((field) => weightOf(wanted[field]));
    let best = { candidate: this.#candidates[0]!, distance: Infinity, missing: 0 };
    for (const candidate of this.#candidates) {
      let [distance, missing] = [0, 0];
      for (let at = 0; at < weights.length && distance <= best.distance; at++) {
        const mine = weights[at]!;
        const theirs = candidate.weights[at]!;
        if (mine && !theirs) missing |= 1 << at;
        if (mine !== theirs)
          distance += !mine ? EXTRA_FIELD : !theirs ? MISSING_FIELD : Math.abs(mine - theirs);
      }
      if (distance < best.distance || (distance === best.distance && missing > best.missing))
        best = { candidate, distance, missing };
    }
    return best.candidate;
  }

  /** Takes the nearest pattern, and appends others for the fields that it lacks. */
  #assemble(wanted: Skeleton, adjustOptions: AdjustOptions): Token[] {
    let pattern: Token[] = [];
    for (let missing = FIELD_NAMES.filter((field) => wanted[field]); missing.length > 0;) {
      const second = pattern.findIndex(({ letter }) => letter === 's');
      if (second >= 0 && missing.includes('fractionalSecond')) {
        pattern.splice(
          second + 1,
          0,
          { text: adjustOptions.decimal },
          run('S', wanted.fractionalSecond!.length),
        );
        missing = missing.filter((field) => field !== 'fractionalSecond');
        continue;
      }
      const next = this.#nearest(only(wanted, missing));
      const found = missing.findLast((field) => next.skeleton[field]);
      if (!found) break;
      const [key, name] = APPENDED[found] ?? [];
      const glue = this.table[`append/${key}`] ?? '{0} {1}';
      const label = glue.includes('{2}') ? tableOf(this.locale, 'fields')[name!]! : '';
      const piece = adjusted(next, wanted, adjustOptions);
      pattern = pattern.length > 0 ? combine(glue, pattern, piece, [{ text: label }]) : piece;
      missing = missing.filter((field) => !next.skeleton[field]);
    }
    return pattern;
  }
}

/** Gives a pattern's fields the widths that were asked for, unless the locale knows better. */
function adjusted(
  { pattern, skeleton, isExplicit }: Candidate,
  wanted: Skeleton,
  { keepsHours }: AdjustOptions,
): Token[] {
  return tokensOf(pattern).map((token) => {
    const field = fieldOf(token.letter);
    const asked = field && wanted[field];
    if (!asked) return token;
    const length = field === 'weekday' ? Math.max(3, asked.length) : asked.length;
    const offered = skeleton[field] ?? '';
    const [isNumeric, offersNumeric, asksNumeric] = [token.text, offered, asked].map(
      (letters) => weightOf(letters) > 0,
    );
    const isMeant =
      isExplicit &&
      ((offered.length === length && offersNumeric === asksNumeric) || isNumeric !== offersNumeric);
    const keepsLength =
      field === 'minute' || field === 'second' || (field === 'hour' && keepsHours) || isMeant;
    const keepsLetter =
      field === 'hour' || field === 'month' || field === 'weekday' || field === 'year';
    return run(keepsLetter ? token.letter! : asked[0]!, keepsLength ? token.text.length : length);
  });
}
