// The SVG elements that are drawn, and their measuring calls.
import { DOMException } from '../../base/exception.ts';
import { mixin } from '../../base/webidl.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { SVGElement } from '../../dom/html-element.ts';
import { Svg } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { type Affine, compose } from '../../web/geometry/affine.ts';
import { DOMRect, type Rect, rectAt, rectList } from '../../view/geometry/dom-rect.ts';
import { DOMMatrix, DOMPoint } from '../../web/geometry/matrix.ts';
import { measure as measureNode } from '../../view/geometry/measure.ts';
import { reflectSvg } from './attributes.ts';

type Measures = { bounds: Rect; matrix: Affine };

function measure(element: Element): Measures | null {
  const found = measureNode(Svg.measure, element);
  if (!found) return null;
  return {
    bounds: rectAt(found),
    matrix: [found[4], found[5], found[6], found[7], found[8], found[9]],
  };
}

function clientRect({ bounds: { x, y, width, height }, matrix }: Measures): DOMRect {
  const [a, b, c, d, left, top] = compose(matrix, [width, 0, 0, height, x, y]);
  const least = (first: number, second: number) => Math.min(0, first) + Math.min(0, second);
  return new DOMRect(
    left + least(a, c),
    top + least(b, d),
    Math.abs(a) + Math.abs(c),
    Math.abs(b) + Math.abs(d),
  );
}

export class SVGGraphicsElement extends SVGElement {
  get nearestViewportElement(): Element | null {
    return this.ownerSVGElement;
  }

  get farthestViewportElement(): Element | null {
    const nearest = this.ownerSVGElement as SVGGraphicsElement | null;
    return nearest?.farthestViewportElement ?? nearest;
  }

  getBBox(): DOMRect {
    return DOMRect.fromRect(measure(this)?.bounds);
  }

  getScreenCTM(): DOMMatrix | null {
    const matrix = measure(this)?.matrix;
    return matrix ? new DOMMatrix(matrix) : null;
  }

  getCTM(): DOMMatrix | null {
    const { x, y } = (this.ownerSVGElement ?? this).getBoundingClientRect();
    return this.getScreenCTM()?.preMultiplySelf({ e: -x, f: -y }) ?? null;
  }
}

// Only an outermost `svg` has a box; what is in it is measured by its geometry.
mixin(SVGGraphicsElement, {
  getBoundingClientRect() {
    const measures = this.ownerSVGElement && measure(this);
    return measures ? clientRect(measures) : SVGElement.prototype.getBoundingClientRect.call(this);
  },
  getClientRects() {
    const measures = this.ownerSVGElement && measure(this);
    return measures
      ? rectList([clientRect(measures)])
      : SVGElement.prototype.getClientRects.call(this);
  },
});

/** The length of a shape's outline, and the point at a distance along it. */
function along(element: Element, distance: number): [length: number, x: number, y: number] {
  if (element.localName === 'path')
    return call(Svg.alongPath, getAttribute(element, 'd') ?? '', distance);
  const found = measureNode(Svg.alongShape, element, distance);
  if (found) return found;
  if (element.isConnected) return [0, 0, 0];
  throw new DOMException('The element is not drawn.', 'InvalidStateError');
}

export class SVGGeometryElement extends SVGGraphicsElement {
  isPointInFill(point?: { x?: number; y?: number }): boolean {
    return !!measureNode(Svg.contains, this, Number(point?.x ?? 0), Number(point?.y ?? 0), false);
  }

  isPointInStroke(point?: { x?: number; y?: number }): boolean {
    return !!measureNode(Svg.contains, this, Number(point?.x ?? 0), Number(point?.y ?? 0), true);
  }

  getTotalLength(): number {
    return Math.fround(along(this, 0)[0]);
  }

  getPointAtLength(distance: number): DOMPoint {
    if (!Number.isFinite(+distance)) throw new TypeError('The distance must be a finite number.');
    const [, x, y] = along(this, +distance);
    return new DOMPoint(x, y);
  }
}

reflectSvg(SVGGraphicsElement.prototype, { transform: 'transform' });
reflectSvg(SVGGeometryElement.prototype, { number: 'pathLength' });
