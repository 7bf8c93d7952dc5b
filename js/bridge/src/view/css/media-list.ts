// `MediaList`: https://drafts.csswg.org/cssom/#the-medialist-interface
import { DOMException } from '../../base/exception.ts';
import { asciiLower, stringOrEmpty } from '../../base/webidl.ts';
import { IndexedList, liveList } from '../../dom/collections.ts';

/** https://drafts.csswg.org/cssom/#serialize-a-media-query */
function serializeQuery(query: string): string {
  // Only words may stand outside parentheses.
  if (/[!-',./:-@[\]^`{-~]/.test(query.replace(/\(.*/s, ''))) return 'not all';
  const spaced = asciiLower(query)
    .replace(/\s*(:|[<>]=?|=)\s*/g, (_, sign: string) => (sign === ':' ? ': ' : ` ${sign} `))
    .replace(/\s+/g, ' ')
    .replace(/(?<=\() | (?=\))/g, '');
  return spaced.trim().replace(/^all and /, '') || 'not all';
}

export function readQueries(text: string): string[] {
  const queries = [''];
  let depth = 0;
  for (const character of text.replace(/\/\*.*?\*\//gs, ' ').trim()) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (character === ',' && depth <= 0) queries.push('');
    else queries[queries.length - 1] += character;
  }
  return queries.length === 1 && !queries[0] ? [] : queries.map(serializeQuery);
}

export class MediaList extends IndexedList<string> {
  declare $_write: (text: string) => void;

  get mediaText(): string {
    return this.$_items().join(', ');
  }

  set mediaText(text: string) {
    this.$_write(readQueries(stringOrEmpty(text)).join(', '));
  }

  appendMedium(medium: string): void {
    const [query, ...others] = readQueries(`${medium}`);
    if (!query || others.length > 0 || this.$_items().includes(query)) return;
    this.$_write([...this.$_items(), query].join(', '));
  }

  deleteMedium(medium: string): void {
    if (medium === undefined) throw new TypeError('deleteMedium takes a query.');
    const [query, ...others] = readQueries(`${medium}`);
    if (!query || others.length > 0) return;
    const kept = this.$_items().filter((each) => each !== query);
    if (kept.length === this.length)
      throw new DOMException(`The list does not hold '${query}'.`, 'NotFoundError');
    this.$_write(kept.join(', '));
  }

  override toString(): string {
    return this.mediaText;
  }
}

/** A live view of some text that holds media queries. */
export function mediaList(read: () => string, write: (text: string) => void): MediaList {
  const list = liveList<string, MediaList>(MediaList, () => readQueries(read()));
  list.$_write = write;
  return list;
}
