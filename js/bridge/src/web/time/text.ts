// The two halves of `Date.prototype.toString`: https://tc39.es/ecma262/#sec-todatestring
import { lazily } from '../../host/parts.ts';
import { systemZone } from './zone.ts';

const namesPart = lazily(() => import('../intl/dates/system-zone.ts'));

const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const two = (value: number) => `${value}`.padStart(2, '0');

/** The fields are in the order of the constructor's arguments, and then comes the weekday. */
export function date(fields: number[]): string {
  const [year, month, day] = fields as [number, number, number];
  const digits = year < 0 ? `-${`${-year}`.padStart(4, '0')}` : `${year}`.padStart(4, '0');
  return `${WEEKDAYS[fields.at(-1)!]} ${MONTHS[month]} ${two(day)} ${digits}`;
}

export function time(fields: number[], time: number): string {
  const minutes = Math.trunc(systemZone.spanAt(time).offset / 60_000);
  const offset =
    (minutes < 0 ? '-' : '+') +
    two(Math.trunc(Math.abs(minutes) / 60)) +
    two(Math.abs(minutes) % 60);
  return `${fields.slice(3, 6).map(two).join(':')} GMT${offset} (${namesPart().systemZoneName(time)})`;
}
