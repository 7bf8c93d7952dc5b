// Plural forms: https://www.unicode.org/reports/tr35/tr35-numbers.html#Language_Plural_Rules
import { entriesUnder, tableOf } from '../data.ts';
import { Localized, Resolution } from '../locales.ts';
import { choice, defined, optionsOf } from '../options.ts';
import { memoize } from '../memoize.ts';
import { decimalOf, readDigitOptions, round, type Rounded } from './decimal.ts';

type Operands = Record<string, number>;

const FORMS = ['zero', 'one', 'two', 'few', 'many', 'other'];
/** No rule looks further than this from the point. */
const OPERAND_DIGITS = 9;

function relation(text: string): (operands: Operands) => boolean {
  const [, name, divisor, sign, list] = /^(\w)(?: % (\d+))? (!?=) (.+)$/.exec(text)!;
  const ranges = list!.split(',').map((range) => range.split('..').map(Number));
  return (operands) => {
    const value = divisor ? operands[name!]! % +divisor : operands[name!]!;
    const isAmong =
      Number.isInteger(value) &&
      ranges.some(([low, high = low]) => value >= low! && value <= high!);
    return isAmong === (sign === '=');
  };
}

const rulesOf = memoize(16, (key: string) => {
  const [locale, type] = key.split('/');
  return entriesUnder(tableOf(locale!, 'plurals'), `${type}/`)
    .filter(([, rule]) => rule)
    .map(
      ([form, rule]) =>
        [form, rule.split(' or ').map((all) => all.split(' and ').map(relation))] as const,
    );
});

const shortened = (digits: string) =>
  +digits.slice(-OPERAND_DIGITS) + (+digits.slice(0, -OPERAND_DIGITS) ? 10 ** OPERAND_DIGITS : 0);

/** The form for a number that is shown with this power of ten taken out of it. */
export function pluralForm(
  locale: string,
  value: Rounded,
  exponent = 0,
  type = 'cardinal',
): string {
  if (value.special) return 'other';
  const all =
    '0'.repeat(Math.max(0, -exponent)) + value.whole + value.fraction.padEnd(exponent, '0');
  const point = value.whole.length + Math.max(0, exponent);
  const [i, fraction] = [shortened(all.slice(0, point)), all.slice(point)];
  const visible = fraction.replace(/0+$/, '');
  const [v, w, f, t] = [fraction.length, visible.length, shortened(fraction), shortened(visible)];
  const operands = { n: visible ? i + 0.5 : i, i, v, w, f, t, e: exponent, c: exponent };
  const holds = (all: ReturnType<typeof relation>[]) => all.every((each) => each(operands));
  return rulesOf(`${locale}/${type}`).find(([, any]) => any.some(holds))?.[0] ?? 'other';
}

export const rangeForm = (locale: string, start: string, end: string): string =>
  tableOf(locale, 'plurals')[`range/${start}/${end}`] ?? 'other';

export class PluralRules extends Localized {
  readonly #locale;
  readonly #type;
  readonly #digits;

  constructor(locales?: unknown, given?: unknown) {
    super();
    const options = optionsOf(given);
    this.#locale = new Resolution(locales, options).locale;
    this.#type = choice(options, 'type', ['cardinal', 'ordinal']) ?? 'cardinal';
    this.#digits = readDigitOptions(options, 0, 3, false);
  }

  select(value: number): string {
    return pluralForm(this.#locale, round(decimalOf(+value), this.#digits), 0, this.#type);
  }

  selectRange(start: number, end: number): string {
    if (start === undefined || end === undefined) throw new TypeError('A range needs two ends.');
    if ([+start, +end].some(Number.isNaN)) throw new RangeError('A range cannot end in NaN.');
    return rangeForm(this.#locale, this.select(start), this.select(end));
  }

  resolvedOptions(): object {
    const forms = rulesOf(`${this.#locale}/${this.#type}`).map(([form]) => form);
    const pluralCategories = FORMS.filter((form) => form === 'other' || forms.includes(form));
    return defined({ locale: this.#locale, type: this.#type, ...this.#digits, pluralCategories });
  }
}
