// Properties that stand for attributes, by HTML's rules for each type.
import { getAttribute, hasAttribute, setAttribute, setFlag } from './attributes.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { tokenList } from './token-list.ts';
import { encodingPart } from './lazy-parts.ts';
import { type Address, parseUrl } from '../web/address.ts';
import { accessor, asciiLower, type Interface, stringOrEmpty } from '../base/webidl.ts';

export interface Keywords {
  /** The values that the attribute may have, with spaces between. */
  values: string;
  missing?: string | null;
  /** What an unknown value reads as; `missing` unless given. */
  invalid?: string;
}

/** Lists have spaces between. `name=attribute` names an attribute that is not the lower case. */
export interface Reflection {
  strings?: string;
  /** Strings that are null while the attribute is missing. */
  nullable?: string;
  /** Strings to which null gives the empty one. */
  emptyIfNull?: string;
  booleans?: string;
  urls?: string;
  tokens?: string;
  /** Each with its default. One whose default is -1 refuses what is below 0. */
  integers?: Record<string, number>;
  /** Each with its default, which stands in for what is below 0. */
  unsigned?: Record<string, number>;
  /** The same, where it stands in for 0 too. */
  positive?: Record<string, number>;
  /** Each with its least and its greatest value. The default is 1. */
  clamped?: Record<string, [least: number, most: number]>;
  keywords?: Record<string, Keywords>;
}

/** HTML's rules for parsing integers. */
export function integerAttribute(element: Element, name: string): number | undefined {
  const value = wholeNumber(element, name);
  return (value | 0) === value ? value + 0 : undefined;
}

function wholeNumber(element: Element, name: string): number {
  return Number(/^[\t\n\f\r ]*([-+]?\d+)/.exec(getAttribute(element, name) ?? '')?.[1]);
}

export function keywordAttribute(element: Element, name: string, keywords: Keywords) {
  const { values, missing = '', invalid = missing } = keywords;
  const value = getAttribute(element, name);
  if (value === null) return missing;
  const lower = asciiLower(value);
  return values.split(' ').includes(lower) ? lower : invalid;
}

/** Parses an element's address, whose query is written in the encoding of its document. */
export function parseUrlOf(element: Element, address: string): Address | null {
  const query = address.indexOf('?');
  return query >= 0 && /[\x80-\uffff]/.test(address.slice(query))
    ? encodingPart().parseInEncoding(address, element.baseURI, element.$_document)
    : parseUrl(address, element.baseURI);
}

/** An address made absolute, or as it is when it does not parse. */
export function resolveUrl(element: Element, address: string): string {
  return parseUrlOf(element, address)?.href ?? address;
}

type Read = (element: Element, attribute: string) => unknown;
type Write = (element: Element, attribute: string, value: unknown) => void;

const readString: Read = (element, name) => getAttribute(element, name) ?? '';
const writeString: Write = (element, name, value) => setAttribute(element, name, `${value}`);

const writeNullable: Write = (element, name, value) =>
  setAttribute(element, name, value === null || value === undefined ? null : `${value}`);

const readUrl: Read = (element, name) => {
  const address = getAttribute(element, name);
  return address === null ? '' : resolveUrl(element, address);
};

function define(prototype: Element, entries: string | undefined, read: Read, write: Write): void {
  for (const entry of entries?.split(' ') ?? []) {
    const equals = entry.indexOf('=');
    const attribute = equals < 0 ? entry.toLowerCase() : entry.slice(equals + 1);
    accessor(
      prototype,
      equals < 0 ? entry : entry.slice(0, equals),
      function () {
        return read(this, attribute);
      },
      function (value) {
        write(this, attribute, value);
      },
    );
  }
}

function defineInteger(prototype: Element, entry: string, fallback: number): void {
  const read: Read = (element, name) => {
    const value = integerAttribute(element, name);
    return value === undefined || (value < 0 && fallback === -1) ? fallback : value;
  };
  define(prototype, entry, read, (element, name, value) => {
    const integer = Number(value) | 0;
    if (integer < 0 && fallback === -1) {
      throw new DOMException(`${name} cannot be negative.`, 'IndexSizeError');
    }
    setAttribute(element, name, `${integer}`);
  });
}

function defineUnsigned(
  prototype: Element,
  entry: string,
  fallback: number,
  least: number,
  read?: Read,
) {
  read ??= (element, name) => {
    const value = integerAttribute(element, name) ?? -1;
    return value < least ? fallback : value;
  };
  define(prototype, entry, read, (element, name, value) => {
    const integer = Number(value) >>> 0;
    if (integer < least && name === 'size')
      throw new DOMException('The size is 0.', 'IndexSizeError');
    setAttribute(element, name, `${integer < least || integer > 0x7fffffff ? fallback : integer}`);
  });
}

/** The keywords of elements that fetch something. */
export const FETCHING = {
  crossOrigin: { values: 'anonymous use-credentials', missing: null, invalid: 'anonymous' },
  referrerPolicy: {
    values:
      'no-referrer no-referrer-when-downgrade same-origin origin strict-origin ' +
      'origin-when-cross-origin strict-origin-when-cross-origin unsafe-url',
  },
};

/** Adds reflected properties to an element class, and returns the class. */
export function reflect<T extends Interface<Element>>(type: T, what: Reflection): T {
  const { prototype } = type;
  define(prototype, what.strings, readString, writeString);
  if (what.emptyIfNull) {
    const write: Write = (each, name, value) => setAttribute(each, name, stringOrEmpty(value));
    define(prototype, what.emptyIfNull, readString, write);
  }
  define(prototype, what.nullable, getAttribute, writeNullable);
  define(prototype, what.booleans, hasAttribute, setFlag);
  define(prototype, what.urls, readUrl, writeString);
  define(prototype, what.tokens, tokenList, writeString);
  for (const entry in what.integers) defineInteger(prototype, entry, what.integers[entry]!);
  for (const entry in what.unsigned) defineUnsigned(prototype, entry, what.unsigned[entry]!, 0);
  for (const entry in what.positive) defineUnsigned(prototype, entry, what.positive[entry]!, 1);
  for (const entry in what.clamped) {
    const [least, most] = what.clamped[entry]!;
    defineUnsigned(prototype, entry, 1, 0, (each, name) => {
      const value = wholeNumber(each, name);
      return value >= 0 ? Math.min(Math.max(value, least), most) : 1;
    });
  }
  for (const entry in what.keywords) {
    const keywords = what.keywords[entry]!;
    const write = keywords.missing === null ? writeNullable : writeString;
    define(prototype, entry, (each, name) => keywordAttribute(each, name, keywords), write);
  }
  return type;
}
