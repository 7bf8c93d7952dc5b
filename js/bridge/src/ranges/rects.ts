// The boxes that a range covers on the screen.
import { contains, isElement, isText } from '../dom/tree.ts';
import { DOMRect, rectList as listOf } from '../geometry/dom-rect.ts';
import { caretRect, type Rect, textRects } from '../geometry/for-input.ts';
import { isSamePoint, type Span } from './boundary.ts';
import { nodesBetween } from './contents.ts';

function rectsOf({ $_start: start, $_end: end }: Span): Rect[] {
  if (start.node.$_id <= 0) return [];
  if (isSamePoint(start, end)) {
    const caret = isText(start.node) && caretRect(start);
    return caret ? [{ ...caret, width: 0 }] : [];
  }
  const nodes = nodesBetween(start, end);
  const whole = new Set(nodes.filter((node) => isElement(node) && !contains(node, end.node)));
  return nodes.flatMap((node): Rect[] => {
    if (isElement(node)) {
      return whole.has(node) && !whole.has(node.$_parent!) ? [...node.getClientRects()] : [];
    }
    if (!isText(node)) return [];
    const to = node === end.node ? end.offset : node.$_data!.length;
    return textRects(node, node === start.node ? start.offset : 0, to);
  });
}

export function rectList(span: Span) {
  return listOf(rectsOf(span));
}

export function boundingRect(span: Span): DOMRect {
  const all = rectsOf(span);
  const solid = all.filter(({ width, height }) => width > 0 && height > 0);
  const rects = solid.length > 0 ? solid : all.slice(0, 1);
  if (rects.length === 0) return new DOMRect();
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of rects) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return new DOMRect(left, top, right - left, bottom - top);
}
