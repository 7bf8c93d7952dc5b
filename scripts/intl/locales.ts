// Which locales there are, and whose data each builds on.
import { readJson, supplemental } from './cldr.ts';

export interface Locale {
  tag: string;
  /** In the same language, or else the root. */
  parent: string;
  /** The region whose customs it follows. */
  region: string;
  /** False for one that is only another name for its parent, as `de-DE` is. */
  hasData: boolean;
}

export const ROOT = 'und';
export const languageOf = (tag: string) => tag.split('-')[0]!;
const shorter = (tag: string) => tag.split('-').slice(0, -1).join('-') || ROOT;

export function listLocales(): Locale[] {
  const { full } = readJson<{ availableLocales: { full: string[] } }>(
    'core/availableLocales',
  ).availableLocales;
  const { defaultContent } = readJson<{ defaultContent: string[] }>('core/defaultContent');
  const likely = supplemental('likelySubtags', 'likelySubtags');
  const named = supplemental('parentLocales', 'parentLocales/parentLocale');
  const parents = new Map<string, string>();
  for (const tag of [...full, ...defaultContent]) {
    const parent = named[tag];
    parents.set(tag, parent && languageOf(parent) === languageOf(tag) ? parent : shorter(tag));
  }
  // People write `zh-TW` for `zh-Hant-TW`.
  for (const tag of [...parents.keys()]) {
    const [, language, script, region] = /^(\w+)-(\w{4})-(\w\w)$/.exec(tag) ?? [];
    const short = `${language}-${region}`;
    const isLikely = (likely[short] ?? likely[language!])?.split('-')[1] === script;
    if (language && !full.includes(short) && (isLikely || !parents.has(short)))
      parents.set(short, tag);
  }
  return [...parents].map(([tag, parent]) => {
    while (parent !== ROOT && !parents.has(parent)) parent = shorter(parent);
    const usual = likely[tag] ?? likely[languageOf(tag)];
    const region = /-([A-Z]{2}|\d{3})\b/.exec(tag)?.[1] ?? usual?.split('-')[2] ?? '001';
    return { tag, parent, region, hasData: full.includes(tag) };
  });
}
