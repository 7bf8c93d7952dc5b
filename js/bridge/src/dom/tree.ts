// Walks over the node tree, the shadow-including tree and the flat tree. None of them recurses.
import type { Element } from './element.ts';
import type { ShadowRoot } from './fragment.ts';
import { CDATA, DOCTYPE, ELEMENT, TEXT } from './kinds.ts';
import type { Node } from './node.ts';

export function isElement(node: Node | null | undefined): node is Element {
  return node?.$_kind.type === ELEMENT;
}

export function isText(node: Node | null | undefined): boolean {
  const type = node?.$_kind.type;
  return type === TEXT || type === CDATA;
}

/** The next node in tree order that is still inside `root`. */
export function following(node: Node, root: Node | null): Node | null {
  return node.$_first ?? afterSubtree(node, root);
}

/** The next node in tree order that is inside `root` but not inside `node`. */
export function afterSubtree(node: Node, root: Node | null): Node | null {
  for (let each: Node | null = node; each && each !== root; each = each.$_parent) {
    if (each.$_next) return each.$_next;
  }
  return null;
}

/** The node before this one in tree order, which may be `root` itself. */
export function preceding(node: Node, root: Node | null): Node | null {
  if (node === root) return null;
  return node.$_previous ? lastDescendant(node.$_previous) : node.$_parent;
}

export function lastDescendant(node: Node): Node {
  while (node.$_last) node = node.$_last;
  return node;
}

export function rootOf(node: Node): Node {
  while (node.$_parent) node = node.$_parent;
  return node;
}

export function parentOrHost(node: Node): Node | null {
  return node.$_parent ?? node.$_host;
}

/** The nearest element above, across shadow boundaries. */
export function parentOrHostElement(node: Node): Element | null {
  const parent = node.$_parent;
  return isElement(parent) ? parent : (parent?.$_host ?? node.$_host);
}

export function contains(ancestor: Node, node: Node | null): boolean {
  while (node && node !== ancestor) node = node.$_parent;
  return node === ancestor;
}

export function containsAcrossShadows(ancestor: Node, node: Node | null): boolean {
  while (node && node !== ancestor) node = node.$_parent ?? node.$_host;
  return node === ancestor;
}

export function indexOf(node: Node): number {
  let index = 0;
  for (let each = node.$_previous; each; each = each.$_previous) index++;
  return index;
}

export function childAt(parent: Node, index: number): Node | null {
  let child = parent.$_first;
  while (child && index-- > 0) child = child.$_next;
  return child;
}

export function childrenOf(parent: Node): Node[] {
  const children = [];
  for (let child = parent.$_first; child; child = child.$_next) children.push(child);
  return children;
}

/** A node and its later siblings, up to `end`. */
export function siblingsFrom(first: Node, end: Node | null): Node[] {
  const nodes = [];
  for (let each = first; each !== end; each = each.$_next!) nodes.push(each);
  return nodes;
}

/** The node itself if it is an element, else the next element among its siblings. */
export function elementFrom(node: Node | null): Element | null {
  while (node && node.$_kind.type !== ELEMENT) node = node.$_next;
  return node as Element | null;
}

export function elementBackFrom(node: Node | null): Element | null {
  while (node && node.$_kind.type !== ELEMENT) node = node.$_previous;
  return node as Element | null;
}

/** The elements below `root` that pass the test, in tree order. */
export function findAll<T extends Element = Element>(root: Node, test: (each: T) => unknown): T[] {
  const found: T[] = [];
  for (let node = root.$_first; node; node = node.$_first ?? afterSubtree(node, root)) {
    if (node.$_kind.type === ELEMENT && test(node as T)) found.push(node as T);
  }
  return found;
}

export function findFirst<T extends Element = Element>(root: Node, test: (each: T) => unknown) {
  for (let node = root.$_first; node; node = node.$_first ?? afterSubtree(node, root)) {
    if (node.$_kind.type === ELEMENT && test(node as T)) return node as T;
  }
  return null;
}

/** The first child that is this HTML element. */
export function childNamed<T extends Element = Element>(parent: Node, tag: string): T | null {
  let child = parent.$_first;
  while (child && child.$_kind.tag !== tag) child = child.$_next;
  return child as T | null;
}

/** The nearest ancestor that is this HTML element. */
export function ancestorNamed<T extends Element = Element>(node: Node, tag: string): T | null {
  let parent = node.$_parent;
  while (parent && parent.$_kind.tag !== tag) parent = parent.$_parent;
  return parent as T | null;
}

/** Visits a node and all below it, each shadow tree before its host's children. */
export function visitAcrossShadows(root: Node, visit: (node: Node) => void): void {
  for (let node: Node | null = root; node;) {
    visit(node);
    let next: Node | null = (node.$_kind.watched && node.$_rare?.shadow) || node.$_first;
    while (!next && node !== root) {
      const host: Element | null = node.$_parent ? null : node.$_host;
      next = host ? host.$_first : node.$_next;
      node = host ?? node.$_parent!;
    }
    node = next;
  }
}

export function descendantText(root: Node): string {
  let text = '';
  for (let node = root.$_first; node; node = node.$_first ?? afterSubtree(node, root)) {
    if (isText(node)) text += node.$_data;
  }
  return text;
}

/** The text of the children alone, which is what `style`, `title` and `textarea` hold. */
export function childText(parent: Node): string {
  let text = '';
  for (let child = parent.$_first; child; child = child.$_next) {
    if (isText(child)) text += child.$_data;
  }
  return text;
}

/** The DOM's "length" of a node: its characters or its children. */
export function lengthOf(node: Node): number {
  if (node.$_kind.type === DOCTYPE) return 0;
  return node.$_data?.length ?? (node.$_last ? indexOf(node.$_last) + 1 : 0);
}

/** The node and its ancestors, outermost first. */
export function inclusiveAncestors(node: Node, parentOf = (each: Node) => each.$_parent): Node[] {
  const nodes = [];
  for (let each: Node | null = node; each; each = parentOf(each)) nodes.push(each);
  return nodes.reverse();
}

/** Whether `a` comes before its sibling `b`. Searches both ways, so near siblings are quick. */
export function siblingPrecedes(a: Node, b: Node): boolean {
  for (let ahead = a.$_next, behind = a.$_previous; ahead; ahead = ahead.$_next) {
    if (ahead === b || !behind) return true;
    if (behind === b) return false;
    behind = behind.$_previous;
  }
  return false;
}

/** The node, or the host that stands for it where `viewer` cannot see into its shadow tree. */
export function retarget(node: Node, viewer: Node | null): Node {
  for (let root = rootOf(node); root.$_host; root = rootOf(node)) {
    if (containsAcrossShadows(root, viewer)) break;
    node = root.$_host;
  }
  return node;
}

/** The built-in control that a node is a part of, or else the node itself. */
export function outsideControls<T extends Node>(node: T): T | Element {
  const root = rootOf(node) as ShadowRoot;
  return root.$_userAgent ? outsideControls(root.$_host) : node;
}

/** The slot that shows a node. Slots inside built-in controls count only when asked for. */
export function assignedSlotOf(node: Node, userAgent: boolean): Element | null {
  const parent = node.$_parent;
  const root = parent?.$_kind.watched ? parent.$_rare?.shadow : undefined;
  return root && (userAgent || !root.$_userAgent) ? root.$_slotFor(node) : null;
}

/** The element that a node is drawn inside. */
export function flatParent(node: Node): Element | null {
  return assignedSlotOf(node, true) ?? parentOrHostElement(node);
}

/** The node, if it is an element, and those that it is drawn inside, innermost first. */
export function flatAncestors(node: Node | null): Element[] {
  const elements = [];
  let each = !node || isElement(node) ? node : flatParent(node);
  for (; each; each = flatParent(each)) elements.push(each);
  return elements;
}
