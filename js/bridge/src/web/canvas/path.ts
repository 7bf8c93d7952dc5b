// Paths, as the flat list of numbers that the engine reads.
//
// A chart makes these calls by the thousand, so they spread and destructure nothing: without a JIT
// that would cost more than all the rest.
import { DOMException } from '../../base/exception.ts';
import { type Affine, affineOf, compose, IDENTITY } from '../geometry/affine.ts';
import { Svg } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

type Radius = number | { x?: number; y?: number };

const CLOSE = 0;
const LINE = 1;
const QUADRATIC = 2;
const CUBIC = 3;
const MOVE = 4;
const ARC = 5;
const TURN = Math.PI * 2;

export function areFinite(...numbers: number[]): boolean {
  for (let at = 0; at < numbers.length; at++) if (numbers[at]! * 0 !== 0) return false;
  return true;
}

export function checkRadii(first: number, second = 0): void {
  if (first < 0 || second < 0)
    throw new DOMException('A radius cannot be negative.', 'IndexSizeError');
}

/**
 * Each step is how many points follow, then the points; a move has one. An arc has its centre and the
 * ends of its two axes, and then its first angle and its sweep.
 */
export function transformed(steps: number[], matrix: Affine): number[] {
  if (matrix === IDENTITY) return steps.slice();
  const [a, b, c, d, e, f] = matrix;
  const result = steps.slice();
  for (let at = 0; at < steps.length;) {
    const step = steps[at]!;
    const count = step === MOVE ? 1 : step === ARC ? 3 : step;
    for (const end = ++at + count * 2; at < end; at += 2) {
      result[at] = a * steps[at]! + c * steps[at + 1]! + e;
      result[at + 1] = b * steps[at]! + d * steps[at + 1]! + f;
    }
    if (step === ARC) at += 2;
  }
  return result;
}

function sweepOf(start: number, end: number, anticlockwise: boolean): number {
  const forwards = anticlockwise ? start - end : end - start;
  const sweep = forwards >= TURN ? TURN : forwards >= 0 ? forwards : TURN - (-forwards % TURN);
  return anticlockwise ? -sweep : sweep;
}

/** The building calls that contexts and `Path2D` share. */
export class CanvasPath {
  $_steps: number[] = [];
  /** What points are put through as they are added. */
  $_matrix: Affine = IDENTITY;
  /** The pen, and where its subpath began, as they were given. */
  $_penX = 0;
  $_penY = 0;
  $_startX = 0;
  $_startY = 0;

  /** Adds a point of the step at hand, and puts the pen there. */
  $_point(x: number, y: number): void {
    const matrix = this.$_matrix;
    this.$_penX = x;
    this.$_penY = y;
    this.$_steps.push(
      matrix[0] * x + matrix[2] * y + matrix[4],
      matrix[1] * x + matrix[3] * y + matrix[5],
    );
  }

  /** Begins a step and adds its first point, at which an empty path starts. */
  $_step(step: number, x: number, y: number): void {
    if (this.$_steps.length === 0) this.moveTo(x, y);
    this.$_steps.push(step);
    this.$_point(x, y);
  }

  moveTo(x: number, y: number): void {
    if (x * 0 + y * 0 !== 0) return;
    this.$_steps.push(MOVE);
    this.$_point((this.$_startX = +x), (this.$_startY = +y));
  }

  lineTo(x: number, y: number): void {
    const steps = this.$_steps;
    if (steps.length === 0) return this.moveTo(x, y);
    if (x * 0 + y * 0 !== 0) return;
    const matrix = this.$_matrix;
    this.$_penX = +x;
    this.$_penY = +y;
    steps.push(
      LINE,
      matrix[0] * x + matrix[2] * y + matrix[4],
      matrix[1] * x + matrix[3] * y + matrix[5],
    );
  }

  quadraticCurveTo(x1: number, y1: number, x: number, y: number): void {
    if (!areFinite(x1, y1, x, y)) return;
    this.$_step(QUADRATIC, +x1, +y1);
    this.$_point(+x, +y);
  }

  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    if (!areFinite(x1, y1, x2, y2, x, y)) return;
    this.$_step(CUBIC, +x1, +y1);
    this.$_point(+x2, +y2);
    this.$_point(+x, +y);
  }

  closePath(): void {
    if (this.$_steps.length > 0) this.$_steps.push(CLOSE);
    this.$_penX = this.$_startX;
    this.$_penY = this.$_startY;
  }

  rect(x: number, y: number, width: number, height: number): void {
    if (!areFinite(x, y, width, height)) return;
    const matrix = this.$_matrix;
    const right = +x + +width;
    const bottom = +y + +height;
    const leftX = matrix[0] * x + matrix[4];
    const leftY = matrix[1] * x + matrix[5];
    const rightX = matrix[0] * right + matrix[4];
    const rightY = matrix[1] * right + matrix[5];
    const steps = this.$_steps;
    steps.push(MOVE, leftX + matrix[2] * y, leftY + matrix[3] * y);
    steps.push(LINE, rightX + matrix[2] * y, rightY + matrix[3] * y);
    steps.push(LINE, rightX + matrix[2] * bottom, rightY + matrix[3] * bottom);
    steps.push(LINE, leftX + matrix[2] * bottom, leftY + matrix[3] * bottom, CLOSE);
    this.$_penX = this.$_startX = +x;
    this.$_penY = this.$_startY = +y;
  }

  roundRect(
    x: number,
    y: number,
    width: number,
    height: number,
    radii: Radius | Radius[] = 0,
  ): void {
    const given = [radii]
      .flat()
      .map(
        (each) =>
          (typeof each === 'object' ? [each.x ?? 0, each.y ?? 0] : [+each, +each]) as [
            number,
            number,
          ],
      );
    if (given.length < 1 || given.length > 4 || given.flat().some((radius) => radius < 0)) {
      throw new RangeError('A rounded rectangle takes one to four radii, none negative.');
    }
    if (!areFinite(x, y, width, height, ...given.flat())) return;
    const [a, b = a!, c = a!, d = b] = given;
    const [across, down] = [Math.abs(width), Math.abs(height)];
    const room = [
      across / (a![0] + b[0]),
      across / (c[0] + d[0]),
      down / (a![1] + d[1]),
      down / (b[1] + c[1]),
    ];
    const fit = Math.min(1, ...room.filter((each) => !Number.isNaN(each)));
    const outer = this.$_matrix;
    this.$_matrix = compose(outer, [width < 0 ? -1 : 1, 0, 0, height < 0 ? -1 : 1, x, y]);
    this.moveTo(a![0] * fit, 0);
    [b, c, d, a!].forEach((corner, index) => {
      const [rx, ry] = [corner[0] * fit, corner[1] * fit];
      const start = ((index - 1) * TURN) / 4;
      this.ellipse(
        index < 2 ? across - rx : rx,
        index % 3 === 0 ? ry : down - ry,
        rx,
        ry,
        0,
        start,
        start + TURN / 4,
      );
    });
    this.closePath();
    this.$_matrix = outer;
  }

  arc(
    x: number,
    y: number,
    radius: number,
    start: number,
    end: number,
    anticlockwise = false,
  ): void {
    this.ellipse(x, y, radius, radius, 0, start, end, anticlockwise);
  }

  ellipse(
    x: number,
    y: number,
    rx: number,
    ry: number,
    turn: number,
    start: number,
    end: number,
    anticlockwise = false,
  ): void {
    if (x * 0 + y * 0 + rx * 0 + ry * 0 + turn * 0 + start * 0 + end * 0 !== 0) return;
    if (rx < 0 || ry < 0) checkRadii(rx, ry);
    const sweep = sweepOf(start, end, anticlockwise);
    const cos = turn ? Math.cos(turn) : 1;
    const sin = turn ? Math.sin(turn) : 0;
    const matrix = this.$_matrix;
    const steps = this.$_steps;
    // The centre and the two axes, as they are drawn.
    const centreX = matrix[0] * x + matrix[2] * y + matrix[4];
    const centreY = matrix[1] * x + matrix[3] * y + matrix[5];
    const firstX = (matrix[0] * cos + matrix[2] * sin) * rx;
    const firstY = (matrix[1] * cos + matrix[3] * sin) * rx;
    const secondX = (matrix[2] * cos - matrix[0] * sin) * ry;
    const secondY = (matrix[3] * cos - matrix[1] * sin) * ry;
    let across = start ? Math.cos(start) : 1;
    let down = start ? Math.sin(start) : 0;
    const isFirst = steps.length === 0;
    if (isFirst) {
      this.$_startX = +x + across * rx * cos - down * ry * sin;
      this.$_startY = +y + across * rx * sin + down * ry * cos;
    }
    steps.push(
      isFirst ? MOVE : LINE,
      centreX + firstX * across + secondX * down,
      centreY + firstY * across + secondY * down,
    );
    if (sweep !== 0) {
      steps.push(ARC, centreX, centreY, centreX + firstX, centreY + firstY);
      steps.push(centreX + secondX, centreY + secondY, +start, sweep);
    }
    if (sweep !== TURN) {
      across = Math.cos(+start + sweep);
      down = Math.sin(+start + sweep);
    }
    this.$_penX = +x + across * rx * cos - down * ry * sin;
    this.$_penY = +y + across * rx * sin + down * ry * cos;
  }

  arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): void {
    if (!areFinite(x1, y1, x2, y2, radius)) return;
    checkRadii(radius);
    if (this.$_steps.length === 0) this.moveTo(x1, y1);
    const { $_penX: x0, $_penY: y0 } = this;
    const cross = (x0 - x1) * (y2 - y1) - (y0 - y1) * (x2 - x1);
    if (Math.abs(cross) < 1e-9 || radius === 0) return this.lineTo(x1, y1);
    const [back, onward] = [Math.atan2(y0 - y1, x0 - x1), Math.atan2(y2 - y1, x2 - x1)];
    const side = Math.sign(cross);
    const half = Math.acos(Math.cos(onward - back)) / 2;
    const [distance, towards] = [radius / Math.sin(half), back + side * half];
    const centre = [x1 + distance * Math.cos(towards), y1 + distance * Math.sin(towards)] as const;
    this.arc(...centre, radius, back - (side * TURN) / 4, onward + (side * TURN) / 4, side > 0);
  }
}

export class Path2D extends CanvasPath {
  constructor(source?: Path2D | string) {
    super();
    if (source instanceof Path2D) this.addPath(source);
    else if (source !== undefined) this.$_steps = call(Svg.parse, `${source}`);
  }

  addPath(path: Path2D, matrix?: object): void {
    this.$_steps = this.$_steps.concat(transformed(path.$_steps, affineOf(matrix)));
  }
}
