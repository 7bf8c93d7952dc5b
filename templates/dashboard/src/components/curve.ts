// Turns values into a smooth SVG path.

/** Spreads the values over `width`, with `top` at the upper edge and zero at the lower. */
export function pointsOf(values: number[], width: number, height: number, top: number) {
  return values.map((value, at) => ({
    x: (at * width) / (values.length - 1),
    y: height * (1 - value / top),
  }));
}

/** Level at every point, so that the curve never overshoots a value. */
export function curveThrough(points: { x: number; y: number }[]): string {
  const steps = points.map(({ x, y }, at) => {
    const before = points[at - 1];
    if (!before) return `M${x},${y}`;
    const middle = (before.x + x) / 2;
    return `C${middle},${before.y} ${middle},${y} ${x},${y}`;
  });
  return steps.join('');
}
