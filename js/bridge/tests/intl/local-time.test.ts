// `Date` in local time on QuickJS, held against V8 in the same zone.
import { describe, expect, test } from 'vitest';
import { openPage } from '../support/index.ts';

/** Clocks that change at midnight, by half an hour or two hours, for Ramadan, or by a whole day. */
const ZONES = `America/Los_Angeles America/Sao_Paulo America/St_Johns America/Havana Europe/Dublin
  Africa/Casablanca Asia/Tehran Australia/Lord_Howe Pacific/Apia Antarctica/Troll`.split(/\s+/);

/** For each month, a hash of what is made and read of its every hour. */
function everyHour(years: number[]): Record<string, number> {
  const hashes: Record<string, number> = {};
  for (const year of years) {
    for (let month = 0; month < 12; month++) {
      let hash = 0;
      const note = (value: number) => (hash = (Math.imul(hash, 31) + value) | 0);
      for (let hour = 0; hour < 31 * 24; hour++) {
        note(+new Date(year, month, 1, hour, 15) / 1000);
        const date = new Date(Date.UTC(year, month, 1, hour));
        for (const field of [
          date.getDate(),
          date.getHours(),
          date.getMinutes(),
          date.getTimezoneOffset(),
        ])
          note(field);
        if (hour % 5 === 0) note(date.setDate(date.getDate() + 1) / 1000);
      }
      hashes[`${year}-${month + 1}`] = hash;
    }
  }
  return hashes;
}

/** All the ways of making and showing a time, in the hours around each change of a year. */
function aroundChanges(year: number): unknown[] {
  const seen = [];
  for (let day = 0; day < 366; day++) {
    const [start, end] = [day, day + 1].map((each) => new Date(Date.UTC(year, 0, each)));
    if (start.getTimezoneOffset() === end.getTimezoneOffset()) continue;
    for (let hour = -12; hour < 36; hour++) {
      const time = +start + hour * 36e5;
      const wall = new Date(time).toISOString().slice(0, 16);
      const set = [
        new Date(time).setHours(2, 30),
        new Date(time).setMinutes(90),
        new Date(time).setSeconds(-1),
        new Date(time).setMilliseconds(1),
        new Date(time).setMonth(6, 1),
        new Date(time).setFullYear(year + 1),
      ];
      const date = new Date(time);
      const read = [Date.parse(wall), +new Date(wall.replace('T', ' ')), Date.parse(`${date}`)];
      // V8 gives the name that the zone has today.
      seen.push([
        `${date}`.split('(')[0],
        date.toLocaleString('en'),
        date.getDay(),
        ...read,
        ...set,
      ]);
    }
  }
  return seen;
}

function oddCases(): unknown[] {
  const texts = `2024|2024-03|2024-03-10|2024-03-10T02:30|2024-03-10T24:00:00|2024-03-10T02:30:15.1234+05:30
    |2024-03-10t02:30z|+012024-03-10T02:30|0099-01-01T00:00|2024-02-31|2024-13-01|2024-03-10T25:00|2024-3-5|2024/03/05
    |2024-03-05 14:07:09.5|2024-03-05 14:07Z|2024-03-05 14:07 +0100|2024-03-05 14:07:09-03:30|3/5/24|3/5/99 2:07 pm|13/5/2024
    |March 5, 2024|5 Mar 2024 12:00 AM|Mar 2024|Mar 5|2024 March 5|05-Mar-2024|Tuesday, March 5, 2024 2:07:09 PM EST
    |Tue, 05 Mar 2024 14:07:09 GMT|Tue Mar 05 2024 14:07:09 GMT-0800 (Pacific Time)|Mar 5 2024 UTC+2|5.3.2024|March 5th, 2024|soon||14:07`;
  const Later = class extends Date {};
  const dates = [
    ...texts.split(/\s*\|/).map((text) => new Date(text)),
    ...[1850, 1901, 99, -1, 2500, 12_024, 275_760, NaN].map((year) => new Date(year, 6, 1, 12)),
    ...[8.64e15, -8.64e15, new Date(1.5), { valueOf: () => 7 }, ['2024'], null, undefined].map(
      (value) => new Date(value as number),
    ),
    new Later(2024, 2, 10, 9),
    new Date(new Date(NaN).setFullYear(2024)),
    new Date(new Date(NaN).setHours(1)),
    new Date(new Date(0).setHours(1, undefined)),
    new Date(new Date(0).setFullYear(50)),
  ];
  return [
    dates.map((date) => [
      `${+date}`,
      `${date.getFullYear()}`,
      `${date.getSeconds()}`,
      date.toDateString(),
    ]),
    [
      new Later() instanceof Later,
      new Date(2024, 6, 1).toTimeString(),
      new Date().constructor === Date,
      typeof Date(),
      Date.length,
      Date.name,
    ],
  ];
}

describe.for([...ZONES.map((zone) => ['quickjs', zone]), ['sandbox', 'Australia/Lord_Howe']])(
  'on %s in %s',
  ([engine, TZ]) => {
    test('local time is as on V8', { timeout: 300_000 }, async () => {
      const env = { TZ, LC_ALL: 'en_US.UTF-8' };
      const args = engine === 'sandbox' ? ['--time-limit', '200'] : [];
      const [page, node] = await Promise.all([openPage({ engine, env, args }), openPage({ env })]);
      for (const [work, argument] of [
        [everyHour, [1987, 2011, 2018, 2022, 2024]],
        [aroundChanges, 2011],
        [oddCases],
      ] as [() => unknown, unknown][]) {
        expect(await page.run(work, argument)).toEqual(await node.run(work, argument));
      }
      await Promise.all([page.close(), node.close()]);
    });
  },
);

test('neither `Date` nor `Intl` is made before an app asks', async () => {
  const script = `globalThis.waiting = ['Date', 'Intl'].filter((name) => Object.getOwnPropertyDescriptor(globalThis, name).get)`;
  const page = await openPage({ engine: 'quickjs', script });
  expect(await page.run('waiting')).toEqual(['Date', 'Intl']);
  await page.close();
});
