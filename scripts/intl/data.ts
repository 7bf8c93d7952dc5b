// Writes the locale data in the format that the bridge's `intl/data.ts` describes and reads.
import { writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { ABSENT, SKIP } from '../../js/bridge/src/web/intl/data-format.ts';
import type { Table } from './cldr.ts';
import { dateSections, zoneFacts } from './dates.ts';
import { languageOf, listLocales, type Locale, ROOT } from './locales.ts';
import { generalFacts, numberSections, withoutRepeats } from './numbers.ts';

type Sections = Record<string, Table>;

/** The cells in which a table differs from its parent's. `columns` gains any key that is new. */
function row(table: Table, parent: Table, columns: Map<string, number>): string[] {
  const changes: [number, string][] = [];
  for (const key in { ...parent, ...table }) {
    if (table[key] === parent[key]) continue;
    if (/[\t\n]/.test(table[key] ?? '')) throw new Error(`${key} holds a separator`);
    if (!columns.has(key)) columns.set(key, columns.size);
    changes.push([columns.get(key)!, table[key] ?? ABSENT]);
  }
  let next = 0;
  return changes
    .sort(([a], [b]) => a - b)
    .flatMap(([column, value]) => {
      const gap = column - next;
      next = column + 1;
      return gap > 0 ? [SKIP + gap, value] : [value];
    });
}

function sectionsOf(locale: Locale): Sections {
  const { fields, ...dates } = dateSections(locale);
  return { ...dates, fields: withoutRepeats(fields!), ...numberSections(locale.tag) };
}

export async function writeLocaleData(folder: string, quality: number): Promise<void> {
  const locales = listLocales().filter(({ tag }) => tag !== ROOT);
  const languages = [...new Set(locales.map(({ tag }) => languageOf(tag)))];
  const root = sectionsOf({ tag: ROOT, parent: '', region: '001', hasData: true });
  // The older packages have another name for the root.
  const legacy = sectionsOf({ tag: 'root', parent: '', region: '001', hasData: true });
  for (const name in root) root[name] ??= legacy[name]!;
  Object.assign(root, { facts: generalFacts(languages), zonefacts: zoneFacts() });

  const columns = new Map(Object.keys(root).map((name) => [name, new Map<string, number>()]));
  const rootRows = Object.keys(root).map(
    (name) => [name, row(root[name]!, {}, columns.get(name)!)] as const,
  );
  const writes: Promise<void>[] = [];
  const write = (name: string, lines: string[][]) => {
    const text = lines.map((cells) => `\n${cells.join('\t')}`).join('') + '\n';
    const params = {
      [constants.BROTLI_PARAM_QUALITY]: quality,
      [constants.BROTLI_PARAM_LGWIN]: 18,
    };
    writes.push(
      promisify(brotliCompress)(text, { params }).then((bytes) =>
        writeFile(`${folder}/${name}.br`, bytes),
      ),
    );
  };

  // Two of the fullest go first, so that the columns come in their natural order.
  for (const language of new Set(['ru', 'en', ...languages])) {
    const lines: string[][] = [];
    const visit = (parent: string, inherited: Sections) => {
      for (const locale of locales) {
        if (locale.parent !== parent || languageOf(locale.tag) !== language) continue;
        lines.push([locale.tag, parent]);
        const sections = { ...inherited };
        for (const [name, table] of Object.entries(locale.hasData ? sectionsOf(locale) : {})) {
          const cells = row(
            (sections[name] = table ?? inherited[name]),
            inherited[name]!,
            columns.get(name)!,
          );
          if (cells.length > 0) lines.push([`${locale.tag}/${name}`, ...cells]);
        }
        visit(locale.tag, sections);
      }
    };
    visit(ROOT, root);
    write(language, lines);
  }
  for (const [name, cells] of rootRows)
    write(`${ROOT}-${name}`, [
      ['keys', ...columns.get(name)!.keys()],
      [ROOT, ...cells],
    ]);
  await Promise.all(writes);
}
