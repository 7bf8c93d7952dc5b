// The names of time zones: https://www.unicode.org/reports/tr35/tr35-dates.html#Using_Time_Zone_Names
import { Locale } from '../../../host/protocol/index.ts';
import { call } from '../../../host/services.ts';
import { Zone, systemZone } from '../../time/zone.ts';
import { tableOf, zoneData } from '../data.ts';
import { parseTag } from '../locales.ts';
import type { Symbols } from '../numbers/symbols.ts';
import { outOfRange } from '../options.ts';
import { fillText } from '../parts.ts';
import { memoize } from '../memoize.ts';

const MINUTE = 60_000;
const HALF_YEAR = 184 * 24 * 60 * MINUTE;
const OFFSET = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/;

export interface NamedZone {
  zone: Zone;
  /** As CLDR has it. The system's zone may have none. */
  id(): string | undefined;
}

const idOf = (name: string) => zoneData()[name.toLowerCase()];

function offsetOf(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  return sign ? (sign === '-' ? -1 : 1) * (+hours! * 60 + +minutes) * MINUTE : undefined;
}

/** An empty name means the system's zone. */
export const zoneNamed = memoize(64, (name: string): NamedZone => {
  if (!name) {
    const own = call(Locale.timeZone);
    return { zone: systemZone, id: () => (own === null ? undefined : (idOf(own) ?? own)) };
  }
  if (/^(etc\/)?(utc|gmt)$/i.test(name)) return { zone: Zone.fixed(0), id: () => 'Etc/UTC' };
  const offset = offsetOf(name);
  if (offset !== undefined) {
    const digits = name.slice(1).replace(':', '').padEnd(4, '0');
    return {
      zone: Zone.fixed(offset),
      id: () => `${offset < 0 ? '-' : '+'}${digits.slice(0, 2)}:${digits.slice(2)}`,
    };
  }
  // The system's rules may be newer than the names here, or lack the old ones.
  const known = call(Locale.findZone, name) ?? call(Locale.findZone, idOf(name) ?? '');
  if (!known) throw outOfRange('timeZone', name);
  return { zone: new Zone(known), id: () => idOf(name) ?? known };
});

function offsetName(locale: string, symbols: Symbols, offset: number, isLong: boolean): string {
  const names = tableOf(locale, 'zones');
  const seconds = Math.abs(offset) / 1000;
  const [hour, minute, second] = [
    Math.floor(seconds / 3600),
    Math.floor(seconds / 60) % 60,
    seconds % 60,
  ];
  const two = (value: number) => `${value}`.padStart(2, '0');
  const pattern = names.hour!.split(';')[offset < 0 ? 1 : 0]!;
  const rest = second ? [minute, second] : minute || isLong ? [minute] : [];
  const text = pattern.replace(/H+(.*?)mm(.*)/, (_, colon: string, end: string) =>
    rest.length > 0 ? [isLong ? two(hour) : hour, ...rest.map(two)].join(colon) + end : `${hour}`,
  );
  return fillText(names.gmt!, symbols.digits(text));
}

/** The group of zones whose name a zone goes by at a time, and whether it is summer time there. */
function metazoneOf(id: string, zone: Zone, time: number): [string | undefined, boolean] {
  const history = zoneData()[`uses:${id}`];
  const uses = history?.split(';').map((use) => use.split(','));
  const use = uses?.find(
    ([, start, end]) => time >= +start! * MINUTE && (!end || time < +end * MINUTE),
  );
  const { offset, isDaylight } = zone.spanAt(time);
  // The rules of some zones call their winter the exception.
  return [use?.[0], use?.[3] ? offset === offsetOf(use[3]) : isDaylight];
}

/** A zone's country if that has no other, and otherwise its city. */
function placeOf(
  locale: string,
  id: string,
  isWholeCountry: (country: string) => boolean,
): string | undefined {
  const country = zoneData()[`country:${id}`];
  if (!country) return undefined;
  if (isWholeCountry(country)) return tableOf(locale, 'regions')[country] ?? country;
  return tableOf(locale, 'cities')[id] ?? id.split('/').at(-1)!.replaceAll('_', ' ');
}

function genericName(
  locale: string,
  id: string,
  zone: Zone,
  time: number,
  width: string,
): string | undefined {
  const [names, zoneTable] = [tableOf(locale, 'zones'), zoneData()];
  const [metazone, isDaylight] = metazoneOf(id, zone, time);
  const own = names[`${id}/${width}g`];
  if (own) return own;
  const { start, end, offset } = zone.spanAt(time);
  const isSummer = (at: number) => Math.abs(at - time) < HALF_YEAR && metazoneOf(id, zone, at)[1];
  const standard = names[`${id}/${width}s`] ?? names[`${metazone}/${width}s`];
  if (metazone && standard && !isDaylight && !isSummer(start - 1) && !isSummer(end))
    return standard;
  const shared = names[`${metazone}/${width}g`];
  if (!shared) {
    const place = placeOf(locale, id, (country) => zoneTable[`primary:${country}`] === id);
    return place && fillText(names.region!, place);
  }
  const goldenIn = (region?: string) =>
    zoneTable[`golden:${metazone}:${region}`] ?? zoneTable[`golden:${metazone}:001`];
  const golden = goldenIn(parseTag(locale).region);
  if (!golden || zoneNamed(golden).zone.spanAt(time).offset === offset) return shared;
  return fillText(
    names.fallback!,
    placeOf(locale, id, (country) => goldenIn(country) === id) ?? id,
    shared,
  );
}

/** The name that a run of the letter `z`, `v` or `O` stands for. */
export function zoneName(
  locale: string,
  symbols: Symbols,
  named: NamedZone,
  time: number,
  letters: string,
): string {
  const { zone } = named;
  const width = letters.length < 4 ? 's' : 'l';
  const id = letters[0] === 'O' ? undefined : named.id();
  let name: string | undefined;
  if (id && letters[0] === 'v') {
    name = genericName(locale, id, zone, time, width);
  } else if (id) {
    const [metazone, isDaylight] = metazoneOf(id, zone, time);
    const kind = width + (isDaylight ? 'd' : 's');
    name =
      tableOf(locale, 'zones')[`${id}/${kind}`] ?? tableOf(locale, 'zones')[`${metazone}/${kind}`];
  }
  return name ?? offsetName(locale, symbols, zone.spanAt(time).offset, width === 'l');
}
