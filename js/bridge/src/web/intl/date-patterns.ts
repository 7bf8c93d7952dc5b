// Gives FormatJS only the date patterns that a formatter's options could choose.
//
// A locale has over two thousand, nearly all of them a date joined to a time. FormatJS parses every
// one that it is given and scores each for every formatter, which takes seconds with no JIT.

export interface DateData {
  locale: string;
  data: { formats: { gregory: Record<string, string> } };
}

/** The pattern letters of each option. */
const LETTERS = {
  weekday: 'Ec',
  era: 'G',
  year: 'y',
  month: 'ML',
  day: 'd',
  dayPeriod: 'B',
  hour: 'hHkK',
  minute: 'm',
  second: 's',
  timeZoneName: 'zvO',
};
const FIELDS = Object.entries(LETTERS).map(
  ([name, letters]) => [name, new RegExp(`[${letters}]`)] as const,
);
const DATE_FIELDS = 0b11111;
const DEFAULT_FIELDS = 0b11100;

const bitsOf = (has: (name: string, letters: RegExp) => unknown) =>
  FIELDS.reduce((bits, [name, letters], at) => (has(name, letters) ? bits | (1 << at) : bits), 0);

interface Held {
  entry: DateData;
  offered?: number;
}

const held: Held[] = [];
let add: (entry: DateData) => void;

/** Keeps each locale's data back as it loads. */
export function holdDateData(Class: { __addLocaleData(entry: DateData): void }): void {
  add = Class.__addLocaleData.bind(Class);
  Class.__addLocaleData = (entry) => void held.push({ entry });
}

function differences(a: number, b: number): number {
  let count = 0;
  for (let bits = a ^ b; bits; bits &= bits - 1) count++;
  return count;
}

/** Hands over, for these locales, the patterns that are nearest to the fields asked for. */
export function offerDatePatterns(tags: string[], options: object = {}): void {
  const asked = (name: string) => Reflect.get(options, name) !== undefined;
  const styled = asked('timeStyle') ? bitsOf((name) => /hour|minute|second|Zone/.test(name)) : 0;
  const given = styled || bitsOf(asked);
  const wanted = given & ~bitsOf((name) => /era|Zone/.test(name)) ? given : given | DEFAULT_FIELDS;
  for (const each of held) {
    const { entry } = each;
    const serves = (tag: string) =>
      `${tag}-`.toLowerCase().startsWith(`${entry.locale}-`.toLowerCase());
    if (each.offered === wanted || !tags.some(serves)) continue;
    const all = entry.data.formats.gregory;
    // The joined patterns, whose keys hold a space, are looked through only when one is wanted.
    const joins = wanted & DATE_FIELDS && wanted & ~DATE_FIELDS;
    const keys = Object.keys(all).filter((key) => joins || !key.includes(' '));
    const scored = keys.map(
      (key) =>
        [
          key,
          differences(
            wanted,
            bitsOf((_, letters) => letters.test(key)),
          ),
        ] as const,
    );
    const least = Math.min(...scored.map(([, score]) => score));
    const near = scored.filter(([, score]) => score <= least + (styled ? 2 : 0));
    const gregory = Object.fromEntries(near.map(([key]) => [key, all[key]!]));
    const unused = { intervalFormatTemplates: undefined, calendarData: undefined };
    add({ ...entry, data: { ...entry.data, ...unused, formats: { gregory } } });
    each.offered = wanted;
  }
}
