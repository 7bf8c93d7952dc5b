// What is selected in the document. A focused field keeps its own selection instead.
import { document } from '../../dom/document.ts';
import { childAt, lengthOf, rootOf } from '../../dom/tree.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import type { Node } from '../../dom/node.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import {
  comparePoints,
  isSamePoint,
  type Point,
  setLive,
  type Span,
} from '../../dom/ranges/boundary.ts';
import type { Range } from '../../dom/ranges/range.ts';
import { editingPart } from '../lazy-parts.ts';

/** A plain span, until script asks for a `Range`. */
let span: (Span & { $_moved?: () => void }) | null = null;
let backward = false;
const announcing = new Set<Node>();

/** Fires `selectionchange` soon, once for any number of changes. */
export function scheduleSelectionChange(target: Node = document): void {
  requestFrame();
  // The event does not leave a shadow tree, so the document gets that of a field in one.
  if (rootOf(target).$_host) target = document;
  if (announcing.has(target)) return;
  announcing.add(target);
  queueTask(() => {
    announcing.delete(target);
    fromEventLoop(() => fire(target, 'selectionchange', { bubbles: target !== document }));
  });
}

function replaceSpan(next: Span | null): void {
  if (span?.$_moved) span.$_moved = undefined;
  else if (span) setLive(span, false);
  span = next;
  // Its step in each frame is what shows the selection.
  editingPart();
  scheduleSelectionChange();
}

export function selectedSpan(): Span | null {
  if (!span) return null;
  const { node, offset } = span.$_start;
  if (!node.isConnected || node.$_document !== document) replaceSpan(null);
  else if (
    offset > 0 &&
    (node.$_data === null ? !childAt(node, offset - 1) : offset > node.$_data.length)
  )
    span.$_start = span.$_end = { node, offset: lengthOf(node) };
  return span;
}

/** Whether anything is selected, beyond a mere point. */
export function hasSelectedContent(): boolean {
  return !!selectedSpan() && !isSamePoint(span!.$_start, span!.$_end);
}

export function anchorAndFocus(): [Point, Point] | null {
  const now = selectedSpan();
  return now && (backward ? [now.$_end, now.$_start] : [now.$_start, now.$_end]);
}

export function isBackward(): boolean {
  return backward;
}

/** A `loose` point does not follow changes, which keeps them quick after every plain click. */
export function setSelected(anchor: Point, focus: Point, loose = false): void {
  if (rootOf(anchor.node) !== rootOf(focus.node)) anchor = focus;
  backward = comparePoints(anchor, focus) > 0;
  replaceSpan(backward ? { $_start: focus, $_end: anchor } : { $_start: anchor, $_end: focus });
  if (!loose || !isSamePoint(anchor, focus)) setLive(span!, true);
}

export function clearSelected(): void {
  if (span) replaceSpan(null);
}

/** Makes a range the selection itself. `isNew` is false when it only stands for the same span. */
export function adoptRange(range: Range, isNew: boolean): void {
  if (isNew) replaceSpan(null);
  else setLive(span!, false);
  backward &&= !isNew;
  span = range;
  range.$_moved = () => selectedSpan() && scheduleSelectionChange();
}
