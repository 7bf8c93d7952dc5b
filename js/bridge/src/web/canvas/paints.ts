// What a canvas paints with: colours, gradients, patterns, pictures and pixels.
import { DOMException } from '../../base/exception.ts';
import { type Affine, affineOf, IDENTITY } from '../geometry/affine.ts';
import { Canvas, type CanvasPaint } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import type { Size } from '../pictures.ts';

export type Rgba = [number, number, number, number];
export type Paint = Rgba | CanvasGradient | CanvasPattern;
export type Source = Size & {
  handle: number;
  /** Whether another picture is on its way to the handle. */
  isLoading?: boolean;
};

const REMEMBERED_COLORS = 4096;
const colors = new Map<string, Rgba | null>();

export function parseColor(value: unknown): Rgba | null {
  const text = `${value}`;
  let color = colors.get(text);
  if (color === undefined) {
    if (colors.size === REMEMBERED_COLORS) colors.clear();
    colors.set(text, (color = call(Canvas.color, text)));
  }
  return color;
}

export function writeColor([red, green, blue, alpha]: Rgba): string {
  if (alpha === 255)
    return `#${((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1)}`;
  const short = Math.round(alpha / 2.55) / 100;
  return `rgba(${red}, ${green}, ${blue}, ${Math.round(short * 255) === alpha ? short : Math.round(alpha / 0.255) / 1000})`;
}

export class CanvasGradient {
  $_stops: [number, Rgba][] = [];

  constructor(readonly $_numbers: number[]) {
    if (!$_numbers.every(Number.isFinite)) throw new TypeError('A gradient needs finite numbers.');
  }

  addColorStop(offset: number, color: string): void {
    if (!(offset >= 0 && offset <= 1))
      throw new DOMException('An offset is from 0 to 1.', 'IndexSizeError');
    const parsed = parseColor(color);
    if (!parsed) throw new DOMException(`'${color}' is not a colour.`, 'SyntaxError');
    this.$_stops = [...this.$_stops, [+offset, parsed] as [number, Rgba]].sort(
      (a, b) => a[0] - b[0],
    );
  }
}

export class CanvasPattern {
  $_matrix: Affine = IDENTITY;

  constructor(
    readonly $_source: Source,
    readonly $_repeats: boolean,
  ) {}

  setTransform(matrix?: object): void {
    this.$_matrix = affineOf(matrix);
  }
}

/** A paint that is no plain colour, as the engine reads it. */
export function encodePaint(paint: CanvasGradient | CanvasPattern): CanvasPaint {
  if (paint instanceof CanvasGradient) return { gradient: [paint.$_numbers, paint.$_stops] };
  return { pattern: [paint.$_source.handle, paint.$_repeats, [...paint.$_matrix]] };
}

/** The picture that an image or a canvas holds now; none while an image is loading. */
export function sourceOf(image: unknown): Source | undefined {
  const drawable = image as { $_canvasSource?(): Source | undefined } | null | undefined;
  if (!drawable?.$_canvasSource)
    throw new TypeError('An image, a canvas or an ImageBitmap is needed.');
  return drawable.$_canvasSource();
}
