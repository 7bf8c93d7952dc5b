// Inserts text, line breaks and paragraphs at a caret. Each function returns the caret after it.
import type { Text } from '../../../dom/character-data.ts';
import { document } from '../../../dom/document.ts';
import type { Element } from '../../../dom/element.ts';
import { insert } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { after, type Extent, type Point } from '../../../dom/ranges/boundary.ts';
import { childAt, contains, isText } from '../../../dom/tree.ts';
import { live, pinned } from '../content/changes.ts';
import {
  CELL,
  closest,
  elementOf,
  elementsUpTo,
  isBlank,
  isTag,
  ITEM,
  keepsBreaks,
  keepsSpaces,
  siblingOf,
  styleOf,
} from '../content/nodes.ts';
import {
  type Content,
  type Gap,
  gapAfter,
  gapAt,
  gapBefore,
  type Place,
  pointIn,
  pointOf,
} from '../content/paragraph.ts';
import { balanceSpaces, settleSpaces, withHardSpaces } from '../content/spaces.ts';
import {
  append,
  create,
  dropIdleBreak,
  holdOpen,
  nodesOfLine,
  options,
  siblingsFrom,
  split,
  twinOf,
  wrapInBlock,
} from '../content/structure.ts';
import { deleteRange } from './delete.ts';
import { outdentItem } from './lists.ts';

/** Where new content goes: with the text before it, but outside a link that ends or starts there. */
function insertionPoint(place: Place): Point {
  const { paragraph, offset } = place;
  const point = pointOf(place);
  if (paragraph.isAtom) {
    // A line of its own is made beside a block that the caret cannot enter.
    const br = create('br');
    insert(point.node, br, childAt(point.node, point.offset));
    return pointIn(gapBefore(br));
  }
  const link = closest(point.node, /^a$/, paragraph.block);
  if (!link?.hasAttribute('href') || !paragraph.text) return point;
  const isInLink = (at: number) => contains(link, paragraph.pieceAt(at)?.node ?? null);
  if (!isInLink(offset)) return pointIn(gapAfter(link));
  return isInLink(offset - 1) ? point : pointIn({ parent: link.$_parent!, next: link });
}

/** Readies a point for nodes to be put there, and returns the gap for them. */
export function openGap(content: Content, point: Point): Gap {
  const caret = live(point);
  settleSpaces(content, point);
  const gap = gapAt(insertionPoint(content.locate(caret())));
  return { parent: gap.parent, next: split(gap, gap.parent) };
}

function putText(point: Point, text: string): Extent {
  let { node, offset } = point;
  const data = keepsSpaces(node) ? text : withHardSpaces(text);
  if (isText(node)) {
    (node as Text).insertData(offset, data);
  } else {
    [node, offset] = [document.createTextNode(data), 0];
    insert(point.node, node, childAt(point.node, point.offset));
  }
  return [
    { node, offset },
    { node, offset: offset + data.length },
  ];
}

/** Replaces a range by text that makes no new paragraph, and returns the extent of that text. */
export function insertText(content: Content, extent: Extent, text: string): Extent {
  const [start, end] = extent.map(live) as [() => Point, () => Point];
  const [from, to] = [content.locate(start()), content.locate(end())];
  const isCaret = from.paragraph.equals(to.paragraph) && from.offset === to.offset;
  // The new text takes the style of the first that it replaces, so it goes in before that is gone.
  const replacesText = !isCaret && isText(from.paragraph.pieceAt(from.offset)?.node);
  const caret = isCaret || replacesText ? start : live(deleteRange(content, extent));
  settleSpaces(content, caret(), false);
  const place = content.locate(caret());
  const point = replacesText ? pointOf(place, true) : insertionPoint(place);
  const [first, last] = putText(point, text).map(pinned) as [() => Point, () => Point];
  if (replacesText) deleteRange(content, [last(), end()]);
  if (!place.paragraph.text || place.paragraph.isAtom)
    dropIdleBreak(content.locate(last()).paragraph);
  balanceSpaces(content, first());
  balanceSpaces(content, last());
  return [first(), last()];
}

/** Mends the spaces on both sides of a new boundary, and returns the caret after it. */
function finishBreak(content: Content, gap: Gap): Point {
  const later = content.paragraphAt(gap);
  const earlier = later.neighbour(false);
  const caret = live(later.pointAt(0));
  holdOpen(later);
  if (earlier) balanceSpaces(content, pointOf(earlier.edge(true)));
  balanceSpaces(content, caret());
  return pointOf(content.locate(caret()));
}

/** Where newlines show, it is one of those unless `isElement` asks for a `br`. */
export function insertLineBreak(content: Content, point: Point, isElement = false): Point {
  const { parent, next } = openGap(content, point);
  const newBreak = () =>
    keepsBreaks(parent) && !isElement ? document.createTextNode('\n') : create('br');
  const node = newBreak();
  insert(parent, node, next);
  const gap = isText(node) ? { parent, next: node, offset: 1 } : gapAfter(node);
  // The last break of a block starts no line, so it takes a second.
  if (content.paragraphAt(gap).isLine) return finishBreak(content, gap);
  insert(parent, newBreak(), next);
  return finishBreak(content, isText(node) ? gap : gapAfter(node));
}

/** Fills an empty block with a `br`, inside copies of the inline elements that the caret was in. */
function fill(block: Node, wrappers: Element[]): void {
  let inner: Node = create('br');
  for (const wrapper of wrappers) inner = (twinOf(wrapper) as Node).appendChild(inner).$_parent!;
  for (const child of siblingsFrom(block.$_first)) if (isBlank(child)) (child as Element).remove();
  insert(block, inner, block.$_first);
}

/** The item that a block is, or is all of. */
function itemOf(block: Node, root: Node): Element | undefined {
  const isAlone = !siblingOf(block, false) && !siblingOf(block, true);
  const item = !isTag(block, ITEM) && isAlone && block !== root ? block.$_parent! : block;
  return item !== root && isTag(item, ITEM) ? (item as Element) : undefined;
}

/** https://w3c.github.io/editing/docs/execCommand/#the-insertparagraph-command */
export function insertParagraph(content: Content, point: Point): Point {
  const { root } = content;
  const old = content.locate(point).paragraph;
  const isInlineHost = old.block === root && styleOf(elementOf(root), 'display') === 'inline';
  const takesNoBlocks = old.block === root && isTag(root, /^(p|h\d|pre|span|button)$/);
  if (isTag(old.block, CELL) || isTag(old.block, /^pre$/) || isInlineHost || takesNoBlocks) {
    return insertLineBreak(content, point, old.block !== root);
  }
  const item = itemOf(old.block, root);
  if (item && !old.text && old.isWholeBlock && item.$_parent !== root) {
    holdOpen(old);
    const caret = pinned(pointOf(content.locate(point)));
    outdentItem(content, item);
    return caret();
  }
  const gap = openGap(content, point);
  if (old.isAtom) {
    wrapInBlock(content, [gap.next!], create(options.separator));
    return pointIn(gapBefore(gap.next!));
  }
  const paragraph = content.paragraphAt(gap);
  const { block } = paragraph;
  const wrappers = elementsUpTo(gap.parent, block).filter((each) => !isTag(each, /^a$/));
  const offset = paragraph.offsetAt(pointIn(gap));
  const isAtEnd = offset === paragraph.text.length;
  if (block === root) return splitBareLine(content, gap, offset === 0, wrappers);
  // A break that ends the line stays, unless more lines follow it.
  const cut = isAtEnd && paragraph.isLastInBlock ? { parent: block, next: null } : gap;
  const rest = siblingsFrom(split(cut, block));
  const leavesHeading = isTag(block, /^h\d$/) && cut !== gap;
  const fresh = leavesHeading ? create(options.separator) : twinOf(block);
  const tail = item && item !== block ? twinOf(item) : fresh;
  if (tail !== fresh) tail.append(fresh);
  (item ?? (block as Element)).after(tail);
  append(fresh, rest);
  if (!content.paragraphAt({ parent: fresh, next: fresh.$_first }).isLine) {
    fill(fresh, leavesHeading ? [] : wrappers);
  }
  if (isBlank(block)) fill(block, wrappers);
  else if (offset === 0 && cut === gap)
    holdOpen(content.paragraphAt({ parent: block, next: null }));
  return finishBreak(content, { parent: fresh, next: fresh.$_first });
}

/** Splits a line that lies directly in the host, whose second half gets a block. */
function splitBareLine(content: Content, gap: Gap, isAtStart: boolean, wrappers: Element[]): Point {
  const { root } = content;
  const newBlock = () => create(options.separator);
  // A break marks the cut, so that the second half is a paragraph of its own.
  const cut = create('br');
  insert(root, cut, split(gap, root));
  const half = content.paragraphAt(gapAfter(cut));
  if (isAtStart && half.text) {
    wrapInBlock(content, [cut], newBlock());
    return finishBreak(content, gapAfter(cut.$_parent!));
  }
  const nodes = half.isLine ? nodesOfLine(half) : [];
  const fresh = newBlock();
  cut.after(fresh);
  append(fresh, nodes);
  if (!half.isLine) fill(fresh, wrappers);
  else dropIdleBreak(content.paragraphAt({ parent: fresh, next: fresh.$_first }));
  if (isAtStart) wrapInBlock(content, [cut], newBlock());
  else cut.remove();
  return finishBreak(content, { parent: fresh, next: fresh.$_first });
}

/** Replaces a range by text of any number of lines. `isRich` makes each a paragraph. */
export function insertLines(
  content: Content,
  extent: Extent,
  text: string,
  isRich: boolean,
): Point {
  const [first = '', ...rest] = text.split(/\r\n?|\n/);
  const type = (at: Point, line: string) => (line ? insertText(content, [at, at], line)[1] : at);
  const start = first ? insertText(content, extent, first)[1] : deleteRange(content, extent);
  if (rest.length === 0) return start;
  const last = rest.pop()!;
  const { block } = content.locate(start).paragraph;
  const isEmptyItem =
    !first && !!itemOf(block, content.root) && !content.locate(start).paragraph.text;
  const caret = pinned(
    (isRich && !isEmptyItem ? insertParagraph : insertLineBreak)(content, start),
  );
  // The lines between are built apart and put in at once, since there may be thousands.
  const { paragraph } = content.locate(caret());
  const hasBlocks = paragraph.block !== block;
  const outer = (hasBlocks && itemOf(paragraph.block, content.root)) || paragraph.block;
  const gap = hasBlocks ? gapBefore(outer) : gapAt(caret());
  const [hasNewlines, hasSpaces] = [keepsBreaks(paragraph.block), keepsSpaces(paragraph.block)];
  const lines = document.createDocumentFragment();
  if (!hasBlocks && hasSpaces && rest.length > 0) lines.append(`${rest.splice(0).join('\n')}\n`);
  for (const line of rest) {
    const holder = hasBlocks ? lines.appendChild(twinOf(outer)) : lines;
    if (line)
      insert(holder, document.createTextNode(hasSpaces ? line : withHardSpaces(line)), null);
    if (hasBlocks && line) continue;
    insert(holder, hasNewlines && !hasBlocks ? document.createTextNode('\n') : create('br'), null);
  }
  const end = lines.$_last;
  if (end) insert(gap.parent, lines, split(gap, gap.parent));
  return type(end && !hasBlocks ? after(end) : caret(), last);
}
