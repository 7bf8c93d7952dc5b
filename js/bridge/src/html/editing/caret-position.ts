// https://drafts.csswg.org/cssom-view/#the-caretposition-interface
import type { Node } from '../../dom/node.ts';
import type { Point } from '../../dom/ranges/boundary.ts';
import { DOMRect } from '../../view/geometry/dom-rect.ts';
import { caretRect } from '../../view/geometry/for-input.ts';

export class CaretPosition {
  readonly #point: Point;

  constructor(point: Point) {
    this.#point = point;
  }

  get offsetNode(): Node {
    return this.#point.node;
  }

  get offset(): number {
    return this.#point.offset;
  }

  getClientRect(): DOMRect | null {
    const rect = caretRect(this.#point);
    return rect ? DOMRect.fromRect({ ...rect, width: 0 }) : null;
  }
}
