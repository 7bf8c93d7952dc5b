// Writes a number by a locale's patterns: https://www.unicode.org/reports/tr35/tr35-numbers.html
import { tableOf } from '../data.ts';
import { fill, fillText, literal, type Part } from '../parts.ts';
import { memoize } from '../memoize.ts';
import { type Decimal, round, type Rounded, scaled } from './decimal.ts';
import { pluralForm } from './plurals.ts';
import type { NumberSettings } from './settings.ts';
import { Symbols } from './symbols.ts';

/** A number in layers, since a range shows some of them once for both its ends. */
export interface FormattedNumber {
  /** The signs, the currency and the name of a power of ten around the number. */
  before: Part[];
  after: Part[];
  number: Part[];
  value: Rounded;
  exponent: number;
}

type Sign = 'minusSign' | 'plusSign' | 'approximatelySign';

const LARGEST_SCALE = 20;
/** A currency that ends in one of these may touch a digit. */
const SYMBOL_OR_SPACE = /[\p{S}\p{Z}]/u;

const parsePattern = memoize(200, (pattern: string) => {
  const [positive, negative] = pattern.split(';').map((half) => {
    const [, before = '', digits = '', after = ''] =
      /^((?:'[^']*'|[^#0'])*)([#0][#0,.]*)?(.*)$/.exec(half)!;
    const tokens = (affix: string): string[] => affix.match(/'[^']*'|[-+%¤]|[^-+%¤']+/g) ?? [];
    return { before: tokens(before), digits, after: tokens(after) };
  });
  const groups = positive!.digits.split('.')[0]!.split(',').slice(1).reverse();
  return {
    positive: positive!,
    negative,
    first: groups[0]?.length,
    further: (groups[1] ?? groups[0])?.length,
  };
});

export class NumberWriter {
  readonly symbols: Symbols;
  readonly #pattern: string;
  readonly #currency?: string;
  /** The unit that is written in words around the number, if any. */
  readonly #unit?: string;
  readonly #marks: Record<'decimal' | 'group', string>;
  readonly #leastGrouped: number;
  readonly #scales: string;

  constructor(
    readonly locale: string,
    system: string,
    readonly settings: NumberSettings,
  ) {
    const { style, currency, currencyDisplay, unit, unitDisplay, notation, useGrouping } = settings;
    const symbols = (this.symbols = new Symbols(locale, system));
    const money = currency ? tableOf(locale, 'currencies') : {};
    const isPercent = style === 'percent' || unit === 'percent';
    const hasPercentSign = isPercent && unitDisplay !== 'long' && notation !== 'compact';
    this.#unit = hasPercentSign ? undefined : isPercent ? 'percent' : unit;
    if (currency && currencyDisplay !== 'name') {
      const narrow = currencyDisplay === 'narrowSymbol' ? money[`${currency}/narrow`] : undefined;
      this.#currency =
        currencyDisplay === 'code' ? currency : (narrow ?? money[currency] ?? currency);
    }
    const moneyKind = settings.currencySign === 'accounting' ? 'accounting' : 'currency';
    const kind = this.#currency ? moneyKind : hasPercentSign ? 'percent' : 'decimal';
    this.#pattern =
      (this.#currency && money[`${currency}/pattern`]) || symbols.get(`pattern/${kind}`)!;
    const mark = (name: string, ofMoney: string) =>
      (currency && (money[`${currency}/${name}`] ?? symbols.get(ofMoney))) || symbols.get(name)!;
    this.#marks = {
      decimal: mark('decimal', 'currencyDecimal'),
      group: mark('group', 'currencyGroup'),
    };
    const usual = +tableOf(locale, 'numbers').grouping!;
    this.#leastGrouped = useGrouping ? { always: 1, min2: 2, auto: usual }[useGrouping] : Infinity;
    const scales = this.#currency ? 'money' : settings.compactDisplay;
    this.#scales = scales && symbols.get(`${scales}/000/other`) ? scales : 'short';
  }

  write(given: Decimal, isApproximate = false): FormattedNumber {
    const { style, notation } = this.settings;
    const exact = scaled(given, style === 'percent' ? 2 : 0);
    let magnitude = exact.digits ? exact.point - 1 : 0;
    let exponent = this.#exponentFor(magnitude);
    let value = round(scaled(exact, -exponent), this.settings);
    if (notation !== 'standard' && value.point - 1 + exponent > magnitude) {
      exponent = this.#exponentFor(++magnitude);
      value = round(scaled(exact, -exponent), this.settings);
    }
    const signs: Sign[] = isApproximate ? ['approximatelySign'] : [];
    signs.push(...this.#signOf(value));
    const scale =
      notation === 'compact' && exponent ? this.#scalePattern(magnitude, value) : undefined;
    const hasDigits = !scale || scale.includes('0');
    const number = hasDigits ? this.#digits(value, exponent) : [];
    const affixes = scale
      ? this.#affixes(scale, signs, 'compact')
      : this.#affixes(this.#pattern, signs, 'literal');
    return { before: affixes[0], after: affixes[1], number, value, exponent };
  }

  formOf({ value, exponent }: FormattedNumber): string {
    return pluralForm(this.locale, value, exponent);
  }

  /** Puts signs around digits, with a space where a currency's letters would touch them. */
  enclose({ before, after }: FormattedNumber, inner: Part[]): Part[] {
    if (!this.#currency) return [...before, ...inner, ...after];
    const gap = (affix: Part | undefined, edge: number, next: Part | undefined) =>
      affix?.type === 'currency' &&
      !SYMBOL_OR_SPACE.test(affix.value.at(edge)!) &&
      /^(integer|fraction|exponentInteger)$/.test(next?.type ?? '')
        ? [literal('\xa0')]
        : [];
    return [
      ...before,
      ...gap(before.at(-1), -1, inner[0]),
      ...inner,
      ...gap(after[0], 0, inner.at(-1)),
      ...after,
    ];
  }

  /** Adds the name of the unit or the currency, if there is one. */
  name(inner: Part[], formOf: () => string): Part[] {
    const { currency, currencyDisplay } = this.settings;
    if (this.#unit) return fill(this.#unitPattern(this.#unit, formOf()), [inner], 'unit');
    if (currencyDisplay !== 'name') return inner;
    const [form, names] = [formOf(), tableOf(this.locale, 'currencynames')];
    const patterns = tableOf(this.locale, 'numbers');
    const value =
      names[`${currency}/${form}`] ?? names[`${currency}/other`] ?? names[currency!] ?? currency!;
    const pattern = patterns[`named/${form}`] ?? patterns['named/other'] ?? '{0} {1}';
    return fill(pattern, [inner, [{ type: 'currency', value }]]);
  }

  parts(value: Decimal, isApproximate = false): Part[] {
    const written = this.write(value, isApproximate);
    return this.name(this.enclose(written, written.number), () => this.formOf(written));
  }

  #scale(magnitude: number, form: string): string | undefined {
    return this.symbols.get(`${this.#scales}/${'0'.repeat(magnitude)}/${form}`);
  }

  /** Past the largest name for a power of ten, that name serves. */
  #namedMagnitude(magnitude: number): number {
    let named = Math.max(0, Math.min(magnitude, LARGEST_SCALE));
    while (named > 0 && !this.#scale(named, 'other')) named--;
    return named;
  }

  #exponentFor(magnitude: number): number {
    const { notation } = this.settings;
    if (notation === 'standard') return 0;
    if (notation === 'scientific') return magnitude;
    if (notation === 'engineering') return Math.floor(magnitude / 3) * 3;
    const named = this.#namedMagnitude(magnitude);
    const pattern = this.#scale(named, 'other') ?? '0';
    return pattern === '0' ? 0 : named + 1 - /0+/.exec(pattern)![0].length;
  }

  #scalePattern(magnitude: number, value: Rounded): string | undefined {
    const named = this.#namedMagnitude(magnitude);
    const isOne = +value.whole === 1 && !value.fraction && !value.isNegative;
    const pattern =
      (isOne && this.#scale(named, '1')) || this.#scale(named, pluralForm(this.locale, value));
    return pattern ?? this.#scale(named, 'other');
  }

  #signOf({ isNegative, digits, special }: Rounded): Sign[] {
    const { signDisplay } = this.settings;
    const isZero = !digits && special !== 'infinity';
    if (
      signDisplay === 'never' ||
      (isZero && (signDisplay === 'exceptZero' || signDisplay === 'negative'))
    )
      return [];
    if (isNegative) return ['minusSign'];
    return signDisplay === 'always' || signDisplay === 'exceptZero' ? ['plusSign'] : [];
  }

  #affixes(pattern: string, signs: Sign[], type: string): [Part[], Part[]] {
    const { positive, negative } = parsePattern(pattern);
    const placesSign = negative && [...negative.before, ...negative.after].includes('-');
    const usesNegative =
      negative && (signs.includes('minusSign') || (signs.length > 0 && placesSign));
    const { before, after } = usesNegative ? negative : positive;
    const symbol = (name: string, type = name) => ({ type, value: this.symbols.get(name)! });
    const expand = (token: string): Part | Part[] => {
      if (token === '-') return signs.map((sign) => symbol(sign));
      if (token === '%') return symbol('percentSign', this.settings.unit ? 'unit' : undefined);
      if (token === '¤') return { type: 'currency', value: this.#currency! };
      return { type, value: token.replace(/^'(.*)'$/, (_, quoted: string) => quoted || "'") };
    };
    return [
      (signs.length > 0 && !usesNegative ? ['-', ...before] : before).flatMap(expand),
      after.flatMap(expand),
    ];
  }

  #digits({ special, whole, fraction }: Rounded, exponent: number): Part[] {
    const { symbols } = this;
    if (special) return [{ type: special, value: symbols.get(special)! }];
    const { first = 3, further = 3 } = parsePattern(this.#pattern);
    const isGrouped = this.#pattern.includes(',') || this.settings.useGrouping === 'always';
    const parts: Part[] = [];
    let end = whole.length;
    if (isGrouped && end - first >= this.#leastGrouped) {
      for (let size = first; end > size; end -= size, size = further) {
        const value = symbols.digits(whole.slice(end - size, end));
        parts.unshift({ type: 'group', value: this.#marks.group }, { type: 'integer', value });
      }
    }
    parts.unshift({ type: 'integer', value: symbols.digits(whole.slice(0, end)) });
    if (fraction)
      parts.push(
        { type: 'decimal', value: this.#marks.decimal },
        { type: 'fraction', value: symbols.digits(fraction) },
      );
    if (this.settings.notation === 'scientific' || this.settings.notation === 'engineering') {
      parts.push({ type: 'exponentSeparator', value: symbols.get('exponential')! });
      if (exponent < 0) parts.push({ type: 'exponentMinusSign', value: symbols.get('minusSign')! });
      parts.push({ type: 'exponentInteger', value: symbols.digits(`${Math.abs(exponent)}`) });
    }
    return parts;
  }

  /** https://www.unicode.org/reports/tr35/tr35-general.html#compound-units */
  #unitPattern(unit: string, form: string): string {
    const units = tableOf(this.locale, 'units');
    const width = (this.settings.unitDisplay ?? 'short')[0];
    const find = (unit: string, form: string) =>
      units[`${width}/${unit}/${form}`] ?? units[`${width}/${unit}/other`];
    const whole = find(unit, form);
    if (whole) return whole;
    const [numerator, denominator] = unit.split('-per-') as [string, string];
    const per = units[`${width}/${denominator}/per`] ?? units[`${width}/per`]!;
    return fillText(
      per,
      find(numerator, form)!,
      find(denominator, 'one')!.replace('{0}', '').trim(),
    );
  }
}
