// The classes of SVG elements, and their measuring calls.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { elementById } from '../../dom/ids.ts';
import { accessor, mixin } from '../../base/webidl.ts';
import { type Affine, compose } from '../../view/geometry/affine.ts';
import { DOMRect, type Rect, rectList } from '../../view/geometry/dom-rect.ts';
import { DOMMatrix, DOMPoint } from '../../view/geometry/matrix.ts';
import { flush } from '../../host/op-buffer.ts';
import { call } from '../../host/services.ts';
import { addLinkBehaviour } from '../elements/anchor.ts';
import { SVGElement } from '../../dom/html-element.ts';

type Measures = { bounds: Rect; matrix: Affine };

function ask<T>(method: string, element: Element, args?: object): T | null {
  flush();
  return call<T | null>('svg', method, { id: Math.max(0, element.$_id), ...args });
}

const measure = (element: Element) => ask<Measures>('measure', element);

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

function along(element: Element, distance: number) {
  const data = element.localName === 'path' ? (getAttribute(element, 'd') ?? '') : null;
  const answer = ask<{ length: number; x: number; y: number }>('along', element, {
    data,
    distance,
  });
  if (answer) return answer;
  if (element.isConnected) return { length: 0, x: 0, y: 0 };
  throw new DOMException('The element is not drawn.', 'InvalidStateError');
}

export class SVGGeometryElement extends SVGGraphicsElement {
  getTotalLength(): number {
    return Math.fround(along(this, 0).length);
  }

  getPointAtLength(distance: number): DOMPoint {
    if (!Number.isFinite(+distance)) throw new TypeError('The distance must be a finite number.');
    const { x, y } = along(this, +distance);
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
