// Date patterns and their fields: https://www.unicode.org/reports/tr35/tr35-dates.html#Date_Format_Patterns
import { memoize } from '../memoize.ts';

/** A run of one letter, or else text as it is to be shown. */
export interface Token {
  letter?: string;
  text: string;
}

/** The fields from the largest to the smallest, each with its letters. */
export const FIELDS = {
  era: 'G',
  year: 'yYur',
  month: 'ML',
  weekday: 'Ece',
  day: 'd',
  dayPeriod: 'abB',
  hour: 'hHKk',
  minute: 'm',
  second: 's',
  fractionalSecond: 'S',
  timeZoneName: 'zOv',
};
export type Field = keyof typeof FIELDS;
export const FIELD_NAMES = Object.keys(FIELDS) as Field[];
export const DATE_FIELDS = FIELD_NAMES.slice(0, FIELD_NAMES.indexOf('dayPeriod'));
export const TIME_FIELDS = FIELD_NAMES.slice(DATE_FIELDS.length);

const BY_LETTER = new Map(
  FIELD_NAMES.flatMap((field) => [...FIELDS[field]].map((letter) => [letter, field])),
);
export const fieldOf = (letter: string | undefined): Field | undefined => BY_LETTER.get(letter!);

/** The run of letters for each field that is to be shown. */
export type Skeleton = Partial<Record<Field, string>>;

export const tokensOf = memoize(300, (pattern: string): Token[] =>
  [...pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[^a-zA-Z']+/g)].map(
    ([whole, letter, quoted]) => ({
      letter,
      text: quoted === undefined ? whole : quoted.replaceAll("''", "'") || "'",
    }),
  ),
);

export function skeletonOf(tokens: Token[]): Skeleton {
  const skeleton: Skeleton = {};
  for (const { letter, text } of tokens) {
    const field = fieldOf(letter);
    if (field) skeleton[field] ??= text;
  }
  return skeleton;
}

export function only(skeleton: Skeleton, fields: Field[]): Skeleton {
  return Object.fromEntries(
    fields.filter((field) => skeleton[field]).map((field) => [field, skeleton[field]]),
  );
}

export const run = (letter: string, length: number): Token => ({
  letter,
  text: letter.repeat(length),
});

/** Puts patterns in the places of `{0}`, `{1}` and so on in another. */
export function combine(glue: string, ...patterns: Token[][]): Token[] {
  return tokensOf(glue).flatMap(({ text }) =>
    text
      .split(/\{(\d)\}/)
      .flatMap((piece, at) => (at % 2 ? patterns[+piece]! : piece ? [{ text: piece }] : [])),
  );
}
