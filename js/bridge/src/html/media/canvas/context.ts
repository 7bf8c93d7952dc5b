// `CanvasRenderingContext2D`.
import { DOMException } from '../../../base/exception.ts';
import {
  type Affine,
  affineOf,
  compose,
  IDENTITY,
  invert,
  rotation,
} from '../../../view/geometry/affine.ts';
import { DOMMatrix } from '../../../view/geometry/matrix.ts';
import { Canvas, type Described } from '../../../host/protocol/index.ts';
import { call } from '../../../host/services.ts';
import { requestFrame } from '../../../base/loop/frames.ts';
import { bytesOf, joinBytes } from '../../../web/encoding.ts';
import { CanvasGradient, CanvasPattern, encodePaint, type Paint, sourceOf } from './paints.ts';
import { areFinite, CanvasPath, checkRadii, Path2D, transformed } from './path.ts';
import {
  DEFAULT_PAINT_STYLES,
  DEFAULT_STATE,
  defineStateProperties,
  type PaintStyles,
  type State,
} from './state.ts';
import {
  CLEAR,
  DESCRIBED,
  FILL,
  FILL_EVEN_ODD,
  FILL_RECT,
  NO_COLOR,
  NO_NUMBERS,
  STROKE,
  Surface,
} from './surface.ts';
import { ImageData } from '../../../web/image-data.ts';

type Box = [x: number, y: number, width: number, height: number];

/** The same rectangle with no negative side. */
function upright([x, y, width, height]: Box): Box {
  return [Math.min(x, +x + +width), Math.min(y, +y + +height), Math.abs(width), Math.abs(height)];
}

const isEvenOdd = (path: unknown, rule: unknown) => path === 'evenodd' || rule === 'evenodd';

export class TextMetrics {}

export class CanvasRenderingContext2D extends CanvasPath {
  $_state = DEFAULT_STATE;
  $_paintStyles = { ...DEFAULT_PAINT_STYLES };
  readonly #surface: Surface;
  #sent?: State;
  #clips = 0;
  #saved: { state: State; paintStyles: PaintStyles; matrix: Affine; clips: number }[] = [];

  constructor(
    readonly canvas: object,
    surface: Surface,
  ) {
    super();
    this.#surface = surface;
    surface.onReset = () => {
      Object.assign(this, { $_state: DEFAULT_STATE, $_matrix: IDENTITY, $_steps: [] });
      this.$_paintStyles = { ...DEFAULT_PAINT_STYLES };
      [this.#sent, this.#clips, this.#saved] = [undefined, 0, []];
    };
  }

  reset(): void {
    this.#surface.reset(this.#surface.width, this.#surface.height);
  }

  /** The pixels are in ordinary memory, which is never taken away. */
  isContextLost(): boolean {
    return false;
  }

  save(): void {
    const { $_state: state, $_matrix: matrix } = this;
    this.#saved.push({ state, paintStyles: { ...this.$_paintStyles }, matrix, clips: this.#clips });
  }

  restore(): void {
    const saved = this.#saved.pop();
    if (!saved) return;
    ({ state: this.$_state, paintStyles: this.$_paintStyles, matrix: this.$_matrix } = saved);
    if (saved.clips !== this.#clips)
      this.#surface.describe({ unclip: (this.#clips = saved.clips) });
  }

  transform(...matrix: Affine): void {
    const next = compose(this.$_matrix, matrix);
    if (areFinite(next[0], next[1], next[2], next[3], next[4], next[5])) this.$_matrix = next;
  }

  setTransform(...values: number[] | [object?]): void {
    const matrix =
      values.length > 1 ? (values.map(Number) as unknown as Affine) : affineOf(values[0] as object);
    if (areFinite(...matrix)) this.$_matrix = compose(IDENTITY, matrix);
  }

  getTransform(): DOMMatrix {
    return new DOMMatrix(this.$_matrix);
  }

  resetTransform(): void {
    this.$_matrix = IDENTITY;
  }

  translate(x: number, y: number): void {
    this.transform(1, 0, 0, 1, x, y);
  }

  scale(x: number, y: number): void {
    this.transform(x, 0, 0, y, 0, 0);
  }

  rotate(angle: number): void {
    this.transform(...rotation(angle));
  }

  setLineDash(segments: Iterable<number>): void {
    const dashes = Array.from(segments, Number);
    if (!dashes.every((dash) => dash >= 0 && dash < Infinity)) return;
    this.$_state = {
      ...this.$_state,
      lineDash: dashes.length % 2 ? [...dashes, ...dashes] : dashes,
    };
  }

  getLineDash(): number[] {
    return [...this.$_state.lineDash];
  }

  createLinearGradient(x0: number, y0: number, x1: number, y1: number): CanvasGradient {
    return new CanvasGradient([+x0, +y0, +x1, +y1]);
  }

  createRadialGradient(
    x0: number,
    y0: number,
    r0: number,
    x1: number,
    y1: number,
    r1: number,
  ): CanvasGradient {
    checkRadii(r0, r1);
    return new CanvasGradient([+x0, +y0, +r0, +x1, +y1, +r1]);
  }

  createConicGradient(angle: number, x: number, y: number): CanvasGradient {
    return new CanvasGradient([+angle, +x, +y]);
  }

  createPattern(image: unknown, repetition: string | null): CanvasPattern | null {
    const source = sourceOf(image);
    if (!source) return null;
    // A copy, with a clear edge on each side that does not repeat for the renderer to stretch.
    const FAR = 4096;
    const side = (length: number, repeats: boolean) =>
      Math.ceil(repeats ? length : Math.max(length, FAR));
    const isOnce = repetition === 'no-repeat';
    const [width, height] = isOnce
      ? [Math.ceil(source.width) + 1, Math.ceil(source.height) + 1]
      : [
          side(source.width, repetition !== 'repeat-y'),
          side(source.height, repetition !== 'repeat-x'),
        ];
    const copy = new CanvasRenderingContext2D({}, new Surface(width, height));
    copy.drawImage(image, 0, 0);
    copy.#surface.send();
    return new CanvasPattern(copy.#surface, !isOnce);
  }

  beginPath(): void {
    this.$_steps = [];
  }

  fill(path?: Path2D | string, rule?: string): void {
    const kind = isEvenOdd(path, rule) ? FILL_EVEN_ODD : FILL;
    this.#draw(kind, this.$_paintStyles.fillStyle, this.#steps(path));
  }

  stroke(path?: Path2D): void {
    this.#draw(STROKE, this.$_paintStyles.strokeStyle, this.#steps(path));
  }

  clip(path?: Path2D | string, rule?: string): void {
    this.#clips++;
    this.#surface.describe({ clip: [this.#steps(path).slice(), isEvenOdd(path, rule)] });
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    if (!areFinite(x, y, width, height)) return;
    this.#draw(FILL_RECT, this.$_paintStyles.fillStyle, [+x, +y, +width, +height]);
  }

  strokeRect(x: number, y: number, width: number, height: number): void {
    const path = new Path2D();
    path.rect(x, y, width, height);
    this.stroke(path);
  }

  clearRect(x: number, y: number, width: number, height: number): void {
    if (areFinite(x, y, width, height)) this.#draw(CLEAR, NO_COLOR, [+x, +y, +width, +height]);
  }

  fillText(text: string, x: number, y: number, most?: number): void {
    this.#text(`${text}`, x, y, most, false);
  }

  strokeText(text: string, x: number, y: number, most?: number): void {
    this.#text(`${text}`, x, y, most, true);
  }

  measureText(text: string): TextMetrics {
    return Object.assign(new TextMetrics(), call(Canvas.measure, this.$_state, `${text}`));
  }

  isPointInPath(...args: unknown[]): boolean {
    const [path, x, y, rule] = (args[0] instanceof Path2D ? args : [undefined, ...args]) as [
      Path2D,
      number,
      number,
      string,
    ];
    return (
      areFinite(x, y) && call(Canvas.fillContains, this.#steps(path), rule === 'evenodd', +x, +y)
    );
  }

  isPointInStroke(...args: unknown[]): boolean {
    const [path, x, y] = (args[0] instanceof Path2D ? args : [undefined, ...args]) as [
      Path2D,
      number,
      number,
    ];
    const back = invert(this.$_matrix);
    const point = compose(back, [1, 0, 0, 1, x, y]);
    return (
      areFinite(...point) &&
      call(
        Canvas.strokeContains,
        transformed(this.#steps(path), back),
        this.$_paintStyles.lineWidth,
        point[4],
        point[5],
      )
    );
  }

  drawImage(image: unknown, ...numbers: number[]): void {
    if (![2, 4, 8].includes(numbers.length))
      throw new TypeError('drawImage takes 3, 5 or 9 arguments.');
    const source = sourceOf(image);
    if (!source || !areFinite(...numbers)) return;
    const all: Box = [0, 0, source.width, source.height];
    const from = numbers.length === 8 ? upright(numbers.slice(0, 4) as Box) : all;
    const to = upright(
      (numbers.length === 2 ? [...numbers, all[2], all[3]] : numbers.slice(-4)) as Box,
    );
    const [across, down] = [to[2] / from[2], to[3] / from[3]];
    const whole: Box = [
      to[0] - from[0] * across,
      to[1] - from[1] * down,
      all[2] * across,
      all[3] * down,
    ];
    if (!areFinite(...whole)) return;
    this.#draw(DESCRIBED, NO_COLOR, NO_NUMBERS, { image: [source.handle, whole, to] });
    // The source may change before the next frame.
    this.#surface.send();
  }

  createImageData(width: number | ImageData, height = 0): ImageData {
    return typeof width === 'object'
      ? new ImageData(width.width, width.height)
      : new ImageData(Math.abs(width), Math.abs(height));
  }

  getImageData(...box: Box): ImageData {
    const [x, y, width, height] = upright(box.map((number) => number | 0) as Box);
    if (!width || !height) throw new DOMException('The area has no size.', 'IndexSizeError');
    this.#surface.send();
    const bytes = call(Canvas.read, this.#surface.handle, x, y, width, height);
    return new ImageData(new Uint8ClampedArray(bytes), width, height);
  }

  putImageData(image: ImageData, dx: number, dy: number, ...dirty: Box | []): void {
    const [x, y, across, down] = upright(
      (dirty.length ? dirty.map((number) => number | 0) : [0, 0, image.width, image.height]) as Box,
    );
    const [left, top] = [Math.max(0, x), Math.max(0, y)];
    const [width, height] = [
      Math.min(image.width, x + across) - left,
      Math.min(image.height, y + down) - top,
    ];
    if (width <= 0 || height <= 0) return;
    const row = (_: unknown, index: number) =>
      bytesOf(image.data)
        .subarray(((top + index) * image.width + left) * 4)
        .subarray(0, width * 4);
    const bytes =
      width === image.width && height === image.height
        ? bytesOf(image.data)
        : joinBytes(Array.from({ length: height }, row));
    this.#surface.send();
    call(Canvas.write, this.#surface.handle, (dx + left) | 0, (dy + top) | 0, width, height, bytes);
    requestFrame();
  }

  #steps(path?: Path2D | string): number[] {
    return path instanceof Path2D ? transformed(path.$_steps, this.$_matrix) : this.$_steps;
  }

  #text(text: string, x: number, y: number, most: number | undefined, stroked: boolean): void {
    if (!areFinite(x, y, most ?? 1) || (most ?? 1) <= 0) return;
    const paint = stroked ? this.$_paintStyles.strokeStyle : this.$_paintStyles.fillStyle;
    const description: Described = {
      text: [text, [+x, +y], most === undefined ? null : +most, stroked],
    };
    this.#draw(DESCRIBED, paint, NO_NUMBERS, description);
  }

  #draw(kind: number, paint: Paint, own: number[], description?: Described): void {
    const surface = this.#surface;
    const { globalAlpha, lineWidth } = this.$_paintStyles;
    if (this.$_state !== this.#sent) surface.describe({ state: (this.#sent = this.$_state) });
    const isColor = Array.isArray(paint);
    // Each time, since a gradient or a pattern can be edited while it is the style.
    if (!isColor) surface.describe({ paint: encodePaint(paint) });
    const color = isColor ? paint : NO_COLOR;
    surface.draw(kind, color, globalAlpha, lineWidth, this.$_matrix, own, description);
    if (!isColor && paint instanceof CanvasPattern) surface.send();
  }
}

defineStateProperties(CanvasRenderingContext2D.prototype);
