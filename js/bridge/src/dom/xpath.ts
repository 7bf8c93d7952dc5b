// XPath 1.0, by the `xpath` package. https://dom.spec.whatwg.org/#xpath
import { parse, type Parsed, type Value, XNumber, XString } from 'xpath';
import { DOMException } from '../base/exception.ts';
import { constants } from '../base/webidl.ts';
import type { Document } from './document.ts';
import { treeVersion } from './mutation.ts';
import type { Node } from './node.ts';

type LookUp = (prefix: string) => string | null;
type Resolver = LookUp | { lookupNamespaceURI: LookUp } | null;

const TYPES = {
  ANY_TYPE: 0,
  NUMBER_TYPE: 1,
  STRING_TYPE: 2,
  BOOLEAN_TYPE: 3,
  UNORDERED_NODE_ITERATOR_TYPE: 4,
  ORDERED_NODE_ITERATOR_TYPE: 5,
  UNORDERED_NODE_SNAPSHOT_TYPE: 6,
  ORDERED_NODE_SNAPSHOT_TYPE: 7,
  ANY_UNORDERED_NODE_TYPE: 8,
  FIRST_ORDERED_NODE_TYPE: 9,
};
const { NUMBER_TYPE: NUMBER, STRING_TYPE: STRING, BOOLEAN_TYPE: BOOLEAN } = TYPES;
const ITERATORS = [TYPES.UNORDERED_NODE_ITERATOR_TYPE, TYPES.ORDERED_NODE_ITERATOR_TYPE];
const SNAPSHOTS = [TYPES.UNORDERED_NODE_SNAPSHOT_TYPE, TYPES.ORDERED_NODE_SNAPSHOT_TYPE];
const SINGLES = [TYPES.ANY_UNORDERED_NODE_TYPE, TYPES.FIRST_ORDERED_NODE_TYPE];

function typeOf(value: Value): number {
  if (value.toArray) return ITERATORS[0]!;
  return value instanceof XNumber ? NUMBER : value instanceof XString ? STRING : BOOLEAN;
}

export class XPathResult {
  readonly resultType: number;
  readonly #value: Value;
  readonly #nodes: Node[];
  readonly #version = treeVersion;
  #next = 0;

  constructor(value: Value, type: number) {
    this.resultType = type || typeOf(value);
    if (this.resultType > BOOLEAN && !value.toArray)
      throw new TypeError('The result is not a set of nodes.');
    this.#value = value;
    this.#nodes = value.toArray?.() ?? [];
  }

  #expect(...types: number[]): void {
    if (!types.includes(this.resultType)) throw new TypeError('The result is of another type.');
  }

  get numberValue(): number {
    this.#expect(NUMBER);
    return this.#value.numberValue();
  }

  get stringValue(): string {
    this.#expect(STRING);
    return this.#value.stringValue();
  }

  get booleanValue(): boolean {
    this.#expect(BOOLEAN);
    return this.#value.booleanValue();
  }

  get singleNodeValue(): Node | null {
    this.#expect(...SINGLES);
    return this.#nodes[0] ?? null;
  }

  get snapshotLength(): number {
    this.#expect(...SNAPSHOTS);
    return this.#nodes.length;
  }

  get invalidIteratorState(): boolean {
    return ITERATORS.includes(this.resultType) && this.#version !== treeVersion;
  }

  snapshotItem(index: number): Node | null {
    this.#expect(...SNAPSHOTS);
    return this.#nodes[index >>> 0] ?? null;
  }

  iterateNext(): Node | null {
    this.#expect(...ITERATORS);
    if (this.invalidIteratorState)
      throw new DOMException('The document has changed.', 'InvalidStateError');
    return this.#nodes[this.#next++] ?? null;
  }
}
constants(XPathResult, TYPES);

export class XPathExpression {
  readonly #parsed: Parsed;
  readonly #lookUp?: LookUp;

  constructor(text: string, resolver: Resolver = null) {
    try {
      this.#parsed = parse(`${text}`);
    } catch {
      throw new DOMException(`'${text}' is not a valid XPath expression.`, 'SyntaxError');
    }
    if (typeof resolver === 'function') this.#lookUp = resolver;
    else if (resolver) this.#lookUp = (prefix) => resolver.lookupNamespaceURI(prefix);
  }

  evaluate(node: Node, type = 0): XPathResult {
    const isHtml = ((node.ownerDocument ?? node) as Document).contentType === 'text/html';
    return new XPathResult(this.#parsed.evaluate({ node, isHtml, namespaces: this.#lookUp }), type);
  }
}

export class XPathEvaluator {
  createExpression(text: string, resolver?: Resolver): XPathExpression {
    return new XPathExpression(text, resolver);
  }

  createNSResolver(node: Node): Node {
    return node;
  }

  evaluate(text: string, node: Node, resolver?: Resolver, type?: number): XPathResult {
    return new XPathExpression(text, resolver).evaluate(node, type);
  }
}
