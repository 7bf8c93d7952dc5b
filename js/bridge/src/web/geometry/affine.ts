// Two-dimensional transforms as six numbers, in the order of `matrix()`.

export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

/** The transform that applies `inner` first. */
export function compose(outer: Affine, inner: Affine): Affine {
  // By index, since QuickJS destructures an array through its iterator.
  const { 0: a, 1: b, 2: c, 3: d } = outer;
  const { 0: g, 1: h, 2: i, 3: j, 4: k, 5: l } = inner;
  return [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * k + c * l + outer[4],
    b * k + d * l + outer[5],
  ];
}

export function invert([a, b, c, d, e, f]: Affine): Affine {
  const size = a * d - b * c;
  return [d / size, -b / size, -c / size, a / size, (c * f - d * e) / size, (b * e - a * f) / size];
}

export function rotation(radians: number): Affine {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return [cos, sin, -sin, cos, 0, 0];
}

/** Reads a `DOMMatrix`, or an object with some of its fields. */
export function affineOf(matrix: Partial<Record<string, number>> | object = {}): Affine {
  const {
    a,
    b,
    c,
    d,
    e,
    f,
    m11 = 1,
    m12 = 0,
    m21 = 0,
    m22 = 1,
    m41 = 0,
    m42 = 0,
  } = matrix as Partial<Record<string, number>>;
  return [a ?? m11, b ?? m12, c ?? m21, d ?? m22, e ?? m41, f ?? m42];
}
