// `Intl` on QuickJS, held against that of V8, which runs these tests.
import { afterAll, describe, expect, test } from 'vitest';
import { openPage } from '../support/index.ts';
import { type Answers, LOCALES, TOPICS } from './cases.ts';

/** Other releases of Unicode's data differ in too many details. */
const hasSameData = process.versions.cldr?.startsWith('48.');

/** V8 writes some Persian ranges with one end only, or with no year. */
const isV8Wrong = (topic: string, locale: string) => topic === 'dateRanges' && locale === 'fa';
const CALENDAR_LOCALES = ['ar', 'ar-SA', 'de', 'en', 'fa', 'he', 'ja', 'ru', 'th'];

const plain = (value: unknown) => JSON.parse(JSON.stringify(value));

const SAME = [
  // The choice of a locale.
  `['DE-at', 'de-US', 'iw', 'zh-Hant-HK', 'sr-ME', 'no', 'en-u-nu-thai-ca-buddhist-x-a', ['tlh', 'fr'], [, 'it'], new Intl.Locale('pl')]
    .map((tag) => new Intl.DateTimeFormat(tag).resolvedOptions().locale)`,
  `Intl.NumberFormat.supportedLocalesOf(['de-at', 'tlh', 'fr-u-nu-arab', 'de-AT'])`,
  `['en-u-nu-arab', 'ar-EG-u-nu-latn', 'hi-u-nu-deva', 'zh-u-nu-hanidec'].map((tag) => (-1234567.8).toLocaleString(tag))`,
  `['en-u-hc-h23', 'de-u-hc-h12', 'en-u-hc-h24', 'en-u-hc-h11'].map((tag) => new Date(0).toLocaleTimeString(tag, { timeZone: 'UTC' }))`,
  `[['Müller', 'Muff'].sort(Intl.Collator('de-u-co-phonebk').compare), ['a10', 'a9'].sort(Intl.Collator('en-u-kn').compare), 'a'.localeCompare('\\ud800')]`,
  // Rounding.
  `['ceil', 'floor', 'expand', 'trunc', 'halfCeil', 'halfFloor', 'halfExpand', 'halfTrunc', 'halfEven'].map((roundingMode) =>
    [0.25, -0.25, 0.35, 1.005, -0.001, 9.96].map(Intl.NumberFormat('en', { roundingMode, maximumFractionDigits: 1 }).format))`,
  `[{ roundingIncrement: 5, minimumFractionDigits: 2, maximumFractionDigits: 2 }, { minimumFractionDigits: 2, trailingZeroDisplay: 'stripIfInteger' },
    { minimumSignificantDigits: 3 }, { maximumSignificantDigits: 2, maximumFractionDigits: 2, roundingPriority: 'lessPrecision' },
    { maximumSignificantDigits: 2, maximumFractionDigits: 2, roundingPriority: 'morePrecision' }, { useGrouping: 'min2', signDisplay: 'negative' }]
    .map((options) => [0, -0, 1.026, 5, 0.000123, 1234.567, 1e21, 5e-324].map(Intl.NumberFormat('en', options).format))`,
  `['12345678901234567890.125', ' 1e3 ', '0x10', '', '-0', 'x', -5n, null, undefined, true, new Date(5), [7]].map(Intl.NumberFormat('en').format)`,
  `Intl.NumberFormat('en', { style: 'currency', currency: 'eur' }).formatRangeToParts(3, 5000)`,
  // Dates.
  `[-8.64e15, -7e13, -4e12, 8.64e15].map((time) => new Date(time).toLocaleString('en', { timeZone: 'Europe/Paris', era: 'short', timeZoneName: 'short' }))`,
  `['asia/kolkata', 'US/Pacific', 'Etc/GMT+5', 'GMT', 'Europe/Kyiv', 'Australia/Lord_Howe', 'Africa/Casablanca', 'America/Phoenix'].flatMap((timeZone) =>
    ['long', 'longGeneric', 'short'].map((timeZoneName) => new Date(1.72e12).toLocaleString('en', { timeZone, timeZoneName })))`,
  `[{}, { timeStyle: 'short' }, { weekday: 'short', era: 'long', year: '2-digit', month: 'narrow', day: 'numeric', hour: '2-digit', second: 'numeric', timeZoneName: 'longOffset' }]
    .map((options) => Intl.DateTimeFormat('en', { ...options, timeZone: 'US/Pacific' }).resolvedOptions())`,
  `Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' }).formatRangeToParts(0, 2e8)`,
  `['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'].flatMap((name) =>
    [{ hour: 'numeric' }, { month: 'long' }, { hour12: false }].map((options) => new Date(5e7)[name]('en', { ...options, timeZone: 'UTC' })))`,
  // The rest.
  `[new Intl.RelativeTimeFormat('en').formatToParts(-1234.5, 'days'), new Intl.ListFormat('en').formatToParts(new Set('abc'))]`,
  `[new Intl.PluralRules('en', { minimumFractionDigits: 1 }).select(1), new Intl.PluralRules('sl').selectRange(102, 201)]`,
  `[Intl.Collator('da').resolvedOptions(), Intl.Collator('th').resolvedOptions().ignorePunctuation, new Intl.RelativeTimeFormat('fa').resolvedOptions()]`,
  `[Intl.supportedValuesOf('unit'), Intl.supportedValuesOf('timeZone').includes('Europe/Oslo'), Intl.supportedValuesOf('currency').includes('EUR')]`,
  `[Intl.NumberFormat() instanceof Intl.NumberFormat, new (class extends Intl.DateTimeFormat {})() + '', Intl + '', Object.keys(Intl), new Uint16Array([1e3]).toLocaleString('de')]`,
  `[() => Intl.NumberFormat('en_US'), () => Intl.NumberFormat(null), () => Intl.NumberFormat('en', { style: 'currency' }), () => Intl.NumberFormat('en', { unit: 'furlong' }),
    () => (1).toLocaleString('en', { minimumFractionDigits: 3, maximumFractionDigits: 1 }), () => Intl.DateTimeFormat('en', { timeZone: 'Mars/Base' }),
    () => Intl.DateTimeFormat('en', { timeZone: '../UTC' }), () => Intl.DateTimeFormat('en', { dateStyle: 'long', hour: 'numeric' }), () => Intl.DateTimeFormat().format(NaN),
    () => new Date().toLocaleDateString('en', { timeStyle: 'short' }), () => new Intl.ListFormat().format([1]), () => new Intl.RelativeTimeFormat().format(1, 'eon'),
    () => Intl.PluralRules(), () => new Intl.DisplayNames('en', {}), () => Intl.supportedValuesOf('x')]
    .map((work) => { try { return work() } catch ({ name }) { return name } })`,
];

describe.runIf(hasSameData)('as on V8', () => {
  const page = openPage({ engine: 'quickjs' });
  afterAll(async () => (await page).close());

  test.for(Object.entries(TOPICS))('%s', { timeout: 300_000 }, async ([topic, ask]) => {
    for (const locale of topic === 'calendars' ? CALENDAR_LOCALES : LOCALES) {
      if (isV8Wrong(topic, locale)) continue;
      expect.soft(await (await page).run(ask, locale), locale).toEqual(plain(ask(locale)));
    }
  });

  test.for(SAME)('%s', async (expression) => {
    expect(await (await page).run(expression)).toEqual(plain((0, eval)(expression)));
  });
});

test.for(['quickjs', 'sandbox'])('on %s no answer depends on an earlier one', async (engine) => {
  const answers = async (locales: string[]) => {
    const page = await openPage({ engine });
    const all: Record<string, Answers> = {};
    for (const locale of locales) all[locale] = await page.run(TOPICS.methods, locale);
    await page.close();
    return all;
  };
  const locales = ['en-GB', 'en-IE', 'en', 'ko', 'zh-TW', 'zh'];
  const first = await answers(locales);
  expect(await answers(locales.toReversed())).toEqual(first);
  expect(first.ko.date).toEqual(['2024. 3. 5. 오후 2:07:09', '2024. 3. 5.', '오후 2:07:09']);
});

test.for(['node', 'quickjs'])("%s formats in the user's locale and zone", async (engine) => {
  const env = { LC_ALL: 'en_NZ.UTF-8', LANGUAGE: 'en', TZ: 'Pacific/Auckland' };
  const page = await openPage({ engine, env });
  expect(await page.run('new Date(1709560000000).toLocaleString()')).toBe('5/03/2024, 2:46:40 am');
  await page.close();
});
