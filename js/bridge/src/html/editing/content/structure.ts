// Splits, wraps and unwraps elements, without a line being lost or two becoming one.
import { getAttribute, setAttribute } from '../../../dom/attributes.ts';
import type { Text } from '../../../dom/character-data.ts';
import { document } from '../../../dom/document.ts';
import type { Element } from '../../../dom/element.ts';
import { insert, remove } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import type { Point } from '../../../dom/ranges/boundary.ts';
import { childrenOf, isElement, isText } from '../../../dom/tree.ts';
import type { CSSStyleDeclaration } from '../../../view/css/declaration.ts';
import { isBlank, isBlock, isEmpty, isTag, roleOf, siblingOf, styleOf } from './nodes.ts';
import { type Content, type Gap, gapAfter, gapBefore, type Paragraph } from './paragraph.ts';

/** What `execCommand` lets a page choose. */
export const options = { separator: 'div', stylesWithCss: false };

export const create = (tag: string) => document.createElement(tag);

export const inlineStyle = (element: Element) =>
  (element as Element & { style: CSSStyleDeclaration }).style;

export function removeStyle(element: Element, name: string): void {
  if (!inlineStyle(element).getPropertyValue(name)) return;
  inlineStyle(element).removeProperty(name);
  if (!getAttribute(element, 'style')) setAttribute(element, 'style', null);
}

/** An empty copy that may stand beside the original. */
export function twinOf(element: Node): Element {
  const twin = element.cloneNode() as Element;
  twin.removeAttribute('id');
  return twin;
}

export function append(parent: Node, nodes: Node[]): void {
  for (const node of nodes) insert(parent, node, null);
}

/** The siblings from one up to, but without, another. */
export function siblingsFrom(first: Node | null, stop: Node | null = null): Node[] {
  const nodes = [];
  for (let each = first; each && each !== stop; each = each.$_next) nodes.push(each);
  return nodes;
}

/** Splits what lies across a gap, up to `top`, and returns the child of that which follows. */
export function split({ parent, next, offset }: Gap, top: Node): Node | null {
  if (offset)
    next = offset < next!.$_data!.length ? (next as Text).splitText(offset) : next!.$_next;
  for (; parent !== top; parent = parent.$_parent!) {
    if (!next || next === parent.$_first) {
      next = next ? parent : parent.$_next;
      continue;
    }
    const twin = twinOf(parent);
    insert(parent.$_parent!, twin, parent.$_next);
    append(twin, siblingsFrom(next));
    next = twin;
  }
  return next;
}

/** Splits an ancestor around some siblings, and returns the part of it that holds only them. */
export function isolate(nodes: Node[], ancestor: Node): Element {
  const top = ancestor.$_parent!;
  const old = ancestor.$_next;
  const rest = split(gapAfter(nodes.at(-1)!), top);
  const part = split(gapBefore(nodes[0]!), top)!;
  if (rest !== old && isBlank(rest!)) remove(rest!);
  if (part !== ancestor && isBlank(ancestor)) remove(ancestor);
  return part as Element;
}

/** The children of its block that make up a paragraph with its break, once they are split so. */
export function nodesOfLine({ start, end, following, hasBreak, block, isAtom }: Paragraph): Node[] {
  if (isAtom) return [block];
  const stop = split(hasBreak ? following! : end, block);
  return siblingsFrom(split(start, block), stop);
}

export function wrap(nodes: Node[], wrapper: Element): Element {
  insert(nodes[0]!.$_parent!, wrapper, nodes[0]!);
  append(wrapper, nodes);
  return wrapper;
}

export function unwrap(element: Node): void {
  for (const child of childrenOf(element)) insert(element.$_parent!, child, element);
  remove(element);
}

export function rename(element: Element, tag: string): Element {
  if (element.$_kind.tag === tag) return element;
  const renamed = create(tag);
  const attributes = element.$_attributes;
  for (let at = 0; at < attributes.length; at += 2) {
    setAttribute(renamed, attributes[at]!, attributes[at + 1]!);
  }
  unwrap(wrap([element], renamed).$_first!);
  return renamed;
}

/** Puts a `br` in a gap if that would else join two lines. */
export function separate(content: Content, gap: Gap, point: Point): void {
  const paragraph = content.paragraphAt(gap);
  const offset = paragraph.offsetAt(point);
  if (offset > 0 && (offset < paragraph.text.length || paragraph.hasBreak)) {
    insert(gap.parent, create('br'), gap.next);
  }
}

/** Takes a block from around its content, which keeps its own lines. */
export function unwrapBlock(block: Element): void {
  const shown = childrenOf(block).filter((child) => !isBlank(child));
  const isOpen = (node?: Node | null) => !!node && !isBlock(node) && roleOf(node) !== 'break';
  const isInline = (node?: Node | null) => !!node && !isBlock(node);
  if (isOpen(siblingOf(block, false)) && isInline(shown[0])) block.before(create('br'));
  if (isOpen(shown.at(-1)) && isInline(siblingOf(block, true))) block.after(create('br'));
  unwrap(block);
}

/** Removes the break that ends a paragraph, if its line would end there anyway. */
export function dropIdleBreak(paragraph: Paragraph): void {
  if (!paragraph.text || !paragraph.hasBreak || paragraph.step(true)!.isLine) return;
  const { next, offset } = paragraph.end;
  const parent = next!.$_parent!;
  if (isText(next)) (next as Text).deleteData(offset!, 1);
  else remove(next!);
  prune(next!.$_parent ? next! : parent, paragraph.block);
}

/** Wraps lines in a block, whose edges then do the work of the breaks there. */
export function wrapInBlock(content: Content, nodes: Node[], block: Element): Element {
  wrap(nodes, block);
  for (const gap of [{ parent: block, next: null }, gapBefore(block)]) {
    const rest = content.paragraphAt(gap);
    const last = rest.isLine || rest.opensBlock ? null : rest.step(false);
    if (last) dropIdleBreak(last);
  }
  return block;
}

/** Gives a paragraph that has nothing left a `br`, which holds its line open. */
export function holdOpen(paragraph: Paragraph): void {
  const { end, block, isLine } = paragraph;
  const isInlineHost = isElement(block) && styleOf(block, 'display') === 'inline';
  if (isLine || (isInlineHost && paragraph.opensBlock)) return;
  if (!isTag(block, /^(ul|ol|table|t(body|head|foot|r))$/))
    insert(end.parent, create('br'), end.next);
}

/** Removes a node that holds nothing, and the ancestors that this empties, below `top`. */
export function prune(node: Node, top: Node, isGone = isEmpty): void {
  for (let parent; node !== top && (parent = node.$_parent) && isGone(node); node = parent) {
    remove(node);
  }
}

/** Merges an element with the siblings beside it that are `alike`, and returns what is left. */
export function joinNeighbours(
  element: Element,
  alike = (other: Element) => twinOf(other).isEqualNode(twinOf(element)),
): Element {
  const near = (of: Element, forward: boolean) => {
    const other = isBlock(of) ? siblingOf(of, forward) : forward ? of.$_next : of.$_previous;
    return isElement(other) && alike(other) ? other : null;
  };
  const [previous, next] = [near(element, false), near(element, true)];
  // Commands go through lines from the last, so the later neighbour is the large one.
  if (next) {
    const first = next.$_first;
    for (const child of childrenOf(element)) insert(next, child, first);
    remove(element);
  }
  const joined = next ?? element;
  if (!previous) return joined;
  append(previous, childrenOf(joined));
  remove(joined);
  return previous;
}
