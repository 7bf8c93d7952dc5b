// The base of every node: its place in the tree, and the calls that change its children.
import { EventTarget } from '../base/events/event-target.ts';
import { clone } from './clone.ts';
import { liveList, NodeList, untilChildrenChange } from './collections.ts';
import { comparePosition, isEqual, lookUpNamespace, lookUpPrefix } from './compare.ts';
import type { Document } from './document.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import type { ShadowRoot } from './fragment.ts';
import { foreignNodes, pendingReactions } from './hooks.ts';
import { checkInsertion, checkNode } from './insertion-checks.ts';
import { DOCUMENT, ELEMENT, type Kind } from './kinds.ts';
import { insert, remove, replace, replaceAll } from './mutation.ts';
import { normalize } from './normalize.ts';
import { childrenOf, contains, descendantText, rootOf } from './tree.ts';
import { constants, illegalConstructor } from '../base/webidl.ts';

/** What few nodes need, kept aside so that the rest stay small. Other modules add to it. */
export interface RareData {
  shadow?: ShadowRoot;
  childNodes?: NodeList;
  /** The tree's version when this node's own children last changed. */
  childrenVersion?: number;
  /** The namespaces that `setAttributeNS` gave, by qualified name. */
  namespaces?: Map<string, string | null>;
  /** A doctype's public and system ids, or a processing instruction's target. */
  identifiers?: string[];
  /** Tells the `Attr` of this name, if there is one, that its attribute is about to go. */
  detachAttr?: (name: string) => void;
  /** The definition of an upgraded custom element. */
  custom?: {
    isFormAssociated: boolean;
    attributeChanged(host: Element, name: string, value: string | null, old: string | null): void;
  };
}

export class Node extends EventTarget {
  declare $_kind: Kind;
  declare $_parent: Node | null;
  declare $_previous: Node | null;
  declare $_next: Node | null;
  declare $_first: Node | null;
  declare $_last: Node | null;
  /** See mirror.ts. */
  declare $_id: number;
  /** The text of character data, and null on other nodes. */
  declare $_data: string | null;
  /** A shadow root's host, and null on other nodes. */
  declare $_host: Element | null;
  /** The page's document, through the prototype, unless the node belongs to another. */
  declare $_document: Document;
  declare $_rare: RareData | null;

  /** Makes the node for `new`, on the classes that allow that. */
  declare static $_construct?: (type: typeof Node, argument: unknown) => Node;

  constructor(argument?: unknown) {
    super();
    return new.target.$_construct?.(new.target, argument) ?? illegalConstructor();
  }

  get nodeType(): number {
    return this.$_kind.type;
  }

  get nodeName(): string {
    return this.$_kind.nodeName;
  }

  get parentNode(): Node | null {
    return this.$_parent;
  }

  get parentElement(): Element | null {
    const parent = this.$_parent;
    return parent && parent.$_kind.type === ELEMENT ? (parent as Element) : null;
  }

  get firstChild(): Node | null {
    return this.$_first;
  }

  get lastChild(): Node | null {
    return this.$_last;
  }

  get previousSibling(): Node | null {
    return this.$_previous;
  }

  get nextSibling(): Node | null {
    return this.$_next;
  }

  get childNodes(): NodeList {
    return (rareOf(this).childNodes ??= liveList(
      NodeList,
      untilChildrenChange(rareOf(this), () => childrenOf(this)),
    ));
  }

  get ownerDocument(): Document | null {
    return this.$_kind.type === DOCUMENT ? null : this.$_document;
  }

  get baseURI(): string {
    return this.$_document.$_baseUrl();
  }

  get isConnected(): boolean {
    return this.$_id > 0 || this.getRootNode({ composed: true }).$_kind.type === DOCUMENT;
  }

  get nodeValue(): string | null {
    return null;
  }

  set nodeValue(_value: string | null) {}

  get textContent(): string | null {
    return descendantText(this);
  }

  set textContent(value: string | null) {
    const text = value === null || value === undefined ? '' : `${value}`;
    replaceAll(this, text === '' ? null : this.$_document.createTextNode(text));
  }

  getRootNode(options?: { composed?: boolean }): Node {
    let root = rootOf(this);
    while (options?.composed && root.$_host) root = rootOf(root.$_host);
    return root;
  }

  hasChildNodes(): boolean {
    return this.$_first !== null;
  }

  contains(other: Node | null): boolean {
    if (other === null || other === undefined || foreignNodes.isOne?.(other)) return false;
    checkNode(other);
    return contains(this, other);
  }

  appendChild<T extends Node>(node: T): T {
    checkInsertion(this, node, null);
    insert(this, node, null);
    return node;
  }

  insertBefore<T extends Node>(node: T, child: Node | null): T {
    checkInsertion(this, node, child ?? null);
    insert(this, node, child ?? null);
    return node;
  }

  replaceChild<T extends Node>(node: Node, child: T): T {
    checkNode(child);
    checkInsertion(this, node, child, true);
    replace(this, node, child);
    return child;
  }

  removeChild<T extends Node>(child: T): T {
    checkNode(child);
    if (child.$_parent !== this) {
      throw new DOMException('The node to remove is not a child of this node.', 'NotFoundError');
    }
    remove(child);
    return child;
  }

  cloneNode(deep?: boolean): Node {
    const copy = clone(this, this.$_document, !!deep);
    if (pendingReactions) pendingReactions();
    return copy;
  }

  normalize(): void {
    normalize(this);
  }

  isSameNode(other: Node | null): boolean {
    return this === other;
  }

  isEqualNode(other: Node | null): boolean {
    if (other && !other.$_kind && foreignNodes.isEqual) return foreignNodes.isEqual(this, other);
    return !!other && isEqual(this, other);
  }

  compareDocumentPosition(other: Node): number {
    checkNode(other);
    return comparePosition(this, other);
  }

  lookupNamespaceURI(prefix: string | null): string | null {
    return lookUpNamespace(this, prefix || null);
  }

  lookupPrefix(namespace: string | null): string | null {
    return namespace ? lookUpPrefix(this, namespace) : null;
  }

  isDefaultNamespace(namespace: string | null): boolean {
    return lookUpNamespace(this, null) === (namespace || null);
  }
}

// A node has as its own only the fields that its kind uses; the rest read as these.
Object.assign(Node.prototype, {
  $_parent: null,
  $_previous: null,
  $_next: null,
  $_first: null,
  $_last: null,
  $_data: null,
  $_host: null,
  $_rare: null,
  $_id: 0,
});

constants(Node, {
  ELEMENT_NODE: 1,
  ATTRIBUTE_NODE: 2,
  TEXT_NODE: 3,
  CDATA_SECTION_NODE: 4,
  ENTITY_REFERENCE_NODE: 5,
  ENTITY_NODE: 6,
  PROCESSING_INSTRUCTION_NODE: 7,
  COMMENT_NODE: 8,
  DOCUMENT_NODE: 9,
  DOCUMENT_TYPE_NODE: 10,
  DOCUMENT_FRAGMENT_NODE: 11,
  NOTATION_NODE: 12,
  DOCUMENT_POSITION_DISCONNECTED: 1,
  DOCUMENT_POSITION_PRECEDING: 2,
  DOCUMENT_POSITION_FOLLOWING: 4,
  DOCUMENT_POSITION_CONTAINS: 8,
  DOCUMENT_POSITION_CONTAINED_BY: 16,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC: 32,
});

export function rareOf(node: Node): RareData {
  return (node.$_rare ??= {});
}

/** Lets script call `new` on a class and on its subclasses. */
export function makeConstructible(target: typeof Node, make: (argument: unknown) => Node): void {
  target.$_construct = (type, argument) =>
    type === target ? make(argument) : Object.setPrototypeOf(make(argument), type.prototype);
}
