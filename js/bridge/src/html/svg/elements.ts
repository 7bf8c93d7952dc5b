// The classes of SVG elements, and their measuring calls.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { elementById } from '../../dom/ids.ts';
import { accessor, mixin } from '../../base/webidl.ts';
import { type Affine, compose } from '../../view/geometry/affine.ts';
import { DOMRect, type Rect, rectAt, rectList } from '../../view/geometry/dom-rect.ts';
import { DOMMatrix, DOMPoint } from '../../view/geometry/matrix.ts';
import { measure as measureNode } from '../../view/geometry/measure.ts';
import { Svg } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { addLinkBehaviour } from '../elements/anchor.ts';
import { SVGElement } from '../../dom/html-element.ts';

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

/** An attribute in the form of SVG's animated values, which nothing animates here. */
function animated<T>(read: () => T, write?: (value: string) => void) {
  const property = { get: read, set: write, enumerable: true };
  return Object.defineProperties({}, { baseVal: property, animVal: { get: read } });
}

function defineStrings(prototype: Element, names: string[]): void {
  for (const name of names) {
    accessor(prototype, name, function () {
      const read = () => getAttribute(this, name) ?? getAttribute(this, `xlink:${name}`) ?? '';
      return animated(read, (value) => this.setAttribute(name, value));
    });
  }
}

export class SVGDefinition extends SVGElement {}

export class SVGGraphicsElement extends SVGElement {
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
  getTotalLength(): number {
    return Math.fround(along(this, 0)[0]);
  }

  getPointAtLength(distance: number): DOMPoint {
    if (!Number.isFinite(+distance)) throw new TypeError('The distance must be a finite number.');
    const [, x, y] = along(this, +distance);
    return new DOMPoint(x, y);
  }
}

export class SVGTextContentElement extends SVGGraphicsElement {
  getComputedTextLength(): number {
    return this.getBBox().width;
  }

  getNumberOfChars(): number {
    return this.textContent!.replace(/\s+/g, ' ').trim().length;
  }
}

export class SVGSVGElement extends SVGGraphicsElement {
  get viewBox() {
    return animated(
      () =>
        new DOMRect(
          ...(getAttribute(this, 'viewBox')
            ?.trim()
            .split(/[\s,]+/)
            .map(Number) ?? []),
        ),
    );
  }

  get width() {
    return animated(() => ({ value: this.getBoundingClientRect().width }));
  }

  get height() {
    return animated(() => ({ value: this.getBoundingClientRect().height }));
  }

  createSVGPoint(): DOMPoint {
    return new DOMPoint();
  }

  createSVGMatrix(): DOMMatrix {
    return new DOMMatrix();
  }

  createSVGRect(): DOMRect {
    return new DOMRect();
  }

  getElementById(id: string): Element | null {
    return elementById(this, `${id}`);
  }
}

export function linkClass() {
  const type = addLinkBehaviour(class extends SVGGraphicsElement {});
  defineStrings(type.prototype, ['href', 'target']);
  return type;
}
