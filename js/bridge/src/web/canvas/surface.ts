// The pixels behind a canvas, and the commands that wait to be sent to them.
import { type Affine, IDENTITY } from '../geometry/affine.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { Canvas, type Described } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { onFrame, requestFrame } from '../../base/loop/frames.ts';
import { DOMException } from '../../base/exception.ts';
import { Blob } from '../blob.ts';
import { beforeChange, newHandle } from '../pictures.ts';
import type { Rgba } from './paints.ts';

/** The kinds of drawing, as `batch.rs` in the engine reads them. */
const DESCRIBED = 0;
export const FILL = 1;
export const FILL_EVEN_ODD = 2;
export const STROKE = 3;
export const FILL_RECT = 4;
export const CLEAR = 5;
export const CLIP = 6;
export const CLIP_EVEN_ODD = 7;
export const UNCLIP = 8;
export const IMAGE = 9;
export const ERASE = 10;
export const FILL_TEXT = 11;
export const STROKE_TEXT = 12;

/** In place of a colour: the gradient or pattern that has just been described. */
export const NO_COLOR: Rgba = [-1, 0, 0, 0];
export const NO_NUMBERS: number[] = [];

const MAX_WAITING_NUMBERS = 1 << 15;
/** More than this many may not fit the stack as arguments. */
const MAX_SPREAD = 4096;
const DEFAULT_JPEG_QUALITY = 0.92;

/** One surface at a time has drawings waiting, so the engine gets all in the order of their making. */
let unsent: Surface | undefined;
let numbers: number[] = [];
let described: Described[] = [];
/** What those drawings draw, whose handles must outlive them. */
const sources = new Set<unknown>();
const uncommitted = new Set<Surface>();

function discardWaiting(): void {
  unsent = undefined;
  numbers = [];
  described = [];
  sources.clear();
}

/** Has the engine draw all that waits. */
export function sendWaiting(): void {
  if (!unsent) return;
  const [{ handle }, batch, descriptions] = [unsent, new Float64Array(numbers.length), described];
  batch.set(numbers);
  discardWaiting();
  call(Canvas.draw, handle, descriptions, new Uint8Array(batch.buffer));
}

function beginBatch(surface: Surface): void {
  sendWaiting();
  unsent = surface;
}

/** Keeps the source of a waiting drawing from being collected. */
export function holdSource(source: unknown): void {
  if (unsent) sources.add(source);
}

export class Surface {
  readonly handle = newHandle(this);
  width = 0;
  height = 0;
  /** Whether it is too large to have pixels. */
  isLost = false;
  /** Told when the canvas has been cleared by a change of size. */
  onReset?: () => void;

  /** The link to the placeholder that shows it, or zero. */
  link = 0;

  constructor(width: number, height: number) {
    this.reset(width, height);
  }

  #changed(): void {
    if (this.link) uncommitted.add(this);
    requestFrame();
  }

  reset(width: number, height: number): void {
    if (unsent === this) discardWaiting();
    sendWaiting();
    Object.assign(this, { width, height, isLost: !call(Canvas.reset, this.handle, width, height) });
    this.onReset?.();
    this.#changed();
  }

  /** Gives up its pixels and its placeholder, which another surface takes over. */
  unlink(): void {
    this.link = 0;
    uncommitted.delete(this);
    this.reset(0, 0);
  }

  /** Itself, for another canvas to draw. */
  asSource(): Surface {
    if (this.width && this.height) return this;
    throw new DOMException('The canvas or bitmap to draw has no pixels.', 'InvalidStateError');
  }

  /** Straight RGBA. */
  read(x: number, y: number, width: number, height: number): Uint8Array<ArrayBuffer> {
    sendWaiting();
    return call(Canvas.read, this.handle, x, y, width, height);
  }

  write(x: number, y: number, width: number, height: number, pixels: Uint8Array): void {
    sendWaiting();
    call(Canvas.write, this.handle, x, y, width, height, pixels);
    this.#changed();
  }

  /** Adds a drawing. */
  draw(
    kind: number,
    color: Rgba,
    alpha: number,
    lineWidth: number,
    matrix: Affine,
    own: number[],
  ): void {
    if (unsent !== this || numbers.length >= MAX_WAITING_NUMBERS) {
      beginBatch(this);
      this.#changed();
    }
    numbers.push(kind, color[0], color[1], color[2], color[3], alpha, lineWidth);
    numbers.push(matrix[0], matrix[1], matrix[2], matrix[3], matrix[4], matrix[5], own.length);
    if (own.length <= MAX_SPREAD) Reflect.apply(numbers.push, numbers, own);
    else for (let at = 0; at < own.length; at++) numbers.push(own[at]!);
  }

  /** Adds a command that draws nothing itself. */
  describe(command: Described): void {
    this.command(DESCRIBED, NO_NUMBERS);
    described.push(command);
  }

  /** Adds a command that has only numbers. */
  command(kind: number, own: number[]): void {
    this.draw(kind, NO_COLOR, 1, 1, IDENTITY, own);
  }

  /** The picture as a PNG or JPEG file. Any other type gives a PNG, as the standard asks. No pixels give none. */
  toBlob(type?: string, quality?: number): Blob | null {
    sendWaiting();
    const isJpeg = `${type}`.toLowerCase() === 'image/jpeg';
    const share =
      typeof quality === 'number' && quality >= 0 && quality <= 1 ? quality : DEFAULT_JPEG_QUALITY;
    const percent = isJpeg ? Math.max(1, Math.round(share * 100)) : null;
    const bytes = call(Canvas.encode, this.handle, percent);
    if (bytes.length === 0) return null;
    return new Blob([bytes], { type: isJpeg ? 'image/jpeg' : 'image/png' });
  }
}

beforeFlush(sendWaiting);
beforeChange(sendWaiting);
onFrame('canvases', () => {
  sendWaiting();
  for (const { handle, link } of uncommitted) call(Canvas.commit, handle, link);
  uncommitted.clear();
});
