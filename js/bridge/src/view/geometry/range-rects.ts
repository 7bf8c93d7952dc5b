// The boxes that a range covers on the screen.
import { contains, isElement, isText } from '../../dom/tree.ts';
import { DOMRect, rectList } from './dom-rect.ts';
import { caretRect, type Rect, textRects } from './for-input.ts';
import { isSamePoint, type Span } from '../../dom/ranges/boundary.ts';
import { nodesBetween } from '../../dom/ranges/contents.ts';
import { mixin } from '../../base/webidl.ts';
import { Range } from '../../dom/ranges/range.ts';

/** 1 for an offset between the halves of a surrogate pair, which is measured whole, else 0. */
const splitsPair = (text: string, offset: number) => Number(text.codePointAt(offset - 1)! > 0xffff);

export function rectsOf({ $_start: start, $_end: end }: Span): Rect[] {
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
    const from = node === start.node ? start.offset : 0;
    return textRects(
      node,
      from - splitsPair(node.$_data!, from),
      to + splitsPair(node.$_data!, to),
    );
  });
}

function boundingRect(span: Span): DOMRect {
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

export function installRangeRects(): void {
  mixin(Range, {
    getClientRects() {
      return rectList(rectsOf(this));
    },
    getBoundingClientRect() {
      return boundingRect(this);
    },
  });
}
