// Deletes a range of editable content, and joins the paragraphs at its ends.
//
// https://w3c.github.io/editing/docs/execCommand/#deleting-the-selection
import type { Text } from '../../../dom/character-data.ts';
import { insert, remove } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import {
  after,
  before,
  childHolding,
  commonAncestor,
  type Extent,
  type Point,
} from '../../../dom/ranges/boundary.ts';
import { childAt, childrenOf, contains, isText } from '../../../dom/tree.ts';
import { live, pinned } from '../content/changes.ts';
import { CELL, closest, isBlank, isBlock, isEmpty, isTag } from '../content/nodes.ts';
import {
  type Content,
  gapAfter,
  gapAt,
  type Paragraph,
  type Place,
  pointOf,
} from '../content/paragraph.ts';
import { balanceSpaces, settleSpaces } from '../content/spaces.ts';
import {
  create,
  dropIdleBreak,
  holdOpen,
  nodesOfLine,
  prune,
  separate,
  siblingsFrom,
  split,
} from '../content/structure.ts';
import { itemAround, outdentItem } from './lists.ts';

const TABLE_PART = /^(t(body|head|foot|r|d|h)|caption|col|colgroup)$/;

/** A table that is only partly selected keeps its rows and cells. */
function discard(node: Node): void {
  if (!isTag(node, TABLE_PART)) return remove(node);
  childrenOf(node).forEach(discard);
  if (isTag(node, CELL)) insert(node, create('br'), null);
}

function removeBetween(start: Point, end: Point): void {
  const trim = (node: Node, from: number, to: number) =>
    from < to && (node as Text).deleteData(from, to - from);
  if (start.node === end.node && isText(start.node)) {
    return void trim(start.node, start.offset, end.offset);
  }
  const common = commonAncestor(start.node, end.node);
  const at = ({ node, offset }: Point) => childAt(node, offset);
  const stop = end.node === common ? at(end) : childHolding(common, end.node);
  const first = start.node === common ? at(start) : childHolding(common, start.node).$_next;
  let doomed = siblingsFrom(first, stop);
  if (start.node !== common) doomed = doomed.concat(siblingsFrom(at(start)));
  for (let each = start.node; each !== common && each.$_parent !== common; each = each.$_parent!) {
    doomed = doomed.concat(siblingsFrom(each.$_next));
  }
  if (end.node !== common) doomed = doomed.concat(siblingsFrom(end.node.$_first, at(end)));
  for (let each = end.node; each !== common && each.$_parent !== common; each = each.$_parent!) {
    doomed = doomed.concat(siblingsFrom(each.$_parent!.$_first, each));
  }
  if (isText(start.node)) trim(start.node, start.offset, start.node.$_data!.length);
  if (isText(end.node)) trim(end.node, 0, end.offset);
  doomed.forEach(discard);
}

/** Removes the blocks around a node that hold nothing more, except those that `kept` is in. */
function pruneBlocks(content: Content, node: Node, kept: Node): void {
  const isGone = (each: Node) => !contains(each, kept) && !isTag(each, TABLE_PART) && isBlank(each);
  prune(node, content.root, isGone);
}

/** Moves a paragraph to the end of an earlier one. */
function join(content: Content, earlier: Paragraph, later: Paragraph): void {
  const end = live(earlier.pointAt(earlier.text.length));
  const nodes = nodesOfLine(later);
  const { block } = earlier;
  const next = split(gapAt(end()), block);
  for (const node of nodes) insert(block, node, next);
  pruneBlocks(content, later.block, block);
  const last = nodes.at(-1);
  if (last && !later.hasBreak) separate(content, gapAfter(last), after(last));
}

/** The table at whose edge a range ends, if the range takes in all of its cells. */
function wholeTableAt(place: Place, other: Place, isEnd: boolean): Node | undefined {
  const tableOf = ({ paragraph: { block, content } }: Place) =>
    closest(block, /^table$/, content.root);
  const table = tableOf(place);
  const isAtEdge = ({ paragraph, offset }: Place, forward: boolean) =>
    offset === paragraph.edge(forward).offset &&
    !contains(table!, paragraph.neighbour(forward)?.block ?? null);
  if (!table || !isAtEdge(place, isEnd) || place.paragraph.block === other.paragraph.block)
    return undefined;
  return !contains(table, other.paragraph.block) || isAtEdge(other, !isEnd) ? table : undefined;
}

/** Deletes between two places, and returns where the caret goes. */
function deleteBetween(content: Content, from: Place, to: Place): () => Point {
  const { root } = content;
  const [first, last] = [wholeTableAt(from, to, false), wholeTableAt(to, from, true)];
  const start = live(first ? before(first) : pointOf(from));
  const end = live(last ? after(last) : pointOf(to, true));
  const isOne = from.paragraph.equals(to.paragraph);
  const [startCell, endCell] = [start, end].map((point) => closest(point().node, CELL, root));
  removeBetween(start(), end());
  for (const point of [end, start]) {
    prune(point().node, root, (node) => !isBlock(node) && isEmpty(node));
  }
  const paragraphAt = (point: () => Point) => content.paragraphAt(gapAt(point()));
  const [earlier, later] = [paragraphAt(start), paragraphAt(end)];
  const keepsAtom =
    (from.paragraph.isAtom && from.offset > 0) || (to.paragraph.isAtom && !to.offset);
  if (keepsAtom) {
    const caret = from.paragraph.isAtom ? end : start;
    if (!from.paragraph.isAtom || !to.paragraph.isAtom) holdOpen(paragraphAt(caret));
    return caret;
  }
  if (startCell !== endCell) {
    holdOpen(later);
  } else if (!earlier.equals(later)) {
    // What is left of the later paragraph keeps its own block, if the earlier has nothing left.
    const isEmptied = contains(earlier.block, later.block) || isBlank(earlier.block);
    if (!earlier.text && later.text && isEmptied) {
      pruneBlocks(content, earlier.block, later.block);
      return end;
    }
    const caret = live(earlier.pointAt(earlier.text.length));
    join(content, earlier, later);
    tidy(content, caret, true);
    return caret;
  }
  tidy(content, start, !isOne);
  return start;
}

function tidy(content: Content, caret: () => Point, hasJoined: boolean): void {
  const paragraph = content.paragraphAt(gapAt(caret()));
  holdOpen(paragraph);
  if (hasJoined) dropIdleBreak(paragraph);
}

/** Deletes a range, and returns the point where it was. */
export function deleteRange(content: Content, extent: Extent): Point {
  const [start, end] = extent.map(live) as [() => Point, () => Point];
  const places = () => [content.locate(start()), content.locate(end())] as const;
  const [from, to] = places();
  if (from.paragraph.equals(to.paragraph) && from.offset === to.offset) return extent[0];
  settleSpaces(content, end());
  settleSpaces(content, start());
  const caret = deleteBetween(content, ...places());
  balanceSpaces(content, caret());
  return pointOf(content.locate(caret()));
}

/** Handles Backspace and Delete where they do more than delete `extent`, and returns the caret. */
export function deleteAtEdge(
  content: Content,
  extent: Extent,
  forward: boolean,
): Point | undefined {
  const [from, to] = [content.locate(extent[0]), content.locate(extent[1])];
  const { paragraph } = forward ? from : to;
  if (from.paragraph.isAtom && from.paragraph.equals(to.paragraph) && from.offset < to.offset) {
    const next = paragraph.neighbour(!forward);
    if (!next || next.isAtom) return undefined;
    const caret = live(pointOf(next.edge(forward)));
    removeParagraph(content, paragraph, next.block);
    return caret();
  }
  if ((forward ? from : to).offset !== paragraph.edge(forward).offset) return undefined;
  const cellOf = ({ block }: Paragraph) => closest(block, CELL, content.root);
  const isShut =
    from.paragraph.equals(to.paragraph) || cellOf(from.paragraph) !== cellOf(to.paragraph);
  if (!isShut) return undefined;
  if (paragraph.block !== content.root) holdOpen(paragraph);
  const caret = pinned(pointOf(content.locate(extent[+!forward]!)));
  const item = !forward && itemAround(paragraph);
  if (item && contains(cellOf(paragraph) ?? content.root, item)) outdentItem(content, item);
  else if (!cellOf(paragraph) && !paragraph.text && !from.paragraph.equals(to.paragraph)) {
    // An empty line beside a table goes, and the caret enters the table.
    const other = forward ? to : from;
    const inside = live(pointOf(other));
    removeParagraph(content, paragraph, other.paragraph.block);
    return inside();
  } else if (!forward && !paragraph.text && !cellOf(paragraph) && !paragraph.neighbour(true)) {
    // The last Backspace takes the last block away, which makes the host `:empty`.
    if (paragraph.block === content.root) return caret();
    remove(childHolding(content.root, paragraph.block));
    return { node: content.root, offset: 0 };
  }
  return caret();
}

/** Removes a paragraph that is an atom or is empty, and not the one beside it. */
export function removeParagraph(content: Content, paragraph: Paragraph, kept: Node): void {
  const parent = paragraph.isAtom ? paragraph.block.$_parent! : paragraph.block;
  const place = paragraph.isAtom && live(before(paragraph.block));
  nodesOfLine(paragraph).forEach((node) => remove(node));
  if (place) separate(content, gapAt(place()), place());
  pruneBlocks(content, parent, kept);
}
