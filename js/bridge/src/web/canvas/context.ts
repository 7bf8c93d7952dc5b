// `CanvasRenderingContext2D`.
import { DOMException } from '../../base/exception.ts';
import { type Affine, affineOf, compose, IDENTITY, invert, rotation } from '../geometry/affine.ts';
import { DOMMatrix } from '../geometry/matrix.ts';
import { Canvas } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { bytesOf, joinBytes } from '../encoding.ts';
import { CanvasGradient, CanvasPattern, encodePaint, type Paint, sourceOf } from './paints.ts';
import { areFinite, CanvasPath, checkRadii, Path2D, transformed } from './path.ts';
import {
  changesOf,
  DEFAULT_PAINT_STYLES,
  DEFAULT_STATE,
  defineStateProperties,
  type PaintStyles,
  type State,
} from './state.ts';
import {
  CLEAR,
  CLIP,
  CLIP_EVEN_ODD,
  holdSource,
  IMAGE,
  sendWaiting,
  UNCLIP,
  FILL_TEXT,
  STROKE_TEXT,
  FILL,
  FILL_EVEN_ODD,
  FILL_RECT,
  NO_COLOR,
  STROKE,
  Surface,
} from './surface.ts';
import { ImageData } from '../image-data.ts';

type Box = [x: number, y: number, width: number, height: number];

/** The same rectangle with no negative side. */
function upright(x: number, y: number, width: number, height: number): Box {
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
  #wasLost = false;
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
      this.#noticeLoss();
    };
    this.#noticeLoss();
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#context-lost-steps */
  #noticeLoss(): void {
    const { canvas } = this;
    if (this.#surface.isLost === this.#wasLost || !(canvas instanceof EventTarget)) return;
    this.#wasLost = this.#surface.isLost;
    const type = this.#wasLost ? 'contextlost' : 'contextrestored';
    queueTask(() =>
      fromEventLoop(() => fire(canvas, type, { cancelable: type === 'contextlost' })),
    );
  }

  reset(): void {
    this.#surface.reset(this.#surface.width, this.#surface.height);
  }

  isContextLost(): boolean {
    return this.#surface.isLost;
  }

  save(): void {
    const { $_state: state, $_matrix: matrix } = this;
    // A spread takes QuickJS several times as long.
    const { fillStyle, strokeStyle, globalAlpha, lineWidth } = this.$_paintStyles;
    const paintStyles = { fillStyle, strokeStyle, globalAlpha, lineWidth };
    this.#saved.push({ state, paintStyles, matrix, clips: this.#clips });
  }

  restore(): void {
    const saved = this.#saved.pop();
    if (!saved) return;
    ({ state: this.$_state, paintStyles: this.$_paintStyles, matrix: this.$_matrix } = saved);
    if (saved.clips !== this.#clips) this.#surface.command(UNCLIP, [(this.#clips = saved.clips)]);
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
    this.#surface.command(isEvenOdd(path, rule) ? CLIP_EVEN_ODD : CLIP, this.#steps(path));
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    if (x * 0 + y * 0 + width * 0 + height * 0 !== 0) return;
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
    const count = numbers.length;
    if (count !== 2 && count !== 4 && count !== 8)
      throw new TypeError('drawImage takes 3, 5 or 9 arguments.');
    const source = sourceOf(image);
    if (!source) return;
    const { handle, width, height } = source;
    // By index, since a game makes this call by the thousand.
    const at = count === 8 ? 4 : 0;
    const to: Box =
      count === 2
        ? [+numbers[0]!, +numbers[1]!, width, height]
        : upright(numbers[at]!, numbers[at + 1]!, numbers[at + 2]!, numbers[at + 3]!);
    let whole = to;
    if (count === 8) {
      const from = upright(numbers[0]!, numbers[1]!, numbers[2]!, numbers[3]!);
      const across = to[2] / from[2];
      const down = to[3] / from[3];
      whole = [to[0] - from[0] * across, to[1] - from[1] * down, width * across, height * down];
    }
    if (!areFinite(whole[0], whole[1], whole[2], whole[3])) return;
    this.#draw(IMAGE, NO_COLOR, [
      handle,
      whole[0],
      whole[1],
      whole[2],
      whole[3],
      to[0],
      to[1],
      to[2],
      to[3],
    ]);
    if (source.isLoading) sendWaiting();
    else holdSource(image);
  }

  createImageData(width: number | ImageData, height = 0): ImageData {
    return typeof width === 'object'
      ? new ImageData(width.width, width.height)
      : new ImageData(Math.abs(width), Math.abs(height));
  }

  getImageData(...box: Box): ImageData {
    const [x, y, width, height] = upright(...(box.map((number) => number | 0) as Box));
    if (!width || !height) throw new DOMException('The area has no size.', 'IndexSizeError');
    const { buffer, byteOffset, length } = this.#surface.read(x, y, width, height);
    const data = new Uint8ClampedArray(buffer, byteOffset, length);
    return new ImageData(length === buffer.byteLength ? data : data.slice(), width, height);
  }

  putImageData(image: ImageData, dx: number, dy: number, ...dirty: Box | []): void {
    const [x, y, across, down] = upright(
      ...((dirty.length
        ? dirty.map((number) => number | 0)
        : [0, 0, image.width, image.height]) as Box),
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
    this.#surface.write((dx + left) | 0, (dy + top) | 0, width, height, bytes);
  }

  #steps(path?: Path2D | string): number[] {
    const isGiven = path !== undefined && path instanceof Path2D;
    return isGiven ? transformed(path.$_steps, this.$_matrix) : this.$_steps;
  }

  #text(text: string, x: number, y: number, most: number | undefined, stroked: boolean): void {
    if (!areFinite(x, y, most ?? 1) || (most ?? 1) <= 0) return;
    const paint = stroked ? this.$_paintStyles.strokeStyle : this.$_paintStyles.fillStyle;
    this.#surface.describe({ text });
    this.#draw(stroked ? STROKE_TEXT : FILL_TEXT, paint, [+x, +y, +(most ?? Infinity)]);
  }

  #draw(kind: number, paint: Paint, own: number[]): void {
    const surface = this.#surface;
    const { globalAlpha, lineWidth } = this.$_paintStyles;
    if (this.$_state !== this.#sent) {
      surface.describe({ state: changesOf(this.#sent, this.$_state) });
      this.#sent = this.$_state;
    }
    const isColor = Array.isArray(paint);
    // Each time, since a gradient or a pattern can be edited while it is the style.
    if (!isColor) surface.describe({ paint: encodePaint(paint) });
    const color = isColor ? paint : NO_COLOR;
    surface.draw(kind, color, globalAlpha, lineWidth, this.$_matrix, own);
    if (!isColor && paint instanceof CanvasPattern) holdSource(paint);
  }
}

defineStateProperties(CanvasRenderingContext2D.prototype);
