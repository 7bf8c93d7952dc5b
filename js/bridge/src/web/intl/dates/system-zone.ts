// The name that `Date.prototype.toString` gives the system's zone.
import { Resolution } from '../locales.ts';
import { Symbols } from '../numbers/symbols.ts';
import { zoneName, zoneNamed } from './zone-names.ts';

export function systemZoneName(time: number): string {
  const { locale } = new Resolution(undefined, {});
  return zoneName(locale, new Symbols(locale, 'latn'), zoneNamed(''), time, 'zzzz');
}
