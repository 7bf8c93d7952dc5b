// `Intl.ListFormat`: https://www.unicode.org/reports/tr35/tr35-general.html#ListPatterns
import { tableOf } from './data.ts';
import { Localized, Resolution } from './locales.ts';
import { choice, optionsOf, WIDTHS } from './options.ts';
import { joined, literal, merged, type Part } from './parts.ts';

const TYPES = { conjunction: 'standard', disjunction: 'or', unit: 'unit' };

/** Conjunctions that change before certain words: the language, the usual form, the word, its form. */
const CHANGES: [RegExp, string, RegExp, string][] = [
  [/^es\b/, ' y ', /^(i|hi(?![ae]))/i, ' e '],
  [/^es\b/, ' o ', /^(o|ho|8|11( |$))/i, ' u '],
  [/^he\b/, ' ו', /^[^\u0590-\u05ff]/, ' ו-'],
];

export class ListFormat extends Localized {
  readonly #resolved;

  constructor(locales?: unknown, given?: unknown) {
    super();
    const options = optionsOf(given, true);
    this.#resolved = {
      locale: new Resolution(locales, options).locale,
      type: choice(options, 'type', ['conjunction', 'disjunction', 'unit']) ?? 'conjunction',
      style: choice(options, 'style', WIDTHS) ?? 'long',
    };
  }

  format(list?: Iterable<unknown>): string {
    return joined(this.#parts(list));
  }

  formatToParts(list?: Iterable<unknown>): Part[] {
    return merged(this.#parts(list));
  }

  resolvedOptions(): object {
    return { ...this.#resolved };
  }

  #parts(list: Iterable<unknown> = []): Part[] {
    const { locale, type, style } = this.#resolved;
    const name = style === 'long' ? TYPES[type] : `${TYPES[type]}-${style}`;
    const [items, patterns] = [[...list], tableOf(locale, 'lists')];
    const [parts, endings]: [Part[], Part[]] = [[], []];
    items.forEach((value, at) => {
      if (typeof value !== 'string') throw new TypeError('A list must hold only strings.');
      const left = items.length - 1 - at;
      if (left === 0) return parts.push({ type: 'element', value });
      const place = items.length === 2 ? '2' : at === 0 ? 'start' : left === 1 ? 'end' : 'middle';
      const [before = '', between = '', after = ''] = patterns[`${name}/${place}`]!.split(/\{\d\}/);
      const change = CHANGES.find(
        ([language, usual, word]) =>
          left === 1 && between === usual && language.test(locale) && word.test(`${items.at(-1)}`),
      );
      parts.push(literal(before), { type: 'element', value }, literal(change?.[3] ?? between));
      return endings.push(literal(after));
    });
    return parts.concat(endings.reverse());
  }
}
