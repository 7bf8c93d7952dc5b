// Compares nodes by position and by content, and looks up their namespaces.
import { attributeNames, getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { DOCUMENT, XML_NS, XMLNS_NS } from './kinds.ts';
import type { Node } from './node.ts';
import { elementFrom, following, isElement, inclusiveAncestors, siblingPrecedes } from './tree.ts';

const DISCONNECTED = 1 | 32;
export const PRECEDING = 2;
export const FOLLOWING = 4;
export const CONTAINS = 8;
export const CONTAINED_BY = 16;

/** Separate trees have no order, but the one that is given must be consistent. */
const rootRanks = new WeakMap<Node, number>();
let lastRank = 0;

function rank(root: Node): number {
  if (!rootRanks.has(root)) rootRanks.set(root, ++lastRank);
  return rootRanks.get(root)!;
}

/** Where `other` lies as seen from `node`. */
export function comparePosition(node: Node, other: Node): number {
  if (node === other) return 0;
  const ours = inclusiveAncestors(node);
  const theirs = inclusiveAncestors(other);
  if (ours[0] !== theirs[0]) {
    return DISCONNECTED | (rank(ours[0]!) < rank(theirs[0]!) ? FOLLOWING : PRECEDING);
  }
  let depth = 1;
  while (ours[depth] === theirs[depth]) depth++;
  if (!ours[depth]) return CONTAINED_BY | FOLLOWING;
  if (!theirs[depth]) return CONTAINS | PRECEDING;
  return siblingPrecedes(ours[depth]!, theirs[depth]!) ? FOLLOWING : PRECEDING;
}

function isAlike(a: Node, b: Node): boolean {
  if (a.nodeType !== b.nodeType || a.nodeName !== b.nodeName) return false;
  if (!isElement(a)) return a.nodeValue === b.nodeValue;
  const other = b as Element;
  return (
    a.$_kind.namespace === b.$_kind.namespace &&
    a.$_attributes.length === other.$_attributes.length &&
    attributeNames(a).every((name) => getAttribute(a, name) === getAttribute(other, name))
  );
}

export function isEqual(first: Node, second: Node): boolean {
  let b: Node | null = second;
  for (let a: Node | null = first; a; a = following(a, first), b = following(b, second)) {
    if (!b || !isAlike(a, b) || !a.$_first !== !b.$_first) return false;
    if (a !== first && !a.$_next !== !b.$_next) return false;
  }
  return true;
}

function nearestElement(node: Node): Element | null {
  if (node.$_kind.type === DOCUMENT) return elementFrom(node.$_first);
  return isElement(node) ? node : node.parentElement;
}

export function lookUpNamespace(node: Node, prefix: string | null): string | null {
  for (let element = nearestElement(node); element; element = element.parentElement) {
    if (prefix === 'xml') return XML_NS;
    if (prefix === 'xmlns') return XMLNS_NS;
    const kind = element.$_kind;
    if (kind.namespace && kind.prefix === prefix) return kind.namespace;
    const declared = getAttribute(element, prefix ? `xmlns:${prefix}` : 'xmlns');
    if (declared !== null) return declared || null;
  }
  return null;
}

export function lookUpPrefix(node: Node, namespace: string): string | null {
  for (let element = nearestElement(node); element; element = element.parentElement) {
    const kind = element.$_kind;
    if (kind.namespace === namespace && kind.prefix) return kind.prefix;
    for (const name of attributeNames(element)) {
      if (name.startsWith('xmlns:') && getAttribute(element, name) === namespace) {
        return name.slice('xmlns:'.length);
      }
    }
  }
  return null;
}
