// `Intl.DisplayNames`: https://www.unicode.org/reports/tr35/tr35-general.html#Display_Name_Elements
import { tableOf } from './data.ts';
import { KEYWORD, Localized, parseTag, Resolution } from './locales.ts';
import { choice, defined, optionsOf, outOfRange, WIDTHS } from './options.ts';
import { fillText } from './parts.ts';

const FORMS = {
  language: /^\w+(-\w{2,})*$/,
  region: /^([a-z]{2}|\d{3})$/i,
  script: /^[a-z]{4}$/i,
  currency: /^[a-z]{3}$/i,
  calendar: KEYWORD,
  dateTimeField:
    /^(era|year|quarter|month|weekOfYear|weekday|day|dayPeriod|hour|minute|second|timeZoneName)$/,
};
/** Where CLDR has another name for a field or a calendar. */
const KEYS = new Map([
  ['weekOfYear', 'week'],
  ['dayPeriod', 'dayperiod'],
  ['timeZoneName', 'zone'],
  ['gregory', 'gregorian'],
  ['ethioaa', 'ethiopic-amete-alem'],
]);

export class DisplayNames extends Localized {
  readonly #resolved;

  constructor(locales: unknown, given: unknown) {
    super();
    const options = optionsOf(given, true);
    const { locale } = new Resolution(locales, options);
    const style = choice(options, 'style', WIDTHS) ?? 'long';
    const type = choice(options, 'type', Object.keys(FORMS) as (keyof typeof FORMS)[]);
    if (!type) throw new TypeError('DisplayNames needs the option type.');
    const fallback = choice(options, 'fallback', ['code', 'none']) ?? 'code';
    const display = choice(options, 'languageDisplay', ['dialect', 'standard']) ?? 'dialect';
    this.#resolved = {
      locale,
      style,
      type,
      fallback,
      languageDisplay: type === 'language' ? display : undefined,
    };
  }

  of(given: unknown): string | undefined {
    const { locale, style, type } = this.#resolved;
    const code = `${given}`;
    if (!FORMS[type].test(code)) throw outOfRange(`a ${type}`, code);
    const upper = code.toUpperCase();
    switch (type) {
      case 'language':
        return this.#language(code);
      case 'region':
        return this.#find('regions', upper) ?? this.#instead(upper);
      case 'script':
        return (
          this.#find('languages', `script/${upper[0]}${code.slice(1).toLowerCase()}`) ??
          this.#instead(code)
        );
      case 'currency': {
        const names = tableOf(locale, style === 'long' ? 'currencynames' : 'currencies');
        return (
          (style === 'narrow' && names[`${upper}/narrow`]) || names[upper] || this.#instead(upper)
        );
      }
      case 'calendar':
        return (
          this.#find('languages', `calendar/${KEYS.get(code) ?? code.toLowerCase()}`) ??
          this.#instead(code)
        );
      case 'dateTimeField':
        return tableOf(locale, 'fields')[
          (KEYS.get(code) ?? code) + (style === 'long' ? '' : `-${style}`)
        ];
    }
  }

  resolvedOptions(): object {
    return defined(this.#resolved);
  }

  #instead(code: string): string | undefined {
    return this.#resolved.fallback === 'code' ? code : undefined;
  }

  #find(section: string, key: string): string | undefined {
    const names = tableOf(this.#resolved.locale, section);
    return (this.#resolved.style !== 'long' && names[`${key}-short`]) || names[key];
  }

  #language(code: string): string | undefined {
    const { language, script, region, variants } = parseTag(code);
    const { Pattern, Separator } = tableOf(this.#resolved.locale, 'languages');
    const dialects =
      this.#resolved.languageDisplay === 'dialect' ? [[script, region], [script], [region]] : [];
    const keyOf = (subtags: (string | undefined)[]) => [language, ...subtags].join('-');
    const named = dialects.find((subtags) => this.#find('languages', keyOf(subtags))) ?? [];
    const detail = (section: string, prefix: string, subtag?: string) =>
      subtag && !named.includes(subtag)
        ? [this.#find(section, prefix + subtag) ?? this.#instead(subtag)]
        : [];
    const name = this.#find('languages', keyOf(named)) ?? this.#instead(language);
    const details = [
      ...detail('languages', 'script/', script),
      ...detail('regions', '', region),
      ...variants.flatMap((variant) => detail('languages', 'variant/', variant.toUpperCase())),
    ];
    if (!name || details.includes(undefined)) return undefined;
    if (details.length === 0) return name;
    const [open, close] = Pattern!.includes('（') ? '［］' : '[]';
    const list = details.reduce((all, each) => fillText(Separator!, all!, each!))!;
    return fillText(Pattern!, name, list.replace(/[(（]/g, open!).replace(/[)）]/g, close!));
  }
}
