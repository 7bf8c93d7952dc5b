// SVG's transforms and points: https://svgwg.org/svg2-draft/coords.html#InterfaceSVGTransform
import { constants } from '../../base/webidl.ts';
import { affineOf } from '../../web/geometry/affine.ts';
import { DOMMatrix, DOMPoint } from '../../web/geometry/matrix.ts';
import { codes, detached, List, liveView, numbersIn, type Source } from './lists.ts';
import { textOfValue, toFloat, Value } from './lists.ts';

/** Each function, in the order of their codes from 1, with how many numbers it may have. */
const FUNCTIONS: Record<string, number[]> = {
  matrix: [6],
  translate: [1, 2],
  scale: [1, 2],
  rotate: [1, 3],
  skewX: [1],
  skewY: [1],
};
const NAMES = Object.keys(FUNCTIONS);
const FUNCTION = /(\w+)\s*\(([^)]*)\)/g;

function partsOf(text: string): [name: string, numbers: number[]] {
  const open = text.indexOf('(');
  return [text.slice(0, open).trim(), numbersIn(text.slice(open))];
}

function matrixOf(text: string): DOMMatrix {
  const [name, numbers] = partsOf(text);
  if (name === 'matrix') return new DOMMatrix(numbers);
  if (name !== 'rotate') return new DOMMatrix(`${name}(${numbers.join()})`);
  const [angle, x = 0, y = 0] = numbers;
  return new DOMMatrix(`translate(${x},${y}) rotate(${angle}) translate(${-x},${-y})`);
}

const write = (name: string, numbers: readonly number[]) =>
  `${name}(${numbers.map(toFloat).join(' ')})`;
const writeMatrix = (matrix?: object) => write('matrix', affineOf(matrix));

export class SVGTransform extends Value {
  declare $_matrix?: DOMMatrix;

  get type(): number {
    return NAMES.indexOf(partsOf(this.$_source.read())[0]) + 1;
  }

  get matrix(): DOMMatrix {
    return (this.$_matrix ??= liveView(() => this.$_source, matrixOf, writeMatrix));
  }

  get angle(): number {
    const [name, [angle = 0]] = partsOf(this.$_source.read());
    return /^(rotate|skew)/.test(name) ? angle : 0;
  }

  setMatrix(matrix?: object): void {
    this.$_source.write(writeMatrix(matrix));
  }

  setTranslate(x: number, y: number): void {
    this.$_source.write(write('translate', [x, y]));
  }

  setScale(x: number, y: number): void {
    this.$_source.write(write('scale', [x, y]));
  }

  setRotate(angle: number, x: number, y: number): void {
    this.$_source.write(write('rotate', toFloat(x) || toFloat(y) ? [angle, x, y] : [angle]));
  }

  setSkewX(angle: number): void {
    this.$_source.write(write('skewX', [angle]));
  }

  setSkewY(angle: number): void {
    this.$_source.write(write('skewY', [angle]));
  }
}

constants(SVGTransform, codes('SVG_TRANSFORM_', NAMES));

export const transformFrom = (matrix?: object): SVGTransform =>
  new SVGTransform(detached(writeMatrix(matrix)));

/** A list with any fault in it is empty. */
function splitTransforms(text: string): string[] {
  const functions = text.match(FUNCTION) ?? [];
  const isValid = ([name, { length }]: [string, number[]]) =>
    NAMES.includes(name) && FUNCTIONS[name]!.includes(length);
  const hasRest = /[^\s,]/.test(text.replace(FUNCTION, ''));
  return !hasRest && functions.map(partsOf).every(isValid) ? functions : [];
}

export class SVGTransformList extends List<SVGTransform> {
  constructor(source: Source) {
    super(source, {
      split: splitTransforms,
      make: (each) => new SVGTransform(each),
      textOf: (item) => textOfValue(item, SVGTransform),
    });
  }

  createSVGTransformFromMatrix(matrix?: object): SVGTransform {
    return transformFrom(matrix);
  }

  consolidate(): SVGTransform | null {
    const matrices = this.$_current().map(({ text }) => matrixOf(text));
    if (matrices.length === 0) return null;
    return this.initialize(transformFrom(matrices.reduce((all, each) => all.multiply(each))));
  }
}

const writePoint = ({ x, y }: DOMPoint) => `${toFloat(x)} ${toFloat(y)}`;
const pointOf = (text: string) => new DOMPoint(...numbersIn(text));

export class SVGPointList extends List<DOMPoint> {
  constructor(source: Source) {
    super(source, {
      split: (text) =>
        numbersIn(text).flatMap((y, at, all) => (at % 2 ? `${all[at - 1]} ${y}` : [])),
      make: (each) => liveView(() => each, pointOf, writePoint),
      textOf: writePoint,
    });
  }
}
