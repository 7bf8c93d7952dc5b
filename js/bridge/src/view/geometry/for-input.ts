// What input, editing and the observers ask about layout. Coordinates are the viewport's.
import { requestFrame } from '../../base/loop/frames.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { childrenOf, isText } from '../../dom/tree.ts';
import {
  Boundaries,
  type BoundaryPoint,
  Geometry,
  Scroll,
  type ScrollUnit,
  View,
} from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { type Rect, rectAt, toRects } from './dom-rect.ts';
import { measure, measureAnywhere } from './measure.ts';
import { continueGesture, requestScroll } from './scrolling.ts';

export type { Rect };

export interface Position {
  node: Node;
  offset: number;
  /** Whether it is at the end of a wrapped line, and not at the start of the next. */
  upstream?: boolean;
}

/** How much text on each side of an offset is searched for a boundary. */
const CONTEXT = 4096;

const isMirrored = (node: Node) => node.$_id > 0;

/** The engine's offsets do not count comments. */
function toEngine({ node, offset, upstream = false }: Position): [number, number, boolean] {
  if (isText(node)) return [node.$_id, offset, upstream];
  const isComment = node.$_data !== null;
  const parent = isComment ? node.$_parent! : node;
  let count = 0;
  for (let child = parent.$_first; child && child !== node && (isComment || offset-- > 0);) {
    if (isMirrored(child)) count++;
    child = child.$_next;
  }
  return [parent.$_id, count, upstream];
}

export function toBoundaryPoint(position: Position): BoundaryPoint {
  const [node, offset] = toEngine(position);
  return { node: Math.max(node, 0), offset };
}

export function toBoundaryPoints(start: Position, end: Position): [BoundaryPoint, BoundaryPoint] {
  return [toBoundaryPoint(start), toBoundaryPoint(end)];
}

function fromEngine(
  caret: [node: number, offset: number, upstream: number] | null,
): Position | null {
  const node = caret && nodeById(caret[0]);
  if (!node) return null;
  const upstream = caret[2] === 1;
  if (isText(node)) return { node, offset: caret[1], upstream };
  const children = childrenOf(node);
  const next = children.filter(isMirrored)[caret[1]];
  return { node, offset: next ? children.indexOf(next) : children.length, upstream };
}

export function hasBox(element: Element): boolean {
  if (measureAnywhere(Geometry.hasBox, element)) return true;
  // What is inside an `svg` is drawn in that element's box.
  const parent = element.parentElement;
  return !element.$_kind.tag && !!parent && !parent.$_kind.tag && hasBox(parent);
}

export function textRects(text: Node, start: number, end: number): Rect[] {
  return toRects(measure(Geometry.textRects, text, start, end) ?? []);
}

export function caretRect(position: Position): Rect | null {
  if (!isMirrored(position.node)) return null;
  const found = query(Geometry.caretRect, ...toEngine(position));
  return found && rectAt(found);
}

/** The position inside an element that is nearest to a point. */
export function positionAtPoint(x: number, y: number, within: Element): Position | null {
  return fromEngine(measure(Geometry.positionAt, within, x, y));
}

export function lineEdge(position: Position, forward: boolean): Position | null {
  if (!isMirrored(position.node)) return null;
  return fromEngine(query(Geometry.lineEdge, ...toEngine(position), forward));
}

/** The position one grapheme to the left or the right on the same line. */
export function caretBeside(position: Position, right: boolean): Position | null {
  if (!isMirrored(position.node)) return null;
  return fromEngine(query(Geometry.caretBeside, ...toEngine(position), right));
}

/** Chromium ends a word at a dot or a colon between letters, where Unicode does not. */
const JOINER = /(?<=\p{L})[.:](?=\p{L})/gu;

function around(text: string, offset: number) {
  const start = Math.max(0, offset - CONTEXT);
  return { start, part: text.slice(start, offset + CONTEXT).replace(JOINER, '-') };
}

export function textBoundary(
  text: string,
  offset: number,
  unit: 'grapheme' | 'word',
  forward: boolean,
): number {
  const { start, part } = around(text, offset);
  const method = unit === 'word' ? Boundaries.word : Boundaries.grapheme;
  return start + call(method, part, offset - start, forward);
}

export function wordAround(text: string, offset: number): [number, number] {
  const { start, part } = around(text, offset);
  const [from, to] = call(Boundaries.wordAround, part, offset - start);
  return [start + from, start + to];
}

/** Scrolls the nearest box around `start` that can move that way. Returns whether one did. */
export function userScroll(start: Node | null, x: number, y: number, unit: ScrollUnit): boolean {
  const node = start && isMirrored(start) ? start : document;
  const moved = requestScroll(Scroll.byUser, node, x, y, unit);
  moved.forEach(continueGesture);
  return moved.length > 0;
}

/** Scrolls a node and the boxes around it to show a rectangle, or else the element's own box. */
export function revealRect(node: Node, rect: Rect | null, where: 'nearest' | 'center'): void {
  const align = where === 'center' ? 'centerIfNeeded' : 'nearest';
  requestScroll(Scroll.reveal, node, rect, align, align, rect ? 'instant' : 'auto');
}

/** Gives the part of a styled scrollbar at a point its `:hover` and `:active`. */
export function pointAtScrollbar(
  near: Node | null,
  x: number,
  y: number,
  isPressed: boolean,
): void {
  const id = near && isMirrored(near) ? near.$_id : document.$_id;
  if (query(Scroll.pointAtBar, id, x, y, isPressed)) requestFrame();
}

/** Presses the scrollbar at a point, if there is one. Beside the thumb, that scrolls by a page. */
export function scrollbarAt(x: number, y: number): { drag(x: number, y: number): void } | null {
  const id = query(View.hitTest, x, y)?.[0] ?? document.$_id;
  const bar = query(Scroll.barAt, id, x, y);
  const node = bar && nodeById(bar.node);
  if (!node) return null;
  const moveBy = (distance: number) => {
    const [across, down] = bar.vertical ? [0, distance] : [distance, 0];
    requestScroll(Scroll.step, node, bar.offset.x + across, bar.offset.y + down);
    continueGesture(node);
  };
  if (bar.page === 0)
    return { drag: (toX, toY) => moveBy((bar.vertical ? toY - y : toX - x) * bar.rate) };
  moveBy(bar.page);
  return { drag() {} };
}
