// Finds, copies and takes out what lies between two points.
import type { CharacterData } from '../character-data.ts';
import type { DocumentFragment } from '../fragment.ts';
import { insert, remove } from '../mutation.ts';
import type { Node } from '../node.ts';
import { afterSubtree, childAt, following, isText, lengthOf } from '../tree.ts';
import { after, childHolding, commonAncestor, type Point } from './boundary.ts';

/** The nodes that begin between two points, and the one that the first point is in if it is text. */
export function nodesBetween(start: Point, end: Point): Node[] {
  const nextAt = ({ node, offset }: Point) => childAt(node, offset) ?? afterSubtree(node, null);
  const stop = nextAt(end);
  const nodes = [];
  let node = start.node.$_data === null ? nextAt(start) : start.node;
  for (; node && node !== stop; node = following(node, null)) nodes.push(node);
  return nodes;
}

export type TextPart = [node: Node, from: number, to: number];

export function textBetween(start: Point, end: Point): TextPart[] {
  return nodesBetween(start, end)
    .filter(isText)
    .map((node) => [
      node,
      node === start.node ? start.offset : 0,
      node === end.node ? end.offset : node.$_data!.length,
    ]);
}

type Action = 'clone' | 'extract' | 'delete';

function takeData(node: Node, from: number, to: number, action: Action): Node {
  const copy = node.cloneNode() as CharacterData;
  copy.data = node.$_data!.slice(from, to);
  if (action !== 'clone') (node as CharacterData).deleteData(from, to - from);
  return copy;
}

/** The DOM's "extract" and "clone the contents". What `delete` returns is of no use. */
export function takeContents(start: Point, end: Point, action: Action): DocumentFragment {
  const fragment = start.node.$_document.createDocumentFragment();
  const add = (node: Node) => insert(fragment, node, null);
  const addPartOf = (child: Node, from: Point, to: Point) => {
    if (child.$_data !== null) return add(takeData(child, from.offset, to.offset, action));
    // Copies are made in tree order, which the constructors of custom elements can see.
    const copy = action === 'delete' ? null : fragment.appendChild(child.cloneNode());
    const inner = takeContents(from, to, action);
    if (copy) insert(copy, inner, null);
  };
  if (start.node === end.node && start.node.$_data !== null) {
    if (start.offset !== end.offset) addPartOf(start.node, start, end);
    return fragment;
  }
  const common = commonAncestor(start.node, end.node);
  const first = start.node === common ? null : childHolding(common, start.node);
  const last = end.node === common ? null : childHolding(common, end.node);
  const stop = last ?? childAt(common, end.offset);
  const whole = [];
  let child = first ? first.$_next : childAt(common, start.offset);
  for (; child && child !== stop; child = child.$_next) whole.push(child);
  if (first) addPartOf(first, start, { node: first, offset: lengthOf(first) });
  for (const node of whole) {
    if (action === 'delete') remove(node);
    else add(action === 'clone' ? node.cloneNode(true) : node);
  }
  if (last) addPartOf(last, { node: last, offset: 0 }, end);
  return fragment;
}

/** Where a range ends up once its contents are gone. */
export function pointAfterTaking(start: Point, end: Point): Point {
  const common = commonAncestor(start.node, end.node);
  return start.node === common ? start : after(childHolding(common, start.node));
}
