// What nodes of one name share, and the registry that gives each element its class.
//
// The bridge makes nodes without running their classes' constructors, which costs too much
// without a JIT. So an element class has no field initializers: it declares its fields and fills
// them on first use, or in `$_created`.
import type { Element } from './element.ts';
import type { Node } from './node.ts';
import { asciiLower, type Interface, lazyGlobal, named, once } from '../base/webidl.ts';

export const HTML_NS = 'http://www.w3.org/1999/xhtml';
export const SVG_NS = 'http://www.w3.org/2000/svg';
export const MATHML_NS = 'http://www.w3.org/1998/Math/MathML';
export const XLINK_NS = 'http://www.w3.org/1999/xlink';
export const XML_NS = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NS = 'http://www.w3.org/2000/xmlns/';

/** In the order of the engine's namespace codes. */
export const NAMESPACES = [HTML_NS, SVG_NS, MATHML_NS];

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const CDATA = 4;
export const INSTRUCTION = 7;
export const COMMENT = 8;
export const DOCUMENT = 9;
export const DOCTYPE = 10;
export const FRAGMENT = 11;

/** Qualified names and values in turn. Never edited, so copies of an element share the list. */
export type Attributes = readonly string[];
export const NO_ATTRIBUTES: Attributes = [];

/** Makes a node from its attributes or its data, already pointing at its parent and sibling. */
export type Maker = new (
  value: Attributes | string,
  parent: Node | null,
  previous: Node | null,
) => Node;

export interface Kind {
  type: number;
  nodeName: string;
  localName: string;
  /** The local name of an HTML element, and empty for any other node. */
  tag: string;
  prefix: string | null;
  namespace: string | null;
  /** Whether hooks run for this node. The one check that keeps ordinary nodes on the fast path. */
  watched: boolean;
  /** The same kind with `watched` set, made when one element needs it. */
  twin: Kind | null;
  Make: Maker;
}

function newKind(type: number, nodeName: string): Kind {
  return {
    type,
    nodeName,
    localName: '',
    tag: '',
    prefix: null,
    namespace: null,
    watched: false,
    twin: null,
    Make: undefined as unknown as Maker,
  };
}

/** Gives all nodes of a class that is not an element's one kind, through their prototype. */
export function defineKind(target: Interface<Node>, type: number, nodeName: string): Kind {
  const kind = newKind(type, nodeName);
  // A node that is never mirrored starts out as changed, which keeps it off the mirror's fast path.
  const id = type === TEXT ? 0 : -1;
  const { prototype } = target;
  kind.Make =
    type === DOCUMENT || type === FRAGMENT
      ? makerOf(prototype, function (this: Node) {
          this.$_first = null;
          this.$_last = null;
          this.$_id = 0;
        })
      : makerOf(prototype, function (this: Node, data: string, parent, previous) {
          this.$_parent = parent;
          this.$_previous = previous;
          this.$_next = null;
          this.$_id = id;
          this.$_data = data;
        });
  return (prototype.$_kind = kind);
}

/** The function must have no name, or V8 would put that in stack frames in place of the class's. */
function makerOf<Made extends Node, Value>(
  prototype: Made,
  make: (this: Made, value: Value, parent: Node | null, previous: Node | null) => void,
): Maker {
  make.prototype = prototype;
  return make as unknown as Maker;
}

function elementMaker(kind: Kind, prototype: Element): Maker {
  return makerOf(prototype, function (attributes: Attributes, parent, previous) {
    this.$_parent = parent;
    this.$_previous = previous;
    this.$_next = null;
    this.$_id = 0;
    this.$_first = null;
    this.$_last = null;
    this.$_kind = kind;
    this.$_attributes = attributes;
  });
}

const shapeHolders = new WeakMap<object, object[]>();

/**
 * QuickJS forgets a shape that no object has, and so would rebuild every one that a node goes through
 * as it gets its fields. Keeping a node at each stage halves the cost of making the rest.
 */
export function prepareForMany({ Make }: Kind): void {
  const prototype = Make.prototype as object;
  if (shapeHolders.has(prototype)) return;
  const fields = Reflect.ownKeys(new Make('', null, null));
  const stages = fields.map((_, count) => {
    const stage = Object.create(prototype) as Record<PropertyKey, null>;
    for (const field of fields.slice(0, count)) stage[field] = null;
    return stage;
  });
  shapeHolders.set(prototype, stages);
}

type ClassSource = () => Interface<Element>;

const classes = new Map<string, ClassSource>();
const kinds = new Map<string, Kind>();
const MAX_KINDS = 4096;

/**
 * Gives the elements of these names, which spaces separate, their class. The name `*` stands for
 * the rest of the namespace, and `*-*` for custom names.
 */
export function defineElement(namespace: string | null, names: string, type: Interface<Element>) {
  register(namespace, names, () => type);
}

/** Like `defineElement`, for a class that is made and made global when it is first needed. */
export function defineLazyElement<T extends Interface<Element>>(
  namespace: string,
  names: string,
  className: string,
  make: () => T,
): () => T {
  const source = once(() => named(className, make()));
  register(namespace, names, source);
  lazyGlobal(className, source);
  return source;
}

function register(namespace: string | null, names: string, source: ClassSource): void {
  for (const name of names.split(' ')) classes.set(`${name} ${namespace}`, source);
  if (kinds.size > 0) kinds.clear();
}

const RESERVED =
  /^(annotation-xml|color-profile|font-face(-src|-uri|-format|-name)?|missing-glyph)$/;

export function isCustomName(name: string): boolean {
  return name.includes('-') && /^[a-z][^A-Z\t\n\f\r />\0]*$/.test(name) && !RESERVED.test(name);
}

function hasHooks(prototype: Element): boolean {
  return !!(
    prototype.$_created ??
    prototype.$_cloned ??
    prototype.$_connected ??
    prototype.$_disconnected ??
    prototype.$_attributeChanged ??
    prototype.$_childrenChanged
  );
}

export function elementKind(namespace: string | null, localName: string, prefix?: string | null) {
  const name = prefix ? `${prefix}:${localName}` : localName;
  const isHtml = namespace === HTML_NS;
  const key = isHtml && !prefix ? name : `${name} ${prefix} ${namespace}`;
  let kind = kinds.get(key);
  if (kind) return kind;
  const isCustom = isHtml && isCustomName(localName);
  const source =
    classes.get(`${isCustom ? '*-*' : localName} ${namespace}`) ??
    classes.get(`* ${namespace}`) ??
    classes.get('* null')!;
  const { prototype } = source();
  kind = newKind(ELEMENT, isHtml ? name.replace(/[a-z]+/g, (run) => run.toUpperCase()) : name);
  kind.localName = localName;
  kind.tag = isHtml ? localName : '';
  kind.prefix = prefix ?? null;
  kind.namespace = namespace;
  kind.watched = isCustom || hasHooks(prototype);
  kind.Make = elementMaker(kind, prototype);
  if (kinds.size >= MAX_KINDS) kinds.clear();
  kinds.set(key, kind);
  return kind;
}

/** The kind of an HTML element whose name has been seen before, in any case. */
export function knownHtmlKind(name: string): Kind | undefined {
  const kind = kinds.get(asciiLower(name));
  return kind?.tag ? kind : undefined;
}
