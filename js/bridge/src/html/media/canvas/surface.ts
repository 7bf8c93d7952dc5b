// The pixels behind a canvas, and the commands that wait to be sent to them.
import { type Affine, IDENTITY } from '../../../view/geometry/affine.ts';
import { beforeFlush } from '../../../host/op-buffer.ts';
import { Canvas, type Described } from '../../../host/protocol/index.ts';
import { call } from '../../../host/services.ts';
import { requestFrame } from '../../../base/loop/frames.ts';
import { Blob } from '../../../web/blob.ts';
import { newHandle } from '../handles.ts';
import type { Rgba } from './paints.ts';

/** The kinds of drawing, as `batch.rs` in the engine reads them. */
export const DESCRIBED = 0;
export const FILL = 1;
export const FILL_EVEN_ODD = 2;
export const STROKE = 3;
export const FILL_RECT = 4;
export const CLEAR = 5;

/** In place of a colour: the gradient or pattern that has just been described. */
export const NO_COLOR: Rgba = [-1, 0, 0, 0];
export const NO_NUMBERS: number[] = [];

const MAX_WAITING_NUMBERS = 1 << 18;
/** More than this many may not fit the stack as arguments. */
const MAX_SPREAD = 4096;
const DEFAULT_JPEG_QUALITY = 0.92;

const unsent = new Set<Surface>();

export class Surface {
  readonly handle = newHandle(this);
  width = 0;
  height = 0;
  /** Told when the canvas has been cleared by a change of size. */
  onReset?: () => void;
  #numbers: number[] = [];
  #described: Described[] = [];

  constructor(width: number, height: number) {
    this.reset(width, height);
  }

  reset(width: number, height: number): void {
    Object.assign(this, { width, height });
    this.#numbers = [];
    this.#described = [];
    call(Canvas.reset, this.handle, width, height);
    this.onReset?.();
    requestFrame();
  }

  /** Adds a drawing. One of the kind `DESCRIBED` has a description in place of numbers. */
  draw(
    kind: number,
    color: Rgba,
    alpha: number,
    lineWidth: number,
    matrix: Affine,
    own: number[],
    description?: Described,
  ): void {
    const numbers = this.#numbers;
    if (numbers.length === 0) {
      unsent.add(this);
      requestFrame();
    }
    numbers.push(kind, color[0], color[1], color[2], color[3], alpha, lineWidth);
    numbers.push(matrix[0], matrix[1], matrix[2], matrix[3], matrix[4], matrix[5], own.length);
    if (own.length <= MAX_SPREAD) Reflect.apply(numbers.push, numbers, own);
    else for (let at = 0; at < own.length; at++) numbers.push(own[at]!);
    if (description) this.#described.push(description);
    if (numbers.length >= MAX_WAITING_NUMBERS) this.send();
  }

  /** Adds a command that draws nothing itself. */
  describe(command: Described): void {
    this.draw(DESCRIBED, NO_COLOR, 1, 1, IDENTITY, NO_NUMBERS, command);
  }

  send(): void {
    unsent.delete(this);
    if (this.#numbers.length === 0) return;
    const numbers = new Float64Array(this.#numbers.length);
    numbers.set(this.#numbers);
    this.#numbers = [];
    call(Canvas.draw, this.handle, this.#described.splice(0), new Uint8Array(numbers.buffer));
  }

  /** The picture as a PNG or JPEG file. Any other type gives a PNG, as the standard asks. No pixels give none. */
  toBlob(type?: string, quality?: number): Blob | null {
    this.send();
    const isJpeg = `${type}`.toLowerCase() === 'image/jpeg';
    const share =
      typeof quality === 'number' && quality >= 0 && quality <= 1 ? quality : DEFAULT_JPEG_QUALITY;
    const percent = isJpeg ? Math.max(1, Math.round(share * 100)) : null;
    const bytes = call(Canvas.encode, this.handle, percent);
    if (bytes.length === 0) return null;
    return new Blob([bytes], { type: isJpeg ? 'image/jpeg' : 'image/png' });
  }
}

beforeFlush(() => unsent.forEach((surface) => surface.send()));
