// The classes of SVG elements.
import { fire } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { named } from '../../base/webidl.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { SVGElement } from '../../dom/html-element.ts';
import { elementById } from '../../dom/ids.ts';
import { DOMRect } from '../../view/geometry/dom-rect.ts';
import { DOMMatrix, DOMPoint } from '../../web/geometry/matrix.ts';
import { addLinkBehaviour } from '../elements/anchor.ts';
import { seek, timeOf } from './animation.ts';
import { CLASSES, reflectSvg } from './attributes.ts';
import { SVGGraphicsElement } from './graphics.ts';
import { SVGAngle, SVGLength, SVGLengthList, SVGNumber, SVGNumberList } from './lengths.ts';
import { detached } from './lists.ts';
import { loadsResource } from './resources.ts';
import { BY_TAG } from './tags.ts';
import { SVGPointList, SVGTransform, SVGTransformList, transformFrom } from './transforms.ts';

export { SVGAnimationElement } from './animation.ts';
export { SVGGeometryElement } from './graphics.ts';
export { SVGTextContentElement, SVGTextPositioningElement } from './text.ts';
export { SVGGraphicsElement };

export class SVGDefinition extends SVGElement {}

export class SVGSVGElement extends SVGGraphicsElement {
  getCurrentTime(): number {
    return timeOf(this)[0];
  }

  setCurrentTime(seconds: number): void {
    seek(this, seconds, timeOf(this)[1]);
  }

  animationsPaused(): boolean {
    return timeOf(this)[1];
  }

  pauseAnimations(): void {
    seek(this, timeOf(this)[0], true);
  }

  unpauseAnimations(): void {
    seek(this, timeOf(this)[0], false);
  }

  createSVGNumber(): SVGNumber {
    return new SVGNumber(detached('0'));
  }

  createSVGAngle(): SVGAngle {
    return new SVGAngle(detached('0'));
  }

  createSVGLength(): SVGLength {
    return new SVGLength(detached('0'));
  }

  createSVGTransform(): SVGTransform {
    return transformFrom();
  }

  createSVGTransformFromMatrix(matrix?: object): SVGTransform {
    return transformFrom(matrix);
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

reflectSvg(SVGSVGElement.prototype, BY_TAG.svg!);

// Each outermost `svg` loads with the page. https://svgwg.org/svg2-draft/interact.html#LoadEvent
windowTarget.addEventListener('load', () => {
  for (const svg of document.querySelectorAll('svg'))
    if (svg instanceof SVGSVGElement && !svg.ownerSVGElement) fire(svg, 'load');
});

export function classOfTag(tag: string, Base: typeof SVGElement): typeof SVGElement {
  const type = class extends Base {};
  reflectSvg(type.prototype, BY_TAG[tag] ?? {});
  if (tag === 'image' || tag === 'feImage' || tag === 'use') return loadsResource(type);
  return tag === 'a' ? addLinkBehaviour(type) : type;
}

const VALUES = {
  SVGAngle,
  SVGLength,
  SVGLengthList,
  SVGNumber,
  SVGNumberList,
  SVGPointList,
  SVGTransform,
  SVGTransformList,
};
for (const [name, type] of Object.entries(VALUES)) named(name, type);

/** The classes of values, by their global names. */
export const values = { ...VALUES, ...CLASSES };
