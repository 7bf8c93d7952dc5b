// `Intl.Collator`, on sort keys that the engine makes with ICU4X.
import { Locale } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { supplemental } from './data.ts';
import { KEYWORD, Resolution, supportedLocalesOf } from './locales.ts';
import { choice, flag, optionsOf, text } from './options.ts';
import { memoize } from './memoize.ts';

/** The other orders that the engine has, and the languages that have each. */
export const COLLATIONS = new Map([
  ['compat', /^ar\b/],
  ['dict', /^si\b/],
  ['emoji', /^/],
  ['eor', /^/],
  ['phonebk', /^de\b/],
  ['pinyin', /^zh\b/],
  ['stroke', /^zh\b/],
  ['trad', /^(bn|es|fi|kn|sv|vi)\b/],
  ['unihan', /^(ja|ko|zh)\b/],
  ['zhuyin', /^zh\b/],
]);
const CASES = ['upper', 'lower', 'false'];
/** Sorting asks for each text's key many times. */
const REMEMBERED_KEYS = 20_000;

/** The engine has the order of every language, whichever a package has other data for. */
const isKnown = (locale: string) =>
  ` ${supplemental().languages} `.includes(` ${locale.split('-')[0]} `);

export class Collator {
  readonly #resolved;
  readonly #key: (text: string) => string;
  #compare?: (a: unknown, b: unknown) => number;

  constructor(locales?: unknown, given?: unknown) {
    const options = optionsOf(given);
    const usage = choice(options, 'usage', ['sort', 'search']) ?? 'sort';
    const resolution = new Resolution(locales, options, isKnown);
    const { locale } = resolution;
    const collation = resolution.keyword(
      'co',
      text(options, 'collation', KEYWORD),
      (name) => usage === 'sort' && COLLATIONS.get(name)?.test(locale),
    );
    const numeric =
      resolution.keyword('kn', flag(options, 'numeric')?.toString(), (value) =>
        /^(true|false)$/.test(value),
      ) === 'true';
    const caseFirst = resolution.keyword('kf', choice(options, 'caseFirst', CASES), (value) =>
      CASES.includes(value),
    );
    const sensitivity =
      choice(options, 'sensitivity', ['base', 'accent', 'case', 'variant']) ?? 'variant';
    const ignorePunctuation = flag(options, 'ignorePunctuation');
    // In German, searching treats umlauts as the phone book does.
    const order = usage === 'search' && /^de\b/.test(locale) ? 'phonebk' : collation;
    const request = {
      locale: order ? `${locale}-u-co-${order}` : locale,
      sensitivity,
      numeric,
      caseFirst,
      ignorePunctuation,
    };
    const defaults = call(Locale.collator, request);
    this.#resolved = {
      locale: resolution.tag,
      usage,
      sensitivity,
      ignorePunctuation: defaults.ignorePunctuation,
      collation: collation ?? 'default',
      numeric,
      caseFirst: defaults.caseFirst,
    };
    this.#key = memoize(REMEMBERED_KEYS, (text) => call(Locale.sortKey, text, request));
  }

  static supportedLocalesOf(locales: unknown, options?: unknown): string[] {
    return supportedLocalesOf(locales, options, isKnown);
  }

  get compare(): (a: unknown, b: unknown) => number {
    return (this.#compare ??= (a, b) => {
      const first = this.#key(`${a}`);
      const second = this.#key(`${b}`);
      return first < second ? -1 : first > second ? 1 : 0;
    });
  }

  resolvedOptions(): object {
    return { ...this.#resolved };
  }
}
