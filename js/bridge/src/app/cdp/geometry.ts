// The DOM domain's commands about boxes.
import type { Protocol } from 'devtools-protocol';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { childrenOf, isElement, isText, outsideControls } from '../../dom/tree.ts';
import { Geometry, type Rect, Scroll } from '../../host/protocol/index.ts';
import { inputPart } from '../../html/lazy-parts.ts';
import { computedValue } from '../../view/css/computed.ts';
import { toRects } from '../../view/geometry/dom-rect.ts';
import { measure, scrollRectOf } from '../../view/geometry/measure.ts';
import { requestScroll } from '../../view/geometry/scrolling.ts';
import { idFor, nodeNamed } from './dom-tree.ts';
import { frameId } from './frame.ts';
import { type Domain, fail } from './session.ts';

export type Boxes = Record<'content' | 'padding' | 'border' | 'margin', Rect>;

const SIDES = ['top', 'right', 'bottom', 'left'];

/** The rectangle of each fragment. An element with `display: contents` has those of its children. */
function fragmentsOf(node: Node): Rect[] {
  if (isElement(node) && computedValue(node, 'display') === 'contents')
    return childrenOf(node).flatMap(fragmentsOf);
  const rects = isElement(node)
    ? node.getClientRects()
    : toRects((isText(node) && measure(Geometry.textRects, node, 0, node.$_data!.length)) || []);
  return Array.from(rects, ({ x, y, width, height }) => ({ x, y, width, height }));
}

function boundsOf(node: Node): Rect | undefined {
  const rects = fragmentsOf(node);
  if (rects.length === 0) return undefined;
  const least = (edge: (rect: Rect) => number) =>
    rects.reduce((most, rect) => Math.min(most, edge(rect)), Infinity);
  const [x, y] = [least((it) => it.x), least((it) => it.y)];
  const [right, bottom] = [-least((it) => -it.x - it.width), -least((it) => -it.y - it.height)];
  return { x, y, width: right - x, height: bottom - y };
}

/** The four boxes in the viewport. A rotated element has those of its bounds. */
export function boxesOf(node: Node): Boxes | undefined {
  const border = boundsOf(node);
  if (!border || !isElement(node))
    return border && { content: border, padding: border, border, margin: border };
  const [, , width, height] = measure(Geometry.offsetRect, node) ?? [];
  const [scaleX, scaleY] = [width ? border.width / width : 1, height ? border.height / height : 1];
  const inset = (rect: Rect, pattern: string, sign: number): Rect => {
    const [top = 0, right = 0, bottom = 0, left = 0] = SIDES.map((side, at) => {
      const length = parseFloat(computedValue(node, pattern.replace('*', side))) || 0;
      return sign * length * (at % 2 ? scaleX : scaleY);
    });
    const size = { width: rect.width - left - right, height: rect.height - top - bottom };
    return { x: rect.x + left, y: rect.y + top, ...size };
  };
  const padding = inset(border, 'border-*-width', 1);
  const [content, margin] = [inset(padding, 'padding-*', 1), inset(border, 'margin-*', -1)];
  return { content, padding, border, margin };
}

function quadOf({ x, y, width, height }: Rect): Protocol.DOM.Quad {
  return [x, y, x + width, y, x + width, y + height, x, y + height];
}

export function elementAt(x: number, y: number): Element | undefined {
  const [top] = inputPart().elementsAt(x, y);
  return top && outsideControls(top);
}

export const GEOMETRY: Domain = {
  'DOM.getBoxModel'(name, session) {
    const node = nodeNamed(session, name);
    const { content, padding, border, margin } =
      boxesOf(node) ?? fail('Could not compute box model.');
    const [, , width = border.width, height = border.height] =
      (isElement(node) && measure(Geometry.offsetRect, node)) || [];
    const model = {
      content: quadOf(content),
      padding: quadOf(padding),
      border: quadOf(border),
      margin: quadOf(margin),
    };
    return { model: { ...model, width: Math.round(width), height: Math.round(height) } };
  },
  'DOM.getContentQuads': (name, session) => ({
    quads: fragmentsOf(nodeNamed(session, name)).map(quadOf),
  }),
  'DOM.scrollIntoViewIfNeeded'({ rect, ...name }, session) {
    const node = nodeNamed(session, name);
    if (!node.isConnected) fail('Node is detached from document');
    const bounds = boundsOf(node) ?? fail('Node does not have a layout object');
    const area = rect ? { ...rect, x: bounds.x + rect.x, y: bounds.y + rect.y } : bounds;
    let box = node;
    while (!measure(Geometry.hasBox, box) || !isElement(box)) {
      const parent = box.$_parent ?? box.$_host;
      if (!parent) return;
      box = parent;
    }
    const target = box === node && !rect ? null : area;
    requestScroll(Scroll.reveal, box, target, 'centerIfNeeded', 'centerIfNeeded', 'instant');
  },
  'DOM.getNodeForLocation'({ x, y }) {
    const [left, top] = scrollRectOf(document);
    const element = elementAt(x - left, y - top) ?? fail('No node found at given location');
    return { backendNodeId: idFor(element), frameId };
  },
};
