// Shows a field's text. A long one is cut at line ends into blocks, so that a key lays out only one.
import type { Element } from '../../dom/element.ts';
import { insert, remove, replaceAll } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import type { Point } from '../../dom/ranges/boundary.ts';
import { childrenOf, contains, isElement } from '../../dom/tree.ts';
import { addPart, setPartText } from '../elements/parts.ts';

/** A block has at least this many characters when it is made, and is cut again at twice that. */
const BLOCK_SIZE = 4096;

const textOf = (block: Node) => block.$_first!.$_data!;

function cut(text: string): string[] {
  const pieces = [];
  for (let from = 0, to; from < text.length; from = to) {
    const isLong = text.length - from > 2 * BLOCK_SIZE;
    to = (isLong && text.indexOf('\n', from + BLOCK_SIZE) + 1) || text.length;
    pieces.push(text.slice(from, to));
  }
  return pieces;
}

export function showLines(part: Element, text: string): void {
  if (!isElement(part.$_first)) {
    if (text.length <= 2 * BLOCK_SIZE || !text.includes('\n')) return setPartText(part, text);
    replaceAll(part, null);
  }
  const blocks = childrenOf(part);
  let [first, last, from, to] = [0, blocks.length, 0, text.length];
  for (; first < last; first++) {
    const data = textOf(blocks[first]!);
    if (!data.endsWith('\n') || text.slice(from, from + data.length) !== data) break;
    from += data.length;
  }
  for (; first < last; last--) {
    const data = textOf(blocks[last - 1]!);
    const start = to - data.length;
    if (start < from || (start > 0 && text[start - 1] !== '\n') || text.slice(start, to) !== data)
      break;
    to = start;
  }
  const stale = blocks.slice(first, last).reverse();
  for (const piece of cut(text.slice(from, to))) {
    const reused = stale.pop() as Element | undefined;
    const block = reused ?? addPart(part, 'lines');
    if (!reused && blocks[last]) insert(part, block, blocks[last]!);
    setPartText(block, piece);
  }
  for (const block of stale) remove(block);
}

export function pointInLines(part: Element, offset: number): Point {
  if (!isElement(part.$_first)) return { node: part.$_first ?? part, offset };
  let block: Node = part.$_first;
  for (; block.$_next && offset >= textOf(block).length; block = block.$_next) {
    offset -= textOf(block).length;
  }
  return { node: block.$_first!, offset };
}

export function offsetInLines(part: Element, { node, offset }: Point): number {
  if (!isElement(part.$_first)) return offset;
  let block: Node | null = part.$_first;
  for (; block && !contains(block, node); block = block.$_next) offset += textOf(block).length;
  return offset;
}
