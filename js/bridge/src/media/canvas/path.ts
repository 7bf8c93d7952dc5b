// Paths, as the flat list of numbers that the engine reads.
import { DOMException } from '../../dom/exception.ts';
import { type Affine, affineOf, compose, IDENTITY, rotation } from '../../geometry/affine.ts';
import { call } from '../../host/services.ts';

type Radius = number | { x?: number; y?: number };

const [CLOSE, LINE, QUADRATIC, CUBIC, MOVE] = [0, 1, 2, 3, 4];
const TURN = Math.PI * 2;

export function areFinite(...numbers: number[]): boolean {
  for (const number of numbers) if (!Number.isFinite(+number)) return false;
  return true;
}

export function checkRadii(...radii: number[]): void {
  if (radii.some((radius) => radius < 0))
    throw new DOMException('A radius cannot be negative.', 'IndexSizeError');
}

/** Each step is how many points follow, then the points; a move has one. */
export function transformed(steps: number[], [a, b, c, d, e, f]: Affine): number[] {
  const result = steps.slice();
  for (let at = 0; at < steps.length;) {
    const count = steps[at] === MOVE ? 1 : steps[at]!;
    for (const end = ++at + count * 2; at < end; at += 2) {
      result[at] = a * steps[at]! + c * steps[at + 1]! + e;
      result[at + 1] = b * steps[at]! + d * steps[at + 1]! + f;
    }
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
  $_pen = [0, 0];
  $_start = [0, 0];

  $_add(step: number, ...points: number[]): void {
    if (!areFinite(...points)) return;
    if (step !== MOVE && this.$_steps.length === 0) this.$_add(MOVE, points[0]!, points[1]!);
    const [a, b, c, d, e, f] = this.$_matrix;
    this.$_steps.push(step);
    for (let at = 0; at < points.length; at += 2) {
      const [x, y] = [+points[at]!, +points[at + 1]!];
      this.$_pen = [x, y];
      this.$_steps.push(a * x + c * y + e, b * x + d * y + f);
    }
    if (step === MOVE) this.$_start = this.$_pen;
  }

  moveTo(x: number, y: number): void {
    this.$_add(MOVE, x, y);
  }

  lineTo(x: number, y: number): void {
    this.$_add(this.$_steps.length > 0 ? LINE : MOVE, x, y);
  }

  quadraticCurveTo(x1: number, y1: number, x: number, y: number): void {
    this.$_add(QUADRATIC, x1, y1, x, y);
  }

  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.$_add(CUBIC, x1, y1, x2, y2, x, y);
  }

  closePath(): void {
    if (this.$_steps.length > 0) this.$_steps.push(CLOSE);
    this.$_pen = this.$_start;
  }

  rect(x: number, y: number, width: number, height: number): void {
    if (!areFinite(x, y, width, height)) return;
    this.moveTo(x, y);
    this.lineTo(+x + +width, y);
    this.lineTo(+x + +width, +y + +height);
    this.lineTo(x, +y + +height);
    this.closePath();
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
    if (!areFinite(x, y, rx, ry, turn, start, end)) return;
    checkRadii(rx, ry);
    const [a, b, c, d] = compose(rotation(turn), [rx, 0, 0, ry, 0, 0]);
    const sweep = sweepOf(start, end, anticlockwise);
    const pieces = Math.ceil(Math.abs(sweep) / (TURN / 4) - 1e-9);
    const pull = (4 / 3) * Math.tan(sweep / pieces / 4);
    /** The point at an angle, moved along the tangent there. */
    const at = (angle: number, along = 0): [number, number] => {
      const [u, v] = [
        Math.cos(angle) - along * Math.sin(angle),
        Math.sin(angle) + along * Math.cos(angle),
      ];
      return [+x + a * u + c * v, +y + b * u + d * v];
    };
    this.lineTo(...at(start));
    for (let piece = 0; piece < pieces; piece++) {
      const [from, to] = [
        +start + (sweep * piece) / pieces,
        +start + (sweep * (piece + 1)) / pieces,
      ];
      this.$_add(CUBIC, ...at(from, pull), ...at(to, -pull), ...at(to));
    }
  }

  arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): void {
    if (!areFinite(x1, y1, x2, y2, radius)) return;
    checkRadii(radius);
    if (this.$_steps.length === 0) this.moveTo(x1, y1);
    const [x0 = 0, y0 = 0] = this.$_pen;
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
    else if (source !== undefined) this.$_steps = call('svg', 'parse', { data: `${source}` });
  }

  addPath(path: Path2D, matrix?: object): void {
    this.$_steps = this.$_steps.concat(transformed(path.$_steps, affineOf(matrix)));
  }
}
