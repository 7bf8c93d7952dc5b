// What all elements have: a name, attributes, markup and perhaps a shadow root.
import { type Attr, attributeMap, attrNode, removeAttrNode, setAttrNode } from './attr.ts';
import {
  attributeNames,
  attributeNamespace,
  findNamespaced,
  getAttribute,
  setAttribute,
} from './attributes.ts';
import type { Blueprint, Copy } from './clone.ts';
import { DOMException } from '../base/exception.ts';
import { attachShadow, canTakeShadow, type ShadowRoot, type ShadowRootInit } from './fragment.ts';
import { foreignNodes } from './hooks.ts';
import { checkInsertion } from './insertion-checks.ts';
import { type Attributes, DOCUMENT } from './kinds.ts';
import { customPart, markupPart } from './lazy-parts.ts';
import { insert, replace, replaceAll } from './mutation.ts';
import { checkAttributeName, htmlAttributeName, splitQualified } from './names.ts';
import { Node, rareOf } from './node.ts';
import { parseFragment } from './parse.ts';
import { compileSelector, onlySelector } from './selectors.ts';
import {
  type GetHtmlOptions,
  qualifiedName,
  serializeChildren,
  serializeNode,
} from './serialize.ts';
import { type DOMTokenList, tokenList } from './token-list.ts';
import { childrenOf, isElement } from './tree.ts';
import { asciiLower, stringOrEmpty, toChoice } from '../base/webidl.ts';

const isInHtml = (element: Element) => element.$_document.$_contentType === 'text/html';

/** HTML elements keep their attributes' names in lower case. */
function storedName(element: Element, name: string): string {
  return element.$_kind.tag ? asciiLower(`${name}`) : `${name}`;
}

/** The parent and the next sibling that a position such as `beforebegin` means. */
function adjacent(element: Element, position: string): [Node | null, Node | null] {
  switch (asciiLower(`${position}`)) {
    case 'beforebegin':
      return [element.$_parent, element];
    case 'afterbegin':
      return [element, element.$_first];
    case 'beforeend':
      return [element, null];
    case 'afterend':
      return [element.$_parent, element.$_next];
  }
  throw new DOMException(`'${position}' is not a position.`, 'SyntaxError');
}

function checkMarkupParent(parent: Node | null): asserts parent is Node {
  if (!parent || parent.$_kind.type === DOCUMENT) {
    throw new DOMException('The element has no parent element.', 'NoModificationAllowedError');
  }
}

export class Element extends Node {
  declare $_attributes: Attributes;
  /** The `STATE_…` bits. Change them with `setState` from mirror.ts. */
  declare $_state: number;
  declare $_copy: Copy | null;
  /** Null once the element has been copied, and a blueprint from the second time on. */
  declare $_blueprint?: Blueprint | null;
  /** Where a `template` keeps its markup, in place of its children. */
  declare readonly $_content?: Node;

  /** The element has been made, with any attributes and children that it was parsed with. */
  $_created?(source?: Element): void;
  /** The app has called `createElement` for it. */
  $_createdByApp?(): void;
  /** The element is a new copy of `source`. */
  $_cloned?(source: this): void;
  /** The element has joined the page, or has `moved` within it. */
  $_connected?(moved: boolean): void;
  /** The element has left the page; or it has `moved`, and `$_connected` comes next. */
  $_disconnected?(moved: boolean): void;
  /** Also runs for each attribute that the element was parsed or cloned with. */
  $_attributeChanged?(name: string, value: string | null, old: string | null): void;
  /** A child came or went, or a text child's data changed. Parsing and cloning do not count. */
  $_childrenChanged?(): void;

  get namespaceURI(): string | null {
    return this.$_kind.namespace;
  }

  get prefix(): string | null {
    return this.$_kind.prefix;
  }

  get localName(): string {
    return this.$_kind.localName;
  }

  get tagName(): string {
    return this.nodeName;
  }

  override get nodeName(): string {
    const kind = this.$_kind;
    return this.$_id > 0 || !kind.tag || isInHtml(this) ? kind.nodeName : qualifiedName(this);
  }

  get id(): string {
    return getAttribute(this, 'id') ?? '';
  }

  set id(value: string) {
    setAttribute(this, 'id', `${value}`);
  }

  get className(): string {
    return getAttribute(this, 'class') ?? '';
  }

  set className(value: string) {
    setAttribute(this, 'class', `${value}`);
  }

  get classList(): DOMTokenList {
    return tokenList(this, 'class');
  }

  set classList(value: string) {
    setAttribute(this, 'class', `${value}`);
  }

  get attributes() {
    return attributeMap(this);
  }

  hasAttributes(): boolean {
    return this.$_attributes.length > 0;
  }

  getAttributeNames(): string[] {
    return attributeNames(this);
  }

  getAttribute(name: string): string | null {
    return getAttribute(this, storedName(this, name));
  }

  hasAttribute(name: string): boolean {
    return getAttribute(this, storedName(this, name)) !== null;
  }

  setAttribute(name: string, value: string): void {
    const stored = this.$_kind.tag ? htmlAttributeName(name) : checkAttributeName(`${name}`);
    setAttribute(this, stored, `${value}`);
  }

  removeAttribute(name: string): void {
    setAttribute(this, storedName(this, name), null);
  }

  toggleAttribute(name: string, force?: boolean): boolean {
    const stored = checkAttributeName(storedName(this, name));
    const present = getAttribute(this, stored) !== null;
    const wanted = force === undefined ? !present : !!force;
    if (wanted !== present) setAttribute(this, stored, wanted ? '' : null);
    return wanted;
  }

  getAttributeNS(namespace: string | null, localName: string): string | null {
    const name = findNamespaced(this, namespace, localName);
    return name === undefined ? null : getAttribute(this, name);
  }

  hasAttributeNS(namespace: string | null, localName: string): boolean {
    return findNamespaced(this, namespace, localName) !== undefined;
  }

  setAttributeNS(uri: string | null, qualifiedName: string, value: string): void {
    const [namespace, prefix, local] = splitQualified(uri, `${qualifiedName}`, checkAttributeName);
    const name = findNamespaced(this, namespace, local) ?? (prefix ? `${prefix}:${local}` : local);
    if (attributeNamespace(this, name) !== namespace) {
      (rareOf(this).namespaces ??= new Map()).set(name, namespace);
    }
    setAttribute(this, name, `${value}`);
  }

  removeAttributeNS(namespace: string | null, localName: string): void {
    const name = findNamespaced(this, namespace, localName);
    if (name !== undefined) setAttribute(this, name, null);
  }

  getAttributeNode(name: string): Attr | null {
    return attrNode(this, storedName(this, name));
  }

  getAttributeNodeNS(namespace: string | null, localName: string): Attr | null {
    return attrNode(this, findNamespaced(this, namespace, localName));
  }

  setAttributeNode(attr: Attr): Attr | null {
    return setAttrNode(this, attr);
  }

  setAttributeNodeNS(attr: Attr): Attr | null {
    return setAttrNode(this, attr);
  }

  removeAttributeNode(attr: Attr): Attr {
    return removeAttrNode(this, attr);
  }

  matches(...given: [selector: string]): boolean {
    return compileSelector(onlySelector(given), this)(this);
  }

  webkitMatchesSelector(...given: [selector: string]): boolean {
    return this.matches(...given);
  }

  closest(selector: string): Element | null {
    const test = compileSelector(selector, this);
    for (let node: Node | null = this; isElement(node); node = node.$_parent) {
      if (test(node)) return node;
    }
    return null;
  }

  get shadowRoot(): ShadowRoot | null {
    const root = this.$_rare?.shadow;
    return root?.$_mode === 'open' ? root : null;
  }

  attachShadow(init: ShadowRootInit): ShadowRoot {
    if (init?.mode !== 'open' && init?.mode !== 'closed') {
      throw new TypeError("A shadow root's mode must be 'open' or 'closed'.");
    }
    const { slotAssignment = 'named', customElementRegistry: asked } = init;
    toChoice(slotAssignment, ['named', 'manual']);
    const owner = this.$_document;
    const registry =
      asked === undefined ? owner.$_rare?.registry : customPart().checkRegistry(asked, owner);
    const declared = this.$_rare?.shadow;
    if (declared?.$_init.$_isDeclarative && declared.$_mode === init.mode) {
      declared.$_init.$_isDeclarative = false;
      replaceAll(declared, null);
      return declared;
    }
    if (!canTakeShadow(this)) {
      throw new DOMException('This element cannot take a shadow root.', 'NotSupportedError');
    }
    const $_isForInternals = !!customPart.loaded?.definitionFor(this);
    const root = attachShadow(this, { ...init, $_isForInternals });
    if (registry !== undefined) rareOf(root).registry = registry;
    return root;
  }

  get innerHTML(): string {
    if (isInHtml(this)) return serializeChildren(this);
    return childrenOf(this.$_content ?? this)
      .map(markupPart().serializeXml)
      .join('');
  }

  set innerHTML(markup: string) {
    const target = this.$_content ?? this;
    replaceAll(target, parseFragment(stringOrEmpty(markup), this, target.$_document));
  }

  get outerHTML(): string {
    return isInHtml(this) ? serializeNode(this) : markupPart().serializeXml(this);
  }

  set outerHTML(markup: string) {
    const parent = this.$_parent;
    if (!parent) return;
    checkMarkupParent(parent);
    replace(parent, parseFragment(stringOrEmpty(markup), parent, this.$_document), this);
  }

  getHTML(options?: GetHtmlOptions | null): string {
    return serializeChildren(this, options);
  }

  setHTMLUnsafe(markup: string): void {
    const target = this.$_content ?? this;
    replaceAll(target, parseFragment(`${markup}`, this, target.$_document, true));
  }

  insertAdjacentElement(position: string, element: Element): Element | null {
    foreignNodes.adopt?.(element);
    if (!(element instanceof Element))
      throw new TypeError("The argument is not of type 'Element'.");
    const [parent, next] = adjacent(this, position);
    if (!parent) return null;
    checkInsertion(parent, element, next);
    insert(parent, element, next);
    return element;
  }

  insertAdjacentText(position: string, text: string): void {
    const [parent, next] = adjacent(this, position);
    parent?.insertBefore(this.$_document.createTextNode(text), next);
  }

  insertAdjacentHTML(position: string, markup: string): void {
    const [parent, next] = adjacent(this, position);
    checkMarkupParent(parent);
    const context = parent.$_kind.tag === 'html' ? null : parent;
    insert(parent, parseFragment(`${markup}`, context, this.$_document), next);
  }
}

Element.prototype.$_state = 0;
Element.prototype.$_copy = null;
