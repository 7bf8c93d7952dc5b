// Lists the quotation marks of each language that does not use English ones, from CLDR.
import { readdirSync, readFileSync } from 'node:fs';

const LOCALES = 'node_modules/cldr-misc-full/main';

type Delimiters = Record<`${'q' | 'alternateQ'}uotation${'Start' | 'End'}`, string>;

function marksOf(tag: string): string {
  const { main } = JSON.parse(readFileSync(`${LOCALES}/${tag}/delimiters.json`, 'utf8')) as {
    main: Record<string, { delimiters: Delimiters }>;
  };
  const marks = main[tag]!.delimiters;
  const inner = marks.alternateQuotationStart + marks.alternateQuotationEnd;
  return marks.quotationStart + marks.quotationEnd + inner;
}

/** A line for each set of marks, outer and inner, with the tags that have it and whose parent does not. */
export function generateQuotes(): string {
  const all = new Map(readdirSync(LOCALES).map((tag) => [tag, marksOf(tag)]));
  const tagsByMarks = new Map<string, string[]>();
  for (const [tag, marks] of [...all].sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (marks === (all.get(tag.replace(/-?[^-]+$/, '')) ?? all.get('en'))) continue;
    tagsByMarks.set(marks, [...(tagsByMarks.get(marks) ?? []), tag.toLowerCase()]);
  }
  return [...tagsByMarks].map(([marks, tags]) => `${marks} ${tags.join(' ')}\n`).join('');
}
