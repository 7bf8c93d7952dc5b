// What both engines are asked. Each function runs in the page too, so it uses nothing from outside.

/** Korean is left out, since one release of Node's data gives it an English "PM". */
export const LOCALES = `af am ar ar-EG az bg bn ca cs cy da de de-AT de-CH de-DE el en en-AU en-CA
  en-GB en-IE en-IN en-NZ en-SG en-US en-ZA es es-419 es-AR es-MX es-US et eu fa fi fil fr fr-BE fr-CA
  fr-CH ga gu he hi hr hu hy id is it ja ka kk km lt lv mk ml mr ms nb ne nl nl-BE pl pt pt-PT
  ro ru sk sl sq sr sr-Latn sv sw ta te th tr uk ur vi zh zh-CN zh-HK zh-TW zu`.split(/\s+/);

/** Answers by the name of the case. */
export type Answers = Record<string, unknown>;

function dates(locale: string): Answers {
  const [n, two] = ['numeric', '2-digit'];
  const styles = ['full', 'long', 'medium', 'short'];
  const choices: object[] = [
    {},
    ...styles.flatMap((style) => [
      { dateStyle: style },
      { timeStyle: style },
      { dateStyle: style, timeStyle: 'short' },
    ]),
    ...['long', 'short', 'narrow'].flatMap((width) => [
      { weekday: width },
      { month: width },
      { era: width, year: n },
    ]),
    { year: n, month: two, day: two },
    { year: two, month: n, day: n },
    { year: n, month: 'long' },
    { year: n, month: 'short', day: n },
    { year: n, month: 'long', day: two },
    { month: 'long', day: n },
    { month: n, day: n },
    { day: n },
    { weekday: 'short', day: n },
    { weekday: 'long', year: n, month: 'long', day: n },
    { weekday: 'short', month: 'short', day: n, hour: n, minute: two },
    { weekday: 'long', hour: n, minute: n },
    { year: n, month: 'long', day: n, hour: two, minute: two, second: two },
    { hour: n },
    { hour: two, minute: two },
    { hour: n, minute: n, hourCycle: 'h12' },
    { hour: n, minute: n, hourCycle: 'h23' },
    { timeStyle: 'medium', hourCycle: 'h12' },
    { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' },
    { hour: n, dayPeriod: 'long', hourCycle: 'h12' },
    { minute: two, second: two, fractionalSecondDigits: 2 },
    ...['short', 'long', 'shortOffset', 'longOffset', 'shortGeneric', 'longGeneric'].map(
      (timeZoneName) => ({ hour: n, minute: n, timeZoneName }),
    ),
    { timeZoneName: 'short', timeZone: 'UTC' },
    { timeStyle: 'full', timeZone: 'Asia/Kolkata' },
    { timeStyle: 'full', timeZone: 'Europe/Dublin' },
  ];
  const times = [Date.UTC(2024, 2, 5, 19, 7, 9, 456), Date.UTC(1999, 6, 25, 4, 30)];
  const entries = choices.map((choice) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone: 'America/New_York', ...choice });
    const {
      locale: chosen,
      calendar,
      numberingSystem,
      timeZone,
      hourCycle,
    } = format.resolvedOptions();
    const types = format.formatToParts(times[0]).map(({ type }) => type);
    return [
      JSON.stringify(choice),
      [
        ...times.map(format.format),
        `${types}`,
        chosen,
        calendar,
        numberingSystem,
        timeZone,
        hourCycle,
      ],
    ];
  });
  return Object.fromEntries(entries);
}

function dateRanges(locale: string): Answers {
  const n = 'numeric';
  const choices: object[] = [
    {},
    { dateStyle: 'medium' },
    { dateStyle: 'long' },
    { month: 'short', day: n },
    { year: n, month: 'long' },
    { weekday: 'long', year: n, month: 'long', day: n },
    { hour: n, minute: n },
    { dateStyle: 'medium', timeStyle: 'short' },
    { month: 'short', day: n, hour: n, minute: n, second: n },
  ];
  const start = Date.UTC(2024, 3, 5, 9, 7);
  const entries = choices.flatMap((choice) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone: 'UTC', ...choice });
    return [0, 0.25, 2, 6, 48, 1200, 9600].map((hours) => [
      `${JSON.stringify(choice)} ${hours}`,
      format.formatRange(start, start + hours * 36e5),
    ]);
  });
  return Object.fromEntries(entries);
}

function numbers(locale: string): Answers {
  const money = (currency: string, more?: object) => ({ style: 'currency', currency, ...more });
  const unit = (unit: string, unitDisplay?: string) => ({ style: 'unit', unit, unitDisplay });
  const choices: object[] = [
    {},
    { style: 'percent' },
    { signDisplay: 'exceptZero', maximumFractionDigits: 0 },
    { minimumIntegerDigits: 3, minimumFractionDigits: 2, useGrouping: false },
    { maximumSignificantDigits: 2 },
    ...['USD', 'EUR', 'JPY', 'CHF'].map((currency) => money(currency)),
    ...['code', 'name', 'narrowSymbol'].map((currencyDisplay) => money('CAD', { currencyDisplay })),
    money('GBP', { currencySign: 'accounting', signDisplay: 'always' }),
    money('USD', { notation: 'compact', minimumFractionDigits: 0, maximumFractionDigits: 1 }),
    { notation: 'compact' },
    { notation: 'compact', compactDisplay: 'long' },
    { notation: 'scientific' },
    { notation: 'engineering' },
    unit('kilometer-per-hour'),
    unit('megabyte-per-second', 'long'),
    unit('celsius', 'narrow'),
    unit('day', 'long'),
    unit('percent'),
  ];
  const values = [0, 1, 2, -0.0456, 21, 1000, -1234.5, 999_999, 12_345_678.9, 2e15, NaN, -Infinity];
  const entries = choices.map((choice) => {
    const format = new Intl.NumberFormat(locale, choice);
    const parts = format.formatToParts(-1234.5).map(({ type, value }) => `${type} ${value}`);
    return [
      JSON.stringify(choice),
      [...values.map(format.format), ...parts, format.formatRange(3, 5), format.formatRange(3, 3)],
    ];
  });
  return Object.fromEntries(entries);
}

function words(locale: string): Answers {
  const answers: Answers = {};
  const counts = [0, 1, 2, 3, 5, 11, 21, 22, 101, 1.5, 1e6];
  for (const style of ['long', 'short', 'narrow'] as const) {
    for (const numeric of ['always', 'auto'] as const) {
      const format = new Intl.RelativeTimeFormat(locale, { style, numeric });
      for (const unit of ['second', 'hours', 'day', 'week', 'quarter', 'year'] as const)
        answers[`${style} ${numeric} ${unit}`] = [-1234.5, -5, -2, -1, 0, 1, 2, 21].map((value) =>
          format.format(value, unit),
        );
    }
    for (const type of ['conjunction', 'disjunction', 'unit'] as const) {
      const format = new Intl.ListFormat(locale, { style, type });
      answers[`${style} ${type}`] = ['', 'a', 'ai', 'abo', 'abcd'].map((list) =>
        format.format([...list]),
      );
    }
  }
  for (const type of ['cardinal', 'ordinal'] as const) {
    const rules = new Intl.PluralRules(locale, { type });
    answers[type] = [
      ...counts.map((count) => rules.select(count)),
      ...rules.resolvedOptions().pluralCategories.sort(),
    ];
  }
  const codes = {
    language: ['de', 'en-GB', 'zh-Hant', 'fr-Latn-BE'],
    region: ['US', 'CH'],
    script: ['Cyrl'],
    currency: ['EUR'],
    dateTimeField: ['month'],
  };
  for (const [type, list] of Object.entries(codes))
    answers[type] = list.map((code) =>
      new Intl.DisplayNames(locale, { type: type as 'region' }).of(code),
    );
  return answers;
}

function methods(locale: string): Answers {
  const [date, utc] = [new Date(Date.UTC(2024, 2, 5, 14, 7, 9)), { timeZone: 'UTC' }];
  const list = 'a B b ä å Z z ö o ch cz h ı I i İ ñ n é E a10 a9 a-b ab я ё е 阿 一 あ ア 가'.split(
    ' ',
  );
  const sorted = (options: object) =>
    list.toSorted(new Intl.Collator(locale, options).compare).join(' ');
  return {
    date: [
      date.toLocaleString(locale, utc),
      date.toLocaleDateString(locale, utc),
      date.toLocaleTimeString(locale, utc),
    ],
    number: [
      (1234567.891).toLocaleString(locale),
      (10n ** 22n).toLocaleString(locale),
      [1234.5, null, 2].toLocaleString(locale),
    ],
    case: ['izmir άυλος ή'.toLocaleUpperCase(locale), 'DİYARBAKIR Ì'.toLocaleLowerCase(locale)],
    order: [
      {},
      { numeric: true },
      { sensitivity: 'base' },
      { caseFirst: 'upper', ignorePunctuation: true },
    ].map(sorted),
    compare: 'ä'.localeCompare('z', locale),
  };
}

function calendars(locale: string): Answers {
  const names = 'buddhist hebrew islamic-civil islamic-tbla islamic-umalqura japanese persian';
  const choices: object[] = [
    {},
    { dateStyle: 'long' },
    { dateStyle: 'full', timeStyle: 'short' },
    { month: 'long', day: 'numeric' },
  ];
  const times = [Date.UTC(2024, 2, 15), Date.UTC(2019, 5, 1), Date.UTC(1985, 2, 21)];
  const entries = names.split(' ').flatMap((calendar) =>
    choices.map((choice) => {
      const { format } = new Intl.DateTimeFormat(locale, { calendar, timeZone: 'UTC', ...choice });
      return [`${calendar} ${JSON.stringify(choice)}`, times.map(format)];
    }),
  );
  return Object.fromEntries(entries);
}

export const TOPICS = { calendars, dates, dateRanges, numbers, words, methods };
