// Asks the engine about boxes, and gives elements the measures of CSSOM View.
import { DOMException } from '../../base/exception.ts';
import { type Document, isQuirky } from '../../dom/document.ts';
import { computedValue } from '../css/computed.ts';
import { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { accessor, mixin } from '../../base/webidl.ts';
import type { Method } from '../../host/method.ts';
import { Geometry } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { DOMRect, type DOMRectList, type Numbers, rectList, toRects } from './dom-rect.ts';

declare module '../../dom/element.ts' {
  interface Element {
    getBoundingClientRect(): DOMRect;
    getClientRects(): DOMRectList;
    readonly clientLeft: number;
    readonly clientTop: number;
    readonly clientWidth: number;
    readonly clientHeight: number;
    readonly scrollWidth: number;
    readonly scrollHeight: number;
    // These five are on HTML elements only.
    readonly offsetParent: Element | null;
    readonly offsetLeft: number;
    readonly offsetTop: number;
    readonly offsetWidth: number;
    readonly offsetHeight: number;
  }
}

const NOTHING: Numbers = [0, 0, 0, 0];
const SIDES = ['Left', 'Top', 'Width', 'Height'];

/** The answer about one node, which is null when the node is not on the page. */
export function measure<Args extends unknown[], Reply>(
  method: Method<[node: number, ...Args], Reply>,
  node: Node,
  ...args: NoInfer<Args>
): Reply | null {
  if (node.$_id > 0) return query<[number, ...Args], Reply>(method, node.$_id, ...args);
  if (!node.$_document.$_frame) return null;
  throw new DOMException("This cannot be done in a frame's document.", 'NotSupportedError');
}

/** The same, for what the realm that shows a frame's document can be asked too. */
export function measureAnywhere<Args extends unknown[], Reply>(
  method: Method<[node: number, ...Args], Reply>,
  node: Node,
  ...args: NoInfer<Args>
): Reply | null {
  const frame = node.$_id > 0 ? undefined : node.$_document.$_frame;
  return frame
    ? (frame.measure(method, node, args) as Reply | null)
    : measure(method, node, ...args);
}

/** One of a node's rectangles, which is empty if it has no box. */
function rectOf(method: Method<[node: number], Numbers | null>, node: Node): Numbers {
  return (node.$_id > 0 ? query(method, node.$_id) : measureAnywhere(method, node)) || NOTHING;
}

/** The root element's scrolling and client size are the viewport's, which the document stands for. */
export function scrollerOf(element: Element): Node {
  const owner = element.$_document;
  const isOutermost = isQuirky(owner)
    ? element === scrollingElementOf(owner)
    : element.$_parent === owner;
  return isOutermost ? owner : element;
}

/** https://drafts.csswg.org/cssom-view/#dom-document-scrollingelement */
export function scrollingElementOf(owner: Document): Element | null {
  const { body, documentElement: root } = owner;
  if (!isQuirky(owner)) return root;
  if (body?.$_kind.tag !== 'body') return null;
  const scrolls = (element: Element) =>
    ['x', 'y'].some((axis) =>
      /^(auto|hidden|scroll)$/.test(computedValue(element, `overflow-${axis}`)),
    );
  const rootClips = () => scrolls(root!) || computedValue(root!, 'overflow').includes('clip');
  return scrolls(body) && rootClips() && body.getClientRects().length > 0 ? null : body;
}

/** The scroll offset and the scrollable size. */
export const scrollRectOf = (node: Node) => rectOf(Geometry.scrollRect, node);

/** Rounds to a whole number that is never negative zero. */
const whole = (length: number) => Math.round(length) + 0;

export function installMeasures(): void {
  mixin(Element, {
    getBoundingClientRect() {
      return new DOMRect(...rectOf(Geometry.boundingRect, this));
    },
    getClientRects() {
      return rectList(toRects(measureAnywhere(Geometry.clientRects, this) ?? []));
    },
    get scrollWidth() {
      return whole(scrollRectOf(scrollerOf(this))[2]);
    },
    get scrollHeight() {
      return whole(scrollRectOf(scrollerOf(this))[3]);
    },
  });
  accessor(HTMLElement.prototype, 'offsetParent', function () {
    const frame = this.$_document.$_frame;
    if (frame) return frame.measure(Geometry.offsetParent, this, []);
    if (this.$_kind.tag === 'body' || this === this.$_document.documentElement) return null;
    return nodeById(measure(Geometry.offsetParent, this) ?? 0);
  });
  SIDES.forEach((side, index) => {
    accessor(Element.prototype, `client${side}`, function () {
      return whole(rectOf(Geometry.clientRect, scrollerOf(this))[index]!);
    });
    accessor(HTMLElement.prototype, `offset${side}`, function () {
      return whole(rectOf(Geometry.offsetRect, this)[index]!);
    });
  });
}
