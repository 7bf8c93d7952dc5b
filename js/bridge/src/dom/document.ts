// Documents: the page's own, and the inert ones that templates and `DOMParser` make.
import { type Attr, newAttr } from './attr.ts';
import { getAttribute, hasAttribute } from './attributes.ts';
import {
  type Comment,
  type DocumentType,
  MakeCdata,
  MakeComment,
  MakeInstruction,
  MakeText,
  type Text,
} from './character-data.ts';
import { clone, cloneChildren } from './clone.ts';
import { untilChanged } from './collections.ts';
import type { CreationOptions } from './custom/creation.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { type DocumentFragment, newFragment } from './fragment.ts';
import { foreignNodes, initialize, pendingReactions } from './hooks.ts';
import { checkNode } from './insertion-checks.ts';
import {
  ATTRIBUTE,
  defineKind,
  DOCTYPE,
  DOCUMENT,
  elementKind,
  HTML_NS,
  type Kind,
  knownHtmlKind,
  NO_ATTRIBUTES,
} from './kinds.ts';
import { customPart } from './lazy-parts.ts';
import { mirrorDocument } from './mirror.ts';
import { adopt, insert, remove } from './mutation.ts';
import { checkAttributeName, checkElementName, checkXmlName, splitQualified } from './names.ts';
import { makeConstructible, Node, rareOf } from './node.ts';
import { parsePage } from './parse.ts';
import { childNamed, childrenOf, elementFrom, findFirst } from './tree.ts';
import { type Address, parseUrl } from '../web/address.ts';
import { asciiLower } from '../base/webidl.ts';

declare module './node.ts' {
  interface RareData {
    base?: () => Element | null;
  }
}

type ImportOptions = boolean | { selfOnly?: boolean; customElementRegistry?: unknown } | null;

function owned<T extends Node>(owner: Document, node: Node): T {
  if (owner.$_id !== 1) node.$_document = owner;
  return node as T;
}

/** Makes an element for the app's own code. A parser must use `newElement`, or its scripts would run. */
function makeElement(owner: Document, kind: Kind, options?: string | CreationOptions): Element {
  const given = typeof options === 'object' ? options : null;
  const mayBeCustom =
    given?.is !== undefined ||
    given?.customElementRegistry !== undefined ||
    (customPart.loaded && (kind.tag.includes('-') || owner.$_rare?.registry));
  if (mayBeCustom) return customPart().createElement(owner, kind, given ?? {});
  const element = owned<Element>(owner, new kind.Make(NO_ATTRIBUTES, null, null));
  if (kind.watched) {
    element.$_createdByApp?.();
    initialize(element);
  }
  return element;
}

/** Makes an element whose name has come from markup. */
export function newElement(owner: Document, uri: string | null, name: string): Element {
  const [namespace, prefix, localName] = splitQualified(uri, name, checkElementName);
  const kind = elementKind(namespace, localName, prefix);
  const element = owned<Element>(owner, new kind.Make(NO_ATTRIBUTES, null, null));
  if (kind.watched) initialize(element);
  return element;
}

const isBody = ({ $_kind }: Node) => $_kind.tag === 'body' || $_kind.tag === 'frameset';

const cannotHold = (end: string) =>
  new DOMException(`The node's data cannot hold '${end}'.`, 'InvalidCharacterError');

/** Until a `base` has been made, no document needs searching for one. */
let mayHaveBase = false;

export function noteBaseElement(): void {
  mayHaveBase = true;
}

function firstBaseHref(owner: Document): string | null {
  const isBase = (each: Element) => each.$_kind.tag === 'base' && hasAttribute(each, 'href');
  if (!mayHaveBase) return null;
  // The search is kept, since a page that has lost its `base` would be walked whole for each link.
  const base = (rareOf(owner).base ??= untilChanged(() => findFirst(owner, isBase), true))();
  return base && getAttribute(base, 'href');
}

function checkMovable(node: Node): void {
  checkNode(node);
  if (node.$_kind.type === DOCUMENT || node.$_host) {
    throw new DOMException('A document or shadow root cannot change owner.', 'NotSupportedError');
  }
}

/** The frame whose content a document is. Another realm lays it out. */
export interface ShownElsewhere {
  readonly window: object;
  readonly baseUrl: string;
  /** Calls a method of that realm's engine for a node. */
  measure(method: number, node: Node, args: unknown[]): unknown;
  /** Has that realm scroll for a node. */
  scroll(method: number, node: Node, args: unknown[]): void;
  readonly focus: {
    readonly element: Element | null;
    request(element: Element, options?: { preventScroll?: boolean }): void;
    moveTo(element: Element | null): void;
  };
  /** Follows one of its links or forms. */
  follow(url: Address, target: string): void;
  readonly sandbox: string[] | null;
  documentChanged(): void;
  /** `document.close()` has been called. */
  documentClosed(): void;
}

export class Document extends Node {
  declare $_frame?: ShownElsewhere;
  /** Whether its markup lacked a modern doctype. */
  declare $_isQuirky?: boolean;
  /** Whether `<template shadowrootmode>` that is written to it makes a shadow root. */
  declare $_declaresShadows?: boolean;
  /** The encoding that its file was read in, if that is known. */
  declare $_encoding?: string;
  declare $_url: string;
  declare $_contentType: string;
  /** The type of the text or picture that a frame has put this HTML document around. */
  declare $_shownType?: string;

  static parseHTMLUnsafe(markup: string): Document {
    const made = newDocument('text/html');
    insert(made, parsePage(`${markup}`, made, true), null);
    return made;
  }

  get URL(): string {
    return this.$_url;
  }

  get documentURI(): string {
    return this.$_url;
  }

  get contentType(): string {
    return this.$_shownType ?? this.$_contentType;
  }

  get doctype(): DocumentType | null {
    const found = childrenOf(this).find((child) => child.$_kind.type === DOCTYPE);
    return (found as DocumentType | undefined) ?? null;
  }

  get documentElement(): Element | null {
    return elementFrom(this.$_first);
  }

  get head(): Element | null {
    const root = childNamed(this, 'html');
    return root && childNamed(root, 'head');
  }

  get body(): Element | null {
    let child = childNamed(this, 'html')?.$_first;
    while (child && !isBody(child)) child = child.$_next;
    return (child as Element | undefined) ?? null;
  }

  set body(body: Element) {
    const root = this.documentElement;
    if (body !== null && !body?.$_kind?.tag)
      throw new TypeError('The body must be an HTML element.');
    if (!body || !isBody(body) || !root) {
      throw new DOMException('The body must be a body element.', 'HierarchyRequestError');
    }
    const old = this.body;
    if (!old) root.appendChild(body);
    else if (old !== body) root.replaceChild(body, old);
  }

  override get textContent(): null {
    return null;
  }

  override set textContent(_value: string | null) {}

  /** The address that relative ones are resolved against. */
  $_baseUrl(): string {
    const href = firstBaseHref(this);
    const fallback = this.$_frame?.baseUrl ?? this.$_url;
    return (href && parseUrl(href, fallback)?.href) || fallback;
  }

  createElement(name: string, options?: string | CreationOptions): Element {
    const isHtml = this.$_contentType === 'text/html';
    let kind = isHtml ? knownHtmlKind(`${name}`) : undefined;
    if (!kind) {
      const valid = checkElementName(`${name}`);
      const namespace = this.$_contentType === 'application/xhtml+xml' ? HTML_NS : null;
      kind = isHtml ? elementKind(HTML_NS, asciiLower(valid)) : elementKind(namespace, valid);
    }
    return makeElement(this, kind, options);
  }

  createElementNS(uri: string | null, name: string, options?: string | CreationOptions): Element {
    const [namespace, prefix, localName] = splitQualified(uri, `${name}`, checkElementName);
    return makeElement(this, elementKind(namespace, localName, prefix), options);
  }

  createTextNode(data: string): Text {
    const text = new MakeText(`${data}`, null, null) as Text;
    if (this.$_id !== 1) text.$_document = this;
    return text;
  }

  createComment(data: string): Comment {
    return owned(this, new MakeComment(`${data}`, null, null));
  }

  createCDATASection(data: string): Text {
    if (this.$_contentType === 'text/html') {
      throw new DOMException('HTML has no CDATA sections.', 'NotSupportedError');
    }
    if (`${data}`.includes(']]>')) throw cannotHold(']]>');
    return owned(this, new MakeCdata(`${data}`, null, null));
  }

  createProcessingInstruction(target: string, data: string): Node {
    const node = new MakeInstruction(`${data}`, null, null);
    node.$_rare = { identifiers: [checkXmlName(`${target}`)] };
    if (node.$_data!.includes('?>')) throw cannotHold('?>');
    return owned(this, node);
  }

  createDocumentFragment(): DocumentFragment {
    return owned(this, newFragment());
  }

  createAttribute(name: string): Attr {
    const valid = checkAttributeName(`${name}`);
    const stored = this.$_contentType === 'text/html' ? asciiLower(valid) : valid;
    return owned(this, newAttr(stored, stored, null));
  }

  createAttributeNS(uri: string | null, name: string): Attr {
    const [namespace, prefix, localName] = splitQualified(uri, `${name}`, checkAttributeName);
    return owned(
      this,
      newAttr(prefix ? `${prefix}:${localName}` : localName, localName, namespace),
    );
  }

  importNode(node: Node, options?: ImportOptions): Node {
    if (node?.$_kind === undefined) node = foreignNodes.copy?.(node) ?? node;
    const type = node?.$_kind?.type;
    if (type !== 1) checkMovable(node);
    if (type === ATTRIBUTE) return owned(this, node.cloneNode());
    const hasOptions = typeof options === 'object' && options !== null;
    const deep = hasOptions ? !options.selfOnly : !!options;
    const registry = (hasOptions && options.customElementRegistry) || this.$_rare?.registry;
    if (registry) return customPart().importNode(this, node, deep, registry);
    const copy = clone(node, this, deep);
    if (pendingReactions) pendingReactions();
    return copy;
  }

  adoptNode(node: Node): Node {
    foreignNodes.adopt?.(node);
    if (node?.$_host)
      throw new DOMException('A shadow root cannot be adopted.', 'HierarchyRequestError');
    checkMovable(node);
    remove(node);
    adopt(node, this);
    pendingReactions?.();
    return node;
  }

  override cloneNode(deep?: boolean): Document {
    const copy = newDocument(this.$_contentType, this.$_url, this instanceof XMLDocument);
    copy.$_isQuirky = this.$_isQuirky;
    copy.$_encoding = this.$_encoding;
    copy.$_declaresShadows = this.$_declaresShadows;
    if (this.$_rare?.registry) copy.$_rare = { registry: this.$_rare.registry };
    if (deep) cloneChildren(this, copy, copy);
    return copy;
  }
}

export class XMLDocument extends Document {}

const MakeDocument = defineKind(Document, DOCUMENT, '#document').Make;
const MakeXmlDocument = defineKind(XMLDocument, DOCUMENT, '#document').Make;

export function newDocument(
  contentType: string,
  url = 'about:blank',
  isXmlDocument = contentType !== 'text/html',
): Document {
  const Make = isXmlDocument ? MakeXmlDocument : MakeDocument;
  const made = new Make(NO_ATTRIBUTES, null, null) as Document;
  made.$_document = made;
  made.$_url = url;
  made.$_contentType = contentType;
  return made;
}

makeConstructible(Document, () => newDocument('application/xml', undefined, false));
XMLDocument.$_construct = undefined;

/** The page's document, whose nodes are the only ones that the engine mirrors. */
export const document = newDocument('text/html');
document.$_declaresShadows = true;
Node.prototype.$_document = document;
mirrorDocument(document);

/** The page is always laid out in standards mode, whatever its doctype. */
export const isQuirky = (owner: Document) => !!owner.$_isQuirky && owner !== document;
