// An attribute seen as a set of words, such as `classList`.
import { getAttribute, setAttribute } from './attributes.ts';
import { IterableList, liveList } from './collections.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { rareOf } from './node.ts';
import { splitTokens } from '../base/webidl.ts';

declare module './node.ts' {
  interface RareData {
    tokenLists?: Record<string, DOMTokenList>;
  }
}

function checkToken(value: unknown): string {
  const token = `${value}`;
  if (token === '') throw new DOMException('The token is empty.', 'SyntaxError');
  if (/[ \t\n\f\r]/.test(token)) {
    throw new DOMException(`The token '${token}' has white space.`, 'InvalidCharacterError');
  }
  return token;
}

const LINK_TYPES = [
  'stylesheet',
  'preload',
  'modulepreload',
  'prefetch',
  'noopener',
  'noreferrer',
  'opener',
];

export class DOMTokenList extends IterableList<string> {
  declare $_element: Element;
  declare $_name: string;

  get value(): string {
    return getAttribute(this.$_element, this.$_name) ?? '';
  }

  set value(value: string) {
    setAttribute(this.$_element, this.$_name, `${value}`);
  }

  contains(token: string): boolean {
    return this.$_items().includes(`${token}`);
  }

  add(...tokens: string[]): void {
    store(this, [...this.$_items(), ...tokens.map(checkToken)]);
  }

  remove(...tokens: string[]): void {
    const gone = tokens.map(checkToken);
    const kept = this.$_items().filter((token) => !gone.includes(token));
    store(this, kept);
  }

  toggle(token: string, force?: boolean): boolean {
    const present = this.contains(checkToken(token));
    const wanted = force === undefined ? !present : !!force;
    if (wanted && !present) this.add(token);
    if (present && !wanted) this.remove(token);
    return wanted;
  }

  replace(token: string, replacement: string): boolean {
    const [from, to] = [checkToken(token), checkToken(replacement)];
    if (!this.contains(from)) return false;
    const tokens = this.$_items().map((each) => (each === from ? to : each));
    store(this, tokens);
    return true;
  }

  supports(token: string): boolean {
    if (this.$_name !== 'rel') throw new TypeError('This list has no supported tokens.');
    return LINK_TYPES.includes(`${token}`.toLowerCase());
  }

  override toString(): string {
    return this.value;
  }
}

function store({ $_element, $_name }: DOMTokenList, tokens: string[]): void {
  if (tokens.length === 0 && getAttribute($_element, $_name) === null) return;
  setAttribute($_element, $_name, [...new Set(tokens)].join(' '));
}

/** The one list that stands for this attribute of the element. */
export function tokenList(element: Element, name: string): DOMTokenList {
  const lists = (rareOf(element).tokenLists ??= {});
  let list = lists[name];
  if (list) return list;
  let parsed: string | null = null;
  let tokens: string[] = [];
  list = lists[name] = liveList(DOMTokenList, () => {
    const value = getAttribute(element, name);
    if (value !== parsed) tokens = [...new Set(splitTokens((parsed = value)))];
    return tokens;
  });
  list.$_element = element;
  list.$_name = name;
  return list;
}
