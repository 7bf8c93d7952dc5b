// The sections of the locale data that dates and times need.
import { filter, localized, pick, readTable, supplemental, type Table } from './cldr.ts';
import { languageOf, type Locale } from './locales.ts';

const CALENDARS = ['buddhist', 'hebrew', 'islamic', 'japanese', 'persian'];
/** The packages of the others are from older releases, whose patterns have since been changed. */
const CURRENT = ['hebrew', 'islamic'];
/** The languages whose older patterns are still nearer than their generic ones. */
const WITH_OWN_PATTERNS = /^(ja|ko|th|zh)\b/;
/** CLDR's number for Meiji. Earlier Japanese eras are not told apart. */
const FIRST_MODERN_ERA = 232;

const hours = supplemental('timeData', 'timeData');
const preferred = supplemental('calendarPreferenceData', 'calendarPreferenceData');
const periods = supplemental('dayPeriods', 'dayPeriodRuleSet');

function patternsOf(calendar: Table): Table {
  const fields = '[GyMEdBhHKkmsv]+';
  return pick(
    calendar,
    [/^(date|time)Formats\/(\w+)(?:\/_value)?$/, '$1/$2'],
    [/^dateFormats\/(\w+)\/_numbers$/, 'numerals/$1'],
    [/^dateTimeFormats-atTime\/standard\/(\w+)$/, 'join/$1'],
    [/^dateTimeFormats\/medium$/, 'join/range'],
    [new RegExp(`^dateTimeFormats/availableFormats/(${fields})(?:/_value)?$`), 'skeleton/$1'],
    [new RegExp(`^dateTimeFormats/intervalFormats/(${fields}/\\w)$`), 'range/$1'],
    [/^dateTimeFormats\/intervalFormats\/intervalFormatFallback$/, 'range'],
    [/^dateTimeFormats\/appendItems\/((?!Quarter|Week)[\w-]+)$/, 'append/$1'],
  );
}

/** Names under the pattern letter that shows them, the width and the number. */
function namesOf(calendar: Table): Table {
  return pick(
    calendar,
    [/^months\/format\/(\w)\w+\/(\d+)(?:-yeartype(-leap))?$/, 'M$1$2$3'],
    [/^months\/stand-alone\/(\w)\w+\/(\d+)(?:-yeartype(-leap))?$/, 'L$1$2$3'],
    [/^days\/format\/([awn])\w+\/(\w+)$/, 'E$1$2'],
    [/^days\/stand-alone\/([awn])\w+\/(\w+)$/, 'c$1$2'],
    [/^dayPeriods\/format\/(\w)\w+\/(\w+)$/, 'a$1$2'],
    [/^eras\/eraAbbr\/(\d+)$/, 'Ga$1'],
    [/^eras\/eraNames\/(\d+)$/, 'Gw$1'],
    [/^eras\/eraNarrow\/(\d+)$/, 'Gn$1'],
  );
}

function customsOf({ tag, region }: Locale): Table {
  const own = [tag, languageOf(tag)].map((name) =>
    pick(periods, [new RegExp(`^${name}/(\\w+)/_(\\w+)`), 'period/$1/$2']),
  );
  const hour = [`${languageOf(tag)}-${region}`, `${languageOf(tag)}_${region}`, region, '001'].map(
    (key) => hours[`${key}/_preferred`],
  );
  const calendar = preferred[`${region}/0`]?.replace('gregorian', 'gregory') ?? 'gregory';
  return {
    ...own.find((rules) => Object.keys(rules).length > 0),
    hour: hour.find(Boolean)!,
    calendar,
  };
}

export function dateSections(locale: Locale): Record<string, Table> {
  const { tag, region } = locale;
  const read = (name: string, calendar: string) =>
    localized(name, tag, `ca-${calendar}`, `dates/calendars/${calendar}`);
  const gregorian = read('dates', 'gregorian');
  const gregory = patternsOf(gregorian);
  // Browsers join a date to a time in the same way in every calendar.
  const joins = filter(gregory, (key) => key.startsWith('join/'));
  const generic = { ...patternsOf(read('dates', 'generic')), ...joins };
  const overlays = CALENDARS.map((name) => {
    const calendar = read(`cal-${name}`, name);
    const hasPatterns =
      CURRENT.includes(name) ||
      preferred[`${region}/0`] === name ||
      WITH_OWN_PATTERNS.test(tag) ||
      (name === 'japanese' && languageOf(tag) === 'en');
    const hasMonths = name !== 'buddhist' && name !== 'japanese';
    const isShown = (key: string) =>
      key[0] === 'G'
        ? name !== 'japanese' || +key.slice(2) >= FIRST_MODERN_ERA
        : hasMonths && /^[ML]/.test(key);
    const patterns = filter(
      hasPatterns ? { ...patternsOf(calendar), ...joins } : {},
      (key, value) =>
        generic[key] !== value &&
        (CURRENT.includes(name) || !/^(time|append|skeleton\/E?[BhH])/.test(key)),
    );
    // A locale that a package lacks has its parent's names.
    return [
      name,
      Object.keys(calendar).length > 0
        ? { ...filter(namesOf(calendar), isShown), ...patterns }
        : undefined,
    ];
  });
  const zones = localized('dates', tag, 'timeZoneNames', 'dates/timeZoneNames');
  return {
    ...Object.fromEntries(overlays),
    dates: { ...namesOf(gregorian), ...customsOf(locale) },
    gregory,
    generic,
    fields: pick(
      localized('dates', tag, 'dateFields', 'dates/fields', [
        /^(era|year|quarter|month|week|weekday|day|dayperiod|hour|minute|second|zone)(-|$)/,
      ]),
      [/^([\w-]+)\/displayName$/, '$1'],
      [/^([\w-]+)\/relative-type-(-?[012])$/, '$1/$2'],
      [/^([\w-]+)\/relativeTime-type-(\w+)\/relativeTimePattern-count-(\w+)$/, '$1/$2/$3'],
    ),
    zones: pick(
      zones,
      [/^(hour|gmt|gmtZero|region|fallback)Format$/, '$1'],
      [/^(?:meta)?zone\/(.+)\/(l|s)(?:ong|hort)\/(\w)\w+$/, '$1/$2$3'],
    ),
    cities: pick(zones, [/^zone\/(.+)\/exemplarCity$/, '$1']),
  };
}

/** For each zone its country and its metazones, and for each name in lower case its zone. */
export function zoneFacts(): Table {
  const facts: Table = {};
  const zones = readTable('bcp47/bcp47/timezone', 'keyword/u/tz');
  const primary = supplemental('primaryZones', 'primaryZones');
  const countries = new Map<string, string[]>();
  for (const [code, names] of Object.entries(pick(zones, [/^(\w+)\/_alias$/, '$1']))) {
    const [id, ...aliases] = names.split(' ') as [string];
    if (id === 'Etc/Unknown') continue;
    for (const name of [id, ...aliases]) facts[name.toLowerCase()] = id;
    if (id.startsWith('Etc/') || !id.includes('/')) continue;
    const country = (facts[`country:${id}`] =
      zones[`${code}/_region`] ?? code.slice(0, 2).toUpperCase());
    countries.set(country, [...(countries.get(country) ?? []), id]);
  }
  for (const [country, ids] of countries) {
    const id = ids.length === 1 ? ids[0] : primary[country];
    if (id) facts[`primary:${country}`] = id;
  }
  const uses = supplemental('metaZones', 'metaZones/metazoneInfo/timezone');
  for (const [key, name] of Object.entries(uses)) {
    const [, use, id] = /^((.+)\/\d+\/usesMetazone\/)_mzone$/.exec(key) ?? [];
    if (!id) continue;
    const time = (end: string) => uses[use + end] && Date.parse(`${uses[use + end]}Z`) / 60_000;
    const entry = [name, time('_from'), time('_to'), uses[`${use}_dstOffset`]].join();
    facts[`uses:${id}`] = [facts[`uses:${id}`] ?? [], entry].flat().join(';');
  }
  const golden = supplemental('metaZones', 'metaZones/metazones');
  for (let at = 0; golden[`${at}/mapZone/_type`]; at++) {
    const [name, region, id] = ['other', 'territory', 'type'].map(
      (key) => golden[`${at}/mapZone/_${key}`],
    );
    facts[`golden:${name}:${region}`] = id!;
  }
  return facts;
}
