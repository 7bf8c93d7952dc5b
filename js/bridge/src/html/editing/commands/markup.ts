// Inserts nodes at a caret: pasted content, `insertHTML`, pictures and rules.
import type { Element } from '../../../dom/element.ts';
import { insert } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { after, before, type Point } from '../../../dom/ranges/boundary.ts';
import { childrenOf, isElement, lengthOf } from '../../../dom/tree.ts';
import { live, pinned } from '../content/changes.ts';
import { elementsUpTo, isBlank, isBlock, isEmpty, isTag, ITEM, LIST } from '../content/nodes.ts';
import { type Content, gapAfter, gapAt, gapBefore, pointOf } from '../content/paragraph.ts';
import { balanceSpaces } from '../content/spaces.ts';
import { dropIdleBreak, holdOpen, isolate, options, rename, unwrap } from '../content/structure.ts';
import { deleteRange, removeParagraph } from './delete.ts';
import { openGap } from './insert.ts';
import { TEXT_BLOCK } from './lines.ts';

const STYLING = /^(a|b|em|font|i|s|strike|strong|su[bp]|u)$/;

/** Takes new nodes out of the elements up to `ancestor`, which are split around them. */
function liftOut(nodes: Node[], ancestor: Node): void {
  let shell: Node = isolate(nodes, ancestor);
  for (let inner; shell !== nodes[0]; shell = inner) {
    inner = shell.$_first!;
    unwrap(shell);
  }
}

/** Puts blocks where they may stand, and returns the nodes that are then at their level. */
function placeBlocks(content: Content, nodes: Node[], block: Node, blocks: Node[]): Node[] {
  const isItem = block !== content.root && isTag(block, ITEM);
  const addsItems = isItem && nodes.every((node) => isBlank(node) || isTag(node, /^(ul|ol|li)$/));
  const isOnlyRule = blocks.every((each) => isTag(each, /^hr$/)) && isTag(block, /^div$/);
  const splitsBlock =
    addsItems || (block !== content.root && isTag(block, TEXT_BLOCK) && !isOnlyRule);
  let outer = nodes[0]!;
  while (outer.$_parent !== block) outer = outer.$_parent!;
  if (splitsBlock) liftOut(nodes, block);
  else if (outer !== nodes[0]) liftOut(nodes, outer);
  return nodes.flatMap((node) => {
    if (!addsItems) return isTag(node, ITEM) ? rename(node as Element, options.separator) : node;
    if (!isTag(node, LIST)) return node;
    const items = childrenOf(node);
    unwrap(node);
    return items;
  });
}

/** Inserts a fragment, and returns the caret after it. Its first and last lines join those there. */
export function insertNodes(content: Content, point: Point, fragment: Node): Point {
  let nodes = childrenOf(fragment);
  if (nodes.length === 0) return point;
  const gap = openGap(content, point);
  const old = content.paragraphAt(gap);
  insert(gap.parent, fragment, gap.next);
  const blocks = nodes.filter(isBlock);
  if (blocks.length === 0) {
    // Formatted content keeps its own look, and takes none from the text around it.
    const outer = elementsUpTo(gap.parent, old.block).findLast((each) => isTag(each, STYLING));
    if (outer && nodes.some((node) => isTag(node, STYLING))) liftOut(nodes, outer);
    const [start, end] = [live(before(nodes[0]!)), live(after(nodes.at(-1)!))];
    const last = content.paragraphAt(gapAt(end()));
    if (old.text) holdOpen(last);
    else if (last.offsetAt(end()) > 0) dropIdleBreak(last);
    for (const edge of [start, end]) balanceSpaces(content, edge());
    return pointOf(content.locate(end()));
  }
  // The break that held the line open would be a line too many.
  const idle = content.paragraphAt(gapAfter(nodes.at(-1)!));
  if (!idle.text && idle.hasBreak) removeParagraph(content, idle, nodes[0]!);
  const [earlier, later] = [gapBefore(nodes[0]!), gapAfter(nodes.at(-1)!)].map((each) =>
    content.paragraphAt(each),
  );
  const hasBefore = isBlock(nodes[0]!) && earlier!.text !== '';
  const hasAfter = isBlock(nodes.at(-1)!) && later!.text !== '';
  nodes = placeBlocks(content, nodes, old.block, blocks).filter(
    (node) => !isEmpty(node) || isBlock(node),
  );
  const [first, last] = [nodes[0]!, nodes.at(-1)!];
  const endOf = (node: Node) =>
    isElement(node) && content.roleOf(node) !== 'block'
      ? after(node)
      : { node, offset: lengthOf(node) };
  const [start, end] = [content.locate(before(first)), content.locate(endOf(last))];
  let caret = pinned(pointOf(end));
  const isLikeOld = (node: Node) =>
    isTag(node, /^(p|div)$/) || node.$_kind.tag === old.block.$_kind.tag;
  const merges = (node: Node) =>
    isTag(node, TEXT_BLOCK) && isLikeOld(node) && content.roleOf(node) === 'block';
  const next = end.paragraph.neighbour(true);
  if (next) balanceSpaces(content, next.pointAt(0));
  if (hasAfter && next && merges(last)) {
    caret = pinned(deleteRange(content, [caret(), next.pointAt(0)]));
  } else if (next && end.paragraph.isAtom) caret = pinned(next.pointAt(0));
  if (hasBefore) {
    const own = merges(first) ? content.locate({ node: first, offset: 0 }) : start;
    const previous = content.paragraphAt(gapBefore(first));
    const edge = pointOf((previous.isLine ? previous : previous.neighbour(false)!).edge(true));
    if (merges(first) && own.paragraph.text) deleteRange(content, [edge, pointOf(own)]);
    else balanceSpaces(content, edge);
  }
  return caret();
}
