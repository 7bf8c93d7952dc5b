// Measures the characters of SVG's text.
// https://svgwg.org/svg2-draft/text.html#InterfaceSVGTextContentElement
import { DOMException } from '../../base/exception.ts';
import { constants } from '../../base/webidl.ts';
import type { Element } from '../../dom/element.ts';
import { Svg } from '../../host/protocol/index.ts';
import { DOMRect } from '../../view/geometry/dom-rect.ts';
import { DOMPoint } from '../../web/geometry/matrix.ts';
import { measure } from '../../view/geometry/measure.ts';
import { reflectSvg } from './attributes.ts';
import { SVGGraphicsElement } from './graphics.ts';
import { codes } from './lists.ts';

/** Where each measure is among the numbers that the engine gives for a character. */
const START = 4;
const END = 6;
const ANGLE = 8;
const ADVANCE = 9;
const STRIDE = 10;

function lettersOf(element: Element): number[][] {
  const numbers = (measure(Svg.letters, element) ?? []).map(Math.fround);
  return Array.from({ length: numbers.length / STRIDE }, (_, index) =>
    numbers.slice(index * STRIDE, (index + 1) * STRIDE),
  );
}

/** The characters from an index on, of which there is at least one. */
function lettersFrom(element: Element, index: number): number[][] {
  const letters = lettersOf(element).slice(index >>> 0);
  if (letters.length > 0) return letters;
  throw new DOMException(`The text has no character ${index}.`, 'IndexSizeError');
}

const letterAt = (element: Element, index: number) => lettersFrom(element, index)[0]!;
const lengthOf = (letters: number[][]) =>
  Math.fround(letters.reduce((sum, letter) => sum + letter[ADVANCE]!, 0));

export class SVGTextContentElement extends SVGGraphicsElement {
  getNumberOfChars(): number {
    return lettersOf(this).length;
  }

  getComputedTextLength(): number {
    return lengthOf(lettersOf(this));
  }

  getSubStringLength(index: number, count: number): number {
    return lengthOf(lettersFrom(this, index).slice(0, count >>> 0));
  }

  getStartPositionOfChar(index: number): DOMPoint {
    return new DOMPoint(...letterAt(this, index).slice(START, END));
  }

  getEndPositionOfChar(index: number): DOMPoint {
    return new DOMPoint(...letterAt(this, index).slice(END, ANGLE));
  }

  getExtentOfChar(index: number): DOMRect {
    return new DOMRect(...letterAt(this, index).slice(0, START));
  }

  getRotationOfChar(index: number): number {
    return letterAt(this, index)[ANGLE]!;
  }

  getCharNumAtPosition({ x = 0, y = 0 }: { x?: number; y?: number } = {}): number {
    return lettersOf(this).findIndex(
      ([left = 0, top = 0, width = 0, height = 0]) =>
        x >= left && x < left + width && y >= top && y < top + height,
    );
  }
}

constants(SVGTextContentElement, codes('LENGTHADJUST_', ['spacing', 'spacingAndGlyphs']));
reflectSvg(SVGTextContentElement.prototype, {
  length: 'textLength',
  lengthAdjust: 'lengthAdjust=spacing',
});

export class SVGTextPositioningElement extends SVGTextContentElement {}

reflectSvg(SVGTextPositioningElement.prototype, { lengths: 'x y dx dy', numbers: 'rotate' });
