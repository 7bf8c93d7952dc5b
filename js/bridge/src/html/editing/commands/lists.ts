// Makes lines into lists, and moves items in and out.
//
// https://w3c.github.io/editing/docs/execCommand/#toggling-lists
import type { Element } from '../../../dom/element.ts';
import { insert } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { childrenOf } from '../../../dom/tree.ts';
import { CELL, elementsUpTo, isBlank, isBlock, isTag, ITEM, LIST } from '../content/nodes.ts';
import type { Content, Paragraph } from '../content/paragraph.ts';
import {
  append,
  create,
  isolate,
  joinNeighbours,
  options,
  rename,
  siblingsFrom,
  unwrap,
  unwrapBlock,
  wrap,
  wrapInBlock,
} from '../content/structure.ts';
import { blockFor, forEachLine } from './lines.ts';

/** The item that a line is in, unless a table's cell lies between. */
export function itemAround({ block, content }: Paragraph): Element | undefined {
  const found = elementsUpTo(block, content.root).find((it) => isTag(it, ITEM) || isTag(it, CELL));
  return isTag(found, ITEM) && isTag(found!.$_parent, LIST) ? found : undefined;
}

export const listTagOf = (line: Paragraph) => itemAround(line)?.$_parent!.$_kind.tag;

function joinLists(list: Element): Element {
  return joinNeighbours(list, (other) => other.$_kind.tag === list.$_kind.tag);
}

export function indentItem(item: Element): void {
  joinLists(wrap([item], create(item.$_parent!.$_kind.tag)));
}

/** Moves an item one level out, which from the top level makes it a paragraph. */
export function outdentItem(content: Content, item: Element): void {
  if (item.$_parent === content.root) return;
  const list = isolate([item], item.$_parent!);
  const outer = list.$_parent!;
  if (isTag(outer, LIST)) return unwrap(list);
  if (isTag(outer, ITEM) && outer !== content.root) {
    // What followed it in the outer item stays after it.
    append(item, siblingsFrom(list.$_next));
    (outer as Element).after(item);
    list.remove();
    if (isBlank(outer)) (outer as Element).remove();
    return;
  }
  unwrap(list);
  const children = childrenOf(item).filter((child) => !isBlank(child));
  if (children.length > 0 && children.every(isBlock)) return unwrapBlock(item);
  item.removeAttribute('value');
  const block = rename(item, options.separator);
  const sublist = children.find((child) => isTag(child, LIST)) ?? null;
  const next = block.$_next;
  for (const node of siblingsFrom(sublist)) insert(outer, node, next);
}

function itemFor(line: Paragraph): Element {
  const block = blockFor(line, 'li');
  if (isTag(block, /^(p|div|li)$/)) return rename(block, 'li');
  return wrapInBlock(line.content, [block], create('li'));
}

export function toggleList(content: Content, lines: Paragraph[], tag: string): void {
  const removes = lines.every((line) => listTagOf(line) === tag);
  const items = lines.map(itemAround);
  const done = new Set<Node>();
  forEachLine(content, lines, (line) => {
    const item = items.pop();
    if (!item) return void joinLists(wrap([itemFor(line)], create(tag)));
    if (done.has(item) || item.$_parent === content.root) return;
    done.add(item);
    if (removes) outdentItem(content, item);
    else if (item.$_parent!.$_kind.tag === tag) joinLists(item.$_parent as Element);
    else joinLists(rename(isolate([item], item.$_parent!), tag));
  });
}
