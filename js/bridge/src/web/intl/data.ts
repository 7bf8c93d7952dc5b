// Reads the locale data, a section of one locale at a time.
import { host } from '../../host/host.ts';
import { ABSENT, SKIP } from './data-format.ts';
import { memoize } from './memoize.ts';

export type Table = Readonly<Record<string, string | undefined>>;

const ROOT = 'und';

const read = (name: string) => host.readData?.(`intl/${name}`) ?? '';

function cellsOf(file: string, name: string): string[] {
  const start = file.indexOf(`\n${name}\t`) + 1;
  return start ? file.slice(start + name.length + 1, file.indexOf('\n', start)).split('\t') : [];
}

/** A language's file. It is empty if there is none, or if the package was made without it. */
const fileOf = memoize(2, (language: string) => read(language));
const fileFor = (locale: string) => fileOf(locale.split('-')[0]!);

export const hasLocale = memoize(500, (locale: string) =>
  fileFor(locale).includes(`\n${locale}\t`),
);

const tables = memoize(48, (name: string): Table => {
  const [locale, section] = name.split('/') as [string, string];
  const common = read(`${ROOT}-${section}`);
  const rows = [];
  for (let each = locale; each !== ROOT; each = cellsOf(fileFor(locale), each)[0]!)
    rows.unshift(cellsOf(fileFor(locale), `${each}/${section}`));
  const keys = cellsOf(common, 'keys');
  const table: Record<string, string | undefined> = Object.create(null);
  for (const row of [cellsOf(common, ROOT), ...rows]) {
    let column = 0;
    for (const cell of row) {
      if (cell[0] === SKIP) column += +cell.slice(1);
      else table[keys[column++]!] = cell === ABSENT ? undefined : cell;
    }
  }
  return table;
});

export const tableOf = (locale: string, section: string): Table => tables(`${locale}/${section}`);

/** CLDR's supplemental data, which is the same in every locale. */
export const supplemental = (): Table => tableOf(ROOT, 'facts');
export const zoneData = (): Table => tableOf(ROOT, 'zonefacts');

/** The entries whose keys begin so, without that beginning. */
export function entriesUnder(table: Table, prefix: string): [string, string][] {
  const entries: [string, string][] = [];
  for (const key in table) {
    if (key.startsWith(prefix) && table[key] !== undefined)
      entries.push([key.slice(prefix.length), table[key]]);
  }
  return entries;
}
