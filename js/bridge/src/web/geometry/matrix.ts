// `DOMMatrix` and `DOMPoint`.
import { DOMException } from '../../base/exception.ts';
import { accessor } from '../../base/webidl.ts';
import { type Affine, affineOf, invert, rotation } from './affine.ts';

/** Sixteen numbers in the order of `matrix3d()`. */
type Cells = number[];
type Coordinates = { x?: number; y?: number; z?: number; w?: number };

const FLAT = [0, 1, 4, 5, 12, 13];
const NAMES = [1, 2, 3, 4].flatMap((column) => [1, 2, 3, 4].map((row) => `m${column}${row}`));
const UNIT = NAMES.map((_, at) => (at % 5 === 0 ? 1 : 0));

const radians = (degrees: number) => (degrees * Math.PI) / 180;
const withCells = (cells: Record<number, number>): Cells => Object.assign([...UNIT], cells);
const fromAffine = (affine: readonly number[]) =>
  withCells(Object.fromEntries(FLAT.map((at, index) => [at, +affine[index]!])));

function multiply(outer: Cells, inner: Cells): Cells {
  const term = (at: number, k: number) => outer[k * 4 + (at % 4)]! * inner[at - (at % 4) + k]!;
  return UNIT.map((_, at) => term(at, 0) + term(at, 1) + term(at, 2) + term(at, 3));
}

/** Gauss-Jordan elimination. A matrix with no inverse gives NaN throughout. */
function inverse(cells: Cells): Cells {
  const rows = [0, 4, 8, 12].map((at) => [...cells.slice(at, at + 4), ...UNIT.slice(at, at + 4)]);
  for (let column = 0; column < 4; column++) {
    const [pivot] = rows.slice(column).sort((a, b) => Math.abs(b[column]!) - Math.abs(a[column]!));
    if (!pivot![column]) return UNIT.map(() => NaN);
    rows[rows.indexOf(pivot!)] = rows[column]!;
    const scaled = pivot!.map((cell) => cell / pivot![column]!);
    rows.forEach(
      (row, at) =>
        (rows[at] =
          at === column ? scaled : row.map((cell, k) => cell - row[column]! * scaled[k]!)),
    );
  }
  return rows.flatMap((row) => row.slice(4));
}

const STEPS = {
  translate: (x = 0, y = 0, z = 0) => withCells({ 12: x, 13: y, 14: z }),
  scale(x = 1, y = x, z = 1, originX = 0, originY = 0, originZ = 0) {
    return withCells({
      0: x,
      5: y,
      10: z,
      12: originX * (1 - x),
      13: originY * (1 - y),
      14: originZ * (1 - z),
    });
  },
  rotate(x = 0, y?: number, z?: number) {
    const [aboutX, aboutY, aboutZ] =
      y === undefined && z === undefined ? [0, 0, x] : [x, y ?? 0, z ?? 0];
    const [[cosX, sinX], [cosY, sinY]] = [rotation(radians(aboutX)), rotation(radians(aboutY))];
    const tilt = multiply(
      withCells({ 0: cosY, 2: -sinY, 8: sinY, 10: cosY }),
      withCells({ 5: cosX, 6: sinX, 9: -sinX, 10: cosX }),
    );
    return multiply(fromAffine(rotation(radians(aboutZ))), tilt);
  },
  scale3d: (by = 1, originX = 0, originY = 0, originZ = 0): Cells =>
    STEPS.scale(by, by, by, originX, originY, originZ),
  rotateFromVector: (x = 0, y = 0) => fromAffine(rotation(x || y ? Math.atan2(y, x) : 0)),
  rotateAxisAngle(x = 0, y = 0, z = 0, degrees = 0) {
    const length = Math.hypot(x, y, z);
    if (length === 0) return [...UNIT];
    const [cos, sin] = rotation(radians(degrees));
    const axis = [x / length, y / length, z / length] as const;
    const cross = [0, axis[2], -axis[1], -axis[2], 0, axis[0], axis[1], -axis[0], 0];
    return UNIT.map((unit, at) => {
      const [column, row] = [at >> 2, at % 4];
      if (column === 3 || row === 3) return unit;
      return unit * cos + axis[column]! * axis[row]! * (1 - cos) + cross[column * 3 + row]! * sin;
    });
  },
  skewX: (degrees = 0) => withCells({ 4: Math.tan(radians(degrees)) }),
  skewY: (degrees = 0) => withCells({ 1: Math.tan(radians(degrees)) }),
};

function fromNumbers(numbers: number[]): Cells {
  if (numbers.length === 6) return fromAffine(numbers);
  if (numbers.length !== 16) throw new TypeError('A matrix needs 6 or 16 numbers.');
  return numbers.map(Number);
}

function fromFunction(name: string, values: number[]): Cells | undefined {
  const [first = 0] = values;
  const [, step, axis] = /^(translate|scale|rotate)([XYZ])$/.exec(name) ?? [];
  if (step) {
    const along = [...'XYZ'].map((each) => (each === axis ? first : +(step === 'scale')));
    return STEPS[step as 'scale'](...along);
  }
  if (name.startsWith('matrix')) return fromNumbers(values);
  if (name === 'rotate3d') return STEPS.rotateAxisAngle(...values);
  const plain = name.replace(/^(translate|scale)3d$/, '$1');
  return Object.hasOwn(STEPS, plain) ? STEPS[plain as 'scale'](...values) : undefined;
}

function parse(text: string): Cells {
  const fail = () => {
    throw new DOMException(`Failed to parse '${text}'.`, 'SyntaxError');
  };
  const read = (value: string) => {
    const [, amount = fail(), unit] = /^\s*([-+\d.e]+)(px|deg|rad|turn)?\s*$/.exec(value) ?? [];
    return +amount * (unit === 'rad' ? 180 / Math.PI : unit === 'turn' ? 360 : 1);
  };
  const functions = /(\w+)\(([^)]*)\)/g;
  if (!['', 'none'].includes(text.replace(functions, '').trim())) fail();
  const steps = Array.from(
    text.matchAll(functions),
    ([, name, values]) => fromFunction(name!, values!.split(',').map(read)) ?? fail(),
  );
  return steps.reduce(multiply, [...UNIT]);
}

function cellsOf(other: object = {}): Cells {
  const flat = fromAffine(affineOf(other));
  return NAMES.map((name, at) =>
    FLAT.includes(at) ? flat[at]! : +(Reflect.get(other, name) ?? UNIT[at]),
  );
}

export class DOMPointReadOnly {
  constructor(
    public x = 0,
    public y = 0,
    public z = 0,
    public w = 1,
  ) {}

  static fromPoint({ x, y, z, w }: Coordinates = {}) {
    return new this(x, y, z, w);
  }

  matrixTransform(matrix?: object): DOMPoint {
    const { x, y, z, w } = this;
    return new DOMPoint(...multiply(cellsOf(matrix), withCells([x, y, z, w])).slice(0, 4));
  }

  toJSON(): Coordinates {
    return { ...this };
  }
}

export class DOMPoint extends DOMPointReadOnly {}

export class DOMMatrixReadOnly {
  $_cells: Cells;

  constructor(init: string | Iterable<number> = '') {
    this.$_cells = typeof init === 'string' ? parse(init) : fromNumbers([...init]);
  }

  static fromMatrix(other?: object) {
    return new this(cellsOf(other));
  }

  static fromFloat32Array(numbers: Float32Array) {
    return new this(numbers);
  }

  static fromFloat64Array(numbers: Float64Array) {
    return new this(numbers);
  }

  get is2D(): boolean {
    return this.$_cells.every((cell, at) => FLAT.includes(at) || cell === UNIT[at]);
  }

  get isIdentity(): boolean {
    return this.$_cells.every((cell, at) => cell === UNIT[at]);
  }

  multiply(other?: object): DOMMatrix {
    return new DOMMatrix(this.$_cells).multiplySelf(other);
  }

  inverse(): DOMMatrix {
    return new DOMMatrix(this.$_cells).invertSelf();
  }

  scaleNonUniform(x = 1, y = 1): DOMMatrix {
    return this.multiply({ a: x, d: y });
  }

  flipX(): DOMMatrix {
    return this.multiply({ a: -1 });
  }

  flipY(): DOMMatrix {
    return this.multiply({ d: -1 });
  }

  transformPoint(point?: Coordinates): DOMPoint {
    return DOMPoint.fromPoint(point).matrixTransform(this);
  }

  toFloat32Array(): Float32Array {
    return new Float32Array(this.$_cells);
  }

  toFloat64Array(): Float64Array {
    return new Float64Array(this.$_cells);
  }

  toJSON(): object {
    const names = [...'abcdef', ...NAMES, 'is2D', 'isIdentity'];
    return Object.fromEntries(names.map((name) => [name, Reflect.get(this, name)]));
  }

  toString(): string {
    return this.is2D
      ? `matrix(${affineOf(this).join(', ')})`
      : `matrix3d(${this.$_cells.join(', ')})`;
  }
}

export class DOMMatrix extends DOMMatrixReadOnly {
  multiplySelf(other?: object): this {
    return Object.assign(this, { $_cells: multiply(this.$_cells, cellsOf(other)) });
  }

  preMultiplySelf(other?: object): this {
    return Object.assign(this, { $_cells: multiply(cellsOf(other), this.$_cells) });
  }

  invertSelf(): this {
    const flat: Affine = invert(affineOf(this));
    return Object.assign(this, {
      $_cells: this.is2D && flat.every(Number.isFinite) ? fromAffine(flat) : inverse(this.$_cells),
    });
  }

  setMatrixValue(text: string): this {
    return Object.assign(this, { $_cells: parse(text) });
  }
}

for (const [name, step] of Object.entries(STEPS) as [string, (...values: number[]) => Cells][]) {
  Reflect.set(DOMMatrixReadOnly.prototype, name, function (this: DOMMatrix, ...values: number[]) {
    return new DOMMatrix(multiply(this.$_cells, step(...values)));
  });
  Reflect.set(DOMMatrix.prototype, `${name}Self`, function (this: DOMMatrix, ...values: number[]) {
    return Object.assign(this, { $_cells: multiply(this.$_cells, step(...values)) });
  });
}

for (const [name, at] of [
  ...NAMES.map((name, at) => [name, at] as const),
  ...FLAT.map((at, index) => ['abcdef'[index]!, at] as const),
]) {
  function get(this: DOMMatrixReadOnly) {
    return this.$_cells[at]! + 0;
  }
  accessor(DOMMatrixReadOnly.prototype, name, get);
  accessor(DOMMatrix.prototype, name, get, function (value: number) {
    this.$_cells[at] = +value;
  });
}

export { DOMMatrix as WebKitCSSMatrix };
