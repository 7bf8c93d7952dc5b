// `Intl` for QuickJS: FormatJS's classes, each loaded with a locale's data when first needed.
import { defineGlobal } from '../../base/webidl.ts';
import { host, settings } from '../../host/host.ts';
import { call } from '../../host/services.ts';
import { Collator } from './collator.ts';
import { type DateData, holdDateData, offerDatePatterns } from './date-patterns.ts';
import { installLocaleMethods } from './locale-methods.ts';

type Locales = unknown;
type Options = { timeZone?: string } | undefined;

/** A FormatJS class. */
interface Formatter {
  new (locales: string[], options?: Options): object;
  supportedLocalesOf(locales: string[], options?: unknown): string[];
  __addLocaleData(entry: DateData): void;
  __addTZData(data: Zones): void;
  __setDefaultTimeZone(zone: string): void;
}

interface Zones {
  zones: string[];
}

/** The classes that have locale data, each with the others whose data it uses. */
const WITH_DATA: Record<string, string[]> = {
  PluralRules: [],
  NumberFormat: ['PluralRules'],
  DateTimeFormat: ['NumberFormat'],
  RelativeTimeFormat: ['NumberFormat'],
  ListFormat: [],
  DisplayNames: [],
};

const intl: Record<string, unknown> = {};
const classes = new Map<string, Formatter>();
/** A chunk looks around for the other classes as it loads, and must not set off their loading. */
let loading = false;
const tried = new Set<string>();

function tagsOf(locales: Locales): string[] {
  if (locales === undefined) return [];
  return Array.isArray(locales) ? locales.map(String) : [String(locales)];
}

/** Loads the data of the nearest locale that this build has for a tag. */
function loadData(name: string, tag: string): void {
  for (const other of WITH_DATA[name]!) loadData(other, tag);
  const parts = tag.split(/-[a-z\d]-/i)[0]!.split('-');
  for (let length = 1; length <= parts.length; length++) {
    const chunk = `intl/${parts.slice(0, length).join('-').toLowerCase()}/${name.toLowerCase()}`;
    if (tried.has(chunk)) continue;
    tried.add(chunk);
    load(name);
    try {
      host.loadChunk(chunk);
    } catch {
      // As in a browser, a locale without data falls back to the next one asked for.
    }
  }
}

const unpackedZones = new Set<string>();
let allZones: Zones | undefined;

/** Unpacking every zone takes long, so only those that are asked for are unpacked. */
function useZone(DateTimeFormat: Formatter, name: string): void {
  const wanted = `${name}`.toLowerCase();
  if (wanted === 'utc' || unpackedZones.has(wanted) || unpackedZones.has('*')) return;
  allZones ??= (host.loadChunk('intl/zones') as { data: Zones }).data;
  const nameOf = (zone: string) => zone.slice(0, zone.indexOf('|')).toLowerCase();
  // A name that is not among them may be another name for any of them.
  unpackedZones.add(allZones.zones.some((zone) => nameOf(zone) === wanted) ? wanted : '*');
  const keep = (zone: string) => unpackedZones.has('*') || unpackedZones.has(nameOf(zone));
  DateTimeFormat.__addTZData({ ...allZones, zones: allZones.zones.filter(keep) });
}

function useSystemZone(DateTimeFormat: Formatter): void {
  const zone = call<string>('locale', 'timeZone');
  try {
    useZone(DateTimeFormat, zone);
    DateTimeFormat.__setDefaultTimeZone(zone);
  } catch {
    // A zone that the data does not know leaves UTC.
  }
}

/** Wraps a class so that making one first loads what it will ask for. */
function loadingData(name: string, Class: Formatter): Formatter {
  const prepare = (locales: Locales, options?: Options) => {
    const tags = [...tagsOf(locales), settings.locale, 'en'];
    // Finding the nearest locale takes data that English alone can do without.
    if (tags.some((tag) => !/^en(-US)?$/i.test(tag))) load('Locale');
    // FormatJS takes the first locale that it is given as its default.
    for (const tag of ['en', ...tags]) loadData(name, tag);
    if (name === 'DateTimeFormat') offerDatePatterns(tags, options);
    if (name === 'DateTimeFormat' && options?.timeZone) useZone(Class, options.timeZone);
    return tags;
  };
  const { supportedLocalesOf } = Class;
  Class.supportedLocalesOf = (locales, options) => {
    prepare(locales);
    return supportedLocalesOf.call(Class, locales, options);
  };
  return new Proxy(Class, {
    apply: (_, __, [locales, options]) => new Class(prepare(locales, options), options),
    construct: (_, [locales, options], target) =>
      Reflect.construct(Class, [prepare(locales, options), options], target),
  });
}

function load(name: string): unknown {
  if (classes.has(name)) return intl[name];
  // FormatJS looks for what it builds on without running getters, so that must be loaded first.
  if (name !== 'getCanonicalLocales')
    ['getCanonicalLocales', ...(WITH_DATA[name] ?? [])].forEach(load);
  loading = true;
  const chunk = host.loadChunk(`intl/${name.toLowerCase()}`) as Record<string, Formatter>;
  loading = false;
  const Class = chunk[name] ?? chunk.default!;
  classes.set(name, Class);
  if (name === 'DateTimeFormat') {
    holdDateData(Class);
    useSystemZone(Class);
  }
  return (intl[name] = name in WITH_DATA ? loadingData(name, Class) : Class);
}

export function installIntl(): void {
  if ('Intl' in globalThis) return;
  defineGlobal('Intl', Object.assign(intl, { Collator, [Symbol.toStringTag]: 'Intl' }));
  for (const name of [...Object.keys(WITH_DATA), 'Locale', 'Segmenter', 'getCanonicalLocales']) {
    const set = (value: unknown) => Object.defineProperty(intl, name, { value, writable: true });
    Object.defineProperty(intl, name, {
      configurable: true,
      get: () => (loading ? undefined : load(name)),
      set,
    });
  }
  installLocaleMethods();
}
