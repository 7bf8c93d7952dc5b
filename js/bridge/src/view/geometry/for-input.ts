// What input, editing and the observers ask about layout. Coordinates are the viewport's.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { childrenOf, isText } from '../../dom/tree.ts';
import { call, query } from '../../host/services.ts';
import { type Numbers, type Rect, toRect } from './dom-rect.ts';
import { measure } from './measure.ts';
import { continueGesture, type Offset, requestScroll } from './scrolling.ts';

export type { Rect };

export interface Position {
  node: Node;
  offset: number;
  /** Whether it is at the end of a wrapped line, and not at the start of the next. */
  upstream?: boolean;
}

/** A position as the engine has it, whose offset does not count comments. */
interface EnginePosition {
  node: number;
  offset: number;
  upstream: boolean;
}

interface Bar {
  id: number;
  vertical: boolean;
  offset: Offset;
  rate: number;
  page: number;
}

/** How much text on each side of an offset is searched for a boundary. */
const CONTEXT = 4096;

const isMirrored = (node: Node) => node.$_id > 0;

function toEngine({ node, offset, upstream = false }: Position): EnginePosition {
  if (!isText(node)) offset = childrenOf(node).slice(0, offset).filter(isMirrored).length;
  return { node: node.$_id, offset, upstream };
}

function fromEngine(position: EnginePosition | null): Position | null {
  const node = position && nodeById(position.node);
  if (!node) return null;
  if (isText(node)) return { ...position, node };
  const children = childrenOf(node);
  const next = children.filter(isMirrored)[position.offset];
  return { ...position, node, offset: next ? children.indexOf(next) : children.length };
}

export function hasBox(element: Element): boolean {
  if (measure<boolean>('hasBox', element)) return true;
  // What is inside an `svg` is drawn in that element's box.
  const parent = element.parentElement;
  return !element.$_kind.tag && !!parent && !parent.$_kind.tag && hasBox(parent);
}

export function textRects(text: Node, start: number, end: number): Rect[] {
  return (measure<Numbers[]>('textRects', text, { start, end }) ?? []).map(toRect);
}

export function caretRect(position: Position): Rect | null {
  if (!isMirrored(position.node)) return null;
  const found = query<Numbers | null>('geometry', 'caretRect', toEngine(position));
  return found && toRect(found);
}

/** The position inside an element that is nearest to a point. */
export function positionAtPoint(x: number, y: number, within: Element): Position | null {
  return fromEngine(measure('positionAt', within, { x, y }));
}

export function lineEdge(position: Position, forward: boolean): Position | null {
  if (!isMirrored(position.node)) return null;
  return fromEngine(query('geometry', 'lineEdge', { from: toEngine(position), forward }));
}

/** Chromium ends a word at a dot or a colon between letters, where Unicode does not. */
const JOINER = /(?<=\p{L})[.:](?=\p{L})/gu;

function around(text: string, offset: number) {
  const start = Math.max(0, offset - CONTEXT);
  return {
    start,
    part: {
      text: text.slice(start, offset + CONTEXT).replace(JOINER, '-'),
      offset: offset - start,
    },
  };
}

export function textBoundary(
  text: string,
  offset: number,
  unit: 'grapheme' | 'word',
  forward: boolean,
): number {
  const { start, part } = around(text, offset);
  return start + call<number>('text', unit, { ...part, forward });
}

export function wordAround(text: string, offset: number): [number, number] {
  const { start, part } = around(text, offset);
  const [from, to] = call<[number, number]>('text', 'wordAround', part);
  return [start + from, start + to];
}

/** Scrolls the nearest box around `start` that can move that way. Returns whether one did. */
export function userScroll(
  start: Node | null,
  x: number,
  y: number,
  unit: 'pixel' | 'line' | 'page' | 'end',
): boolean {
  const moved = requestScroll('byUser', start && isMirrored(start) ? start : document, {
    x,
    y,
    unit,
  });
  moved.forEach(continueGesture);
  return moved.length > 0;
}

/** Scrolls a node and the boxes around it to show a rectangle, or else the element's own box. */
export function revealRect(node: Node, rect: Rect | null, where: 'nearest' | 'center'): void {
  const align = where === 'center' ? 'centerIfNeeded' : 'nearest';
  requestScroll('reveal', node, {
    rect,
    block: align,
    inline: align,
    behavior: rect ? 'instant' : 'auto',
  });
}

/** Presses the scrollbar at a point, if there is one. Beside the thumb, that scrolls by a page. */
export function scrollbarAt(x: number, y: number): { drag(x: number, y: number): void } | null {
  const [id = document.$_id] = query<{ ids: number[] }>('view', 'hitTest', {
    x,
    y,
    all: false,
  }).ids;
  const bar = query<Bar | null>('scroll', 'barAt', { id, x, y });
  const node = bar && nodeById(bar.id);
  if (!node) return null;
  const moveBy = (distance: number) => {
    const axis = bar.vertical ? 'y' : 'x';
    requestScroll('step', node, { ...bar.offset, [axis]: bar.offset[axis] + distance });
    continueGesture(node);
  };
  if (bar.page === 0)
    return { drag: (toX, toY) => moveBy((bar.vertical ? toY - y : toX - x) * bar.rate) };
  moveBy(bar.page);
  return { drag() {} };
}

/** What a ResizeObserver sees of each element; null for one without a box of its own. */
export function observedSizes(
  elements: Element[],
): ({ content: Rect; border: Pick<Rect, 'width' | 'height'> } | null)[] {
  const ids = elements.filter(isMirrored).map((element) => element.$_id);
  const sizes = query<([Numbers, Numbers] | null)[]>('geometry', 'observedSizes', { ids });
  let next = 0;
  return elements.map((element) => {
    const found = isMirrored(element) ? sizes[next++] : null;
    return found ? { content: toRect(found[0]), border: toRect(found[1]) } : null;
  });
}

/** An element's bounds, what the boxes between it and `root` leave of them, and the root's bounds. */
export function clippedRect(element: Element, root: Element | null) {
  if (root && !isMirrored(root)) return null;
  const found = measure<[Numbers, Numbers | null, Numbers]>('clippedRect', element, {
    root: (root ?? document).$_id,
  });
  return (
    found && {
      target: toRect(found[0]),
      clipped: found[1] && toRect(found[1]),
      root: toRect(found[2]),
    }
  );
}
