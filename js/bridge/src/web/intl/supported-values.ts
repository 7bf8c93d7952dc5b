// `Intl.supportedValuesOf`.
import { COLLATIONS } from './collator.ts';
import { entriesUnder, supplemental, tableOf, zoneData } from './data.ts';
import { CALENDARS } from './dates/calendars.ts';
import { UNITS } from './numbers/units.ts';
import { choice } from './options.ts';

const LISTS = {
  calendar: () => CALENDARS.keys(),
  collation: () => COLLATIONS.keys(),
  currency: () =>
    Object.keys(tableOf('en', 'currencynames')).filter(
      (key) => key.length === 3 && tableOf('en', 'currencynames')[key],
    ),
  numberingSystem: () => entriesUnder(supplemental(), 'digits/').map(([name]) => name),
  timeZone: () => entriesUnder(zoneData(), 'country:').map(([id]) => id),
  unit: () => UNITS,
};

export function supportedValuesOf(key: unknown): string[] {
  const names = Object.keys(LISTS) as (keyof typeof LISTS)[];
  return [...LISTS[choice({ key: `${key}` }, 'key', names)!]()].sort();
}
