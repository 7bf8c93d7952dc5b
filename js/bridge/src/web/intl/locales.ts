// Chooses a locale from those asked for: https://tc39.es/ecma402/#sec-resolvelocale
import { once } from '../../base/webidl.ts';
import { settings } from '../../host/host.ts';
import { Locale } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { supplemental, hasLocale, tableOf } from './data.ts';
import { choice, type Options, optionsOf, text } from './options.ts';
import { memoize } from './memoize.ts';

export interface Tag {
  language: string;
  script?: string;
  region?: string;
  variants: string[];
  /** The subtags above. */
  base: string;
  /** The rest, with its leading hyphen. */
  extensions: string;
}

const TAG =
  /^([a-z]{2,3}|[a-z]{5,8})(?:-([a-z]{4}))?(?:-([a-z]{2}|\d{3}))?((?:-(?:[a-z\d]{5,8}|\d[a-z\d]{3}))*)((?:-[a-wyz\d](?:-[a-z\d]{2,8})+)*(?:-x(?:-[a-z\d]{1,8})+)?)$/;
/** The form of a calendar's, a collation's or a numbering system's name. */
export const KEYWORD = /^[a-z\d]{3,8}(-[a-z\d]{3,8})*$/i;

export const parseTag = memoize(500, (given: string): Tag => {
  const [, name, writing, place, rest = '', extensions = ''] = TAG.exec(given.toLowerCase()) ?? [];
  const variants = rest.split('-').slice(1);
  if (!name || new Set(variants).size < variants.length)
    throw new RangeError(`"${given}" is not a valid language tag.`);
  const [language = name, implied] = supplemental()[`alias/${name}`]?.split('-') ?? [];
  const script = writing
    ? writing[0]!.toUpperCase() + writing.slice(1)
    : implied?.length === 4
      ? implied
      : undefined;
  const written = place?.toUpperCase() ?? (implied?.length === 2 ? implied : undefined);
  const region = supplemental()[`alias/${written}`]?.slice(0, 2) ?? written;
  const base = [language, script, region, ...variants].filter(Boolean).join('-');
  return { language, script, region, variants, base, extensions };
});

export function tagsOf(locales: unknown): Tag[] {
  if (locales === undefined) return [];
  if (locales === null) throw new TypeError('The locales cannot be null.');
  const isOne =
    typeof locales === 'string' ||
    Reflect.get(Object(locales), Symbol.toStringTag) === 'Intl.Locale';
  return Array.prototype.flatMap.call(isOne ? [locales] : locales, (each: unknown) => {
    if (typeof each !== 'string' && Object(each) !== each)
      throw new TypeError('A locale must be a string or an object.');
    return [parseTag(`${each}`)];
  }) as Tag[];
}

/** Under the virtual clock it is the same on every machine. */
export const defaultTag = once((): Tag => {
  const tag = settings.clock === 'real' && call(Locale.userLocale);
  return parseTag(tag && TAG.test(tag.toLowerCase()) ? tag : 'en-US');
});

type Availability = (locale: string) => boolean;

function lookUp({ base }: Tag, has: Availability): string | undefined {
  for (let locale = base; locale; locale = locale.replace(/(^|-)\w+$/, ''))
    if (has(locale)) return locale;
  return undefined;
}

function keywordOf({ extensions }: Tag, key: string): string | undefined {
  const keywords = /-u((?:-\w{2,8})+)/.exec(extensions.split('-x-')[0]!)?.[1] ?? '';
  const value = new RegExp(`-${key}((?:-\\w{3,8})*)(?=-|$)`).exec(keywords)?.[1];
  return value === undefined ? undefined : value.slice(1) || 'true';
}

/** The locale that a formatter uses, with the keywords of its tag that it has taken up. */
export class Resolution {
  /** The name of its data. */
  readonly locale: string;
  readonly #tag: Tag;
  readonly #taken: string[] = [];

  constructor(locales: unknown, options: Options, has: Availability = hasLocale) {
    const tags = tagsOf(locales);
    choice(options, 'localeMatcher', ['lookup', 'best fit']);
    this.#tag = tags.find((tag) => lookUp(tag, has)) ?? defaultTag();
    this.locale = lookUp(this.#tag, has) ?? 'en-US';
  }

  get tag(): string {
    return this.#taken.length
      ? `${this.locale}-u-${this.#taken.toSorted().join('-')}`
      : this.locale;
  }

  /** An option's value, or else the tag's, if it is one that is supported. */
  keyword(
    key: string,
    option: string | undefined,
    supports: (value: string) => unknown,
  ): string | undefined {
    const asked = this.#tag.extensions ? keywordOf(this.#tag, key) : undefined;
    const value = [option?.toLowerCase(), asked].find((each) => each && supports(each));
    if (value && value === asked) this.#taken.push(value === 'true' ? key : `${key}-${value}`);
    return value;
  }

  numberingSystem(options: Options): string {
    const option = text(options, 'numberingSystem', KEYWORD);
    return (
      this.keyword('nu', option, (name) => supplemental()[`digits/${name}`]) ??
      tableOf(this.locale, 'numbers').system!
    );
  }
}

export function supportedLocalesOf(
  locales: unknown,
  options: unknown,
  has: Availability = hasLocale,
): string[] {
  const tags = tagsOf(locales).filter((tag) => lookUp(tag, has));
  choice(optionsOf(options), 'localeMatcher', ['lookup', 'best fit']);
  return [...new Set(tags.map(({ base, extensions }) => base + extensions))];
}

/** What the classes that have locale data share. */
export class Localized {
  static supportedLocalesOf(locales: unknown, options?: unknown): string[] {
    return supportedLocalesOf(locales, options);
  }
}
