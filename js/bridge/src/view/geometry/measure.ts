// Asks the engine about boxes, and gives elements the measures of CSSOM View.
import { document } from '../../dom/document.ts';
import { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { accessor, mixin } from '../../base/webidl.ts';
import { query } from '../../host/services.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { DOMRect, type DOMRectList, type Numbers, rectList, toRect } from './dom-rect.ts';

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
export function measure<T>(method: string, node: Node, args?: object): T | null {
  return node.$_id > 0 ? query<T | null>('geometry', method, { id: node.$_id, ...args }) : null;
}

/** The root element's scrolling and client size are the viewport's, which the document stands for. */
export function scrollerOf(element: Element): Node {
  return element.$_parent === document ? document : element;
}

/** The client rectangle, and the scroll offset and size. */
export function portOf(node: Node): [client: Numbers, scroll: Numbers] {
  return measure<[Numbers, Numbers]>('port', node) ?? [NOTHING, NOTHING];
}

/** Rounds to a whole number that is never negative zero. */
const whole = (length: number) => Math.round(length) + 0;

export function installMeasures(): void {
  mixin(Element, {
    getBoundingClientRect() {
      return new DOMRect(...(measure<Numbers>('boundingRect', this) ?? NOTHING));
    },
    getClientRects() {
      return rectList((measure<Numbers[]>('clientRects', this) ?? []).map(toRect));
    },
    get scrollWidth() {
      return whole(portOf(scrollerOf(this))[1][2]);
    },
    get scrollHeight() {
      return whole(portOf(scrollerOf(this))[1][3]);
    },
  });
  accessor(HTMLElement.prototype, 'offsetParent', function () {
    return nodeById(measure<number>('offsetParent', this) ?? 0);
  });
  SIDES.forEach((side, index) => {
    accessor(Element.prototype, `client${side}`, function () {
      return whole(portOf(scrollerOf(this))[0][index]!);
    });
    accessor(HTMLElement.prototype, `offset${side}`, function () {
      return whole((measure<Numbers>('offsetRect', this) ?? NOTHING)[index]!);
    });
  });
}
