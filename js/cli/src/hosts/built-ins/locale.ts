// The members of `Intl.Locale` that V8 came to late, or first had as accessors.
// https://tc39.es/ecma402/#sec-properties-of-intl-locale-prototype-object
import { fill } from './library.ts';

export const EARLY_ACCESSORS =
  'calendars collations hourCycles numberingSystems textInfo timeZones weekInfo';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

const firstDayOf = (locale: Intl.Locale) =>
  /-u(?:-\w{2,8})*?-fw-(\w{3,8})/.exec(locale.toString())?.[1];

export function addLocaleMembers(): void {
  const { prototype } = Intl.Locale;
  for (const name of EARLY_ACCESSORS.split(' ')) {
    const get = Object.getOwnPropertyDescriptor(prototype, name)?.get;
    if (!get) continue;
    fill(prototype, {
      [`get${name[0]!.toUpperCase()}${name.slice(1)}`](this: Intl.Locale): unknown {
        const found: unknown = get.call(this);
        if (name !== 'weekInfo') return found;
        const { firstDay, weekend } = found as { firstDay: number; weekend: number[] };
        return { firstDay: DAYS.indexOf(firstDayOf(this) ?? '') + 1 || firstDay, weekend };
      },
    });
  }
  const accessors: object & ThisType<Intl.Locale> = {
    get firstDayOfWeek() {
      return firstDayOf(this);
    },
    get variants() {
      const subtags = this.baseName.split('-').slice(1);
      return subtags.filter((subtag) => /^(\d\w{3}|\w{5,8})$/.test(subtag)).join('-') || undefined;
    },
  };
  fill(prototype, accessors);
}
