// What the commands for whole lines share: finding the selected ones, and giving each a block.
import type { Element } from '../../../dom/element.ts';
import type { Node } from '../../../dom/node.ts';
import type { Extent } from '../../../dom/ranges/boundary.ts';
import { pinned } from '../content/changes.ts';
import { isTag } from '../content/nodes.ts';
import type { Content, Paragraph } from '../content/paragraph.ts';
import { create, dropIdleBreak, isolate, nodesOfLine, wrapInBlock } from '../content/structure.ts';

/** The blocks that are a paragraph of text, and not a box around such. */
export const TEXT_BLOCK = /^(p|div|h[1-6]|pre|address)$/;

/** A selection that ends at the very start of a line does not include that line. */
export function selectedLines(content: Content, [start, end]: Extent): Paragraph[] {
  const to = content.locate(end);
  const lines = content.paragraphsBetween(content.locate(start), to);
  return lines.length > 1 && to.offset === 0 ? lines.slice(0, -1) : lines;
}

/** Visits lines from the last, which makes each split of a long list short. Each is read afresh. */
export function forEachLine(
  content: Content,
  lines: Paragraph[],
  visit: (line: Paragraph) => void,
) {
  const points = lines.map((line) => pinned(line.pointAt(Math.min(1, line.text.length))));
  for (const point of points.reverse()) visit(content.locate(point()).paragraph);
}

export function isInTextBlock({ block, content }: Paragraph, names = TEXT_BLOCK): boolean {
  return block !== content.root && isTag(block, names);
}

/** The siblings that make up a line: its block if that is a text block, once split to hold no more. */
export function unitOf(line: Paragraph, names = TEXT_BLOCK): Node[] {
  if (line.isAtom || !isInTextBlock(line, names)) return nodesOfLine(line);
  if (line.isWholeBlock) return [line.block];
  const part = isolate(nodesOfLine(line), line.block);
  const own = line.content.locate({ node: part, offset: 0 }).paragraph;
  const earlier = own.neighbour(false);
  dropIdleBreak(own);
  if (earlier?.block === line.block) dropIdleBreak(earlier);
  return [part];
}

/** A block that holds a line and no other. `tag` is for one that has to be made. */
export function blockFor(line: Paragraph, tag: string, names = TEXT_BLOCK): Element {
  const hasOne = !line.isAtom && isInTextBlock(line, names);
  const nodes = unitOf(line, names);
  return hasOne ? (nodes[0] as Element) : wrapInBlock(line.content, nodes, create(tag));
}
