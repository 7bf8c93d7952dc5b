// `OffscreenCanvas`, and what else of the canvas a worker has too.
// https://html.spec.whatwg.org/multipage/canvas.html#the-offscreencanvas-interface
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { DOMException } from '../../base/exception.ts';
import type { Blob } from '../blob.ts';
import type { Part } from '../messaging/serialized.ts';
import { bitmapOf, type ImageBitmap, ImageBitmapRenderingContext } from './bitmap.ts';
import { CanvasRenderingContext2D } from './context.ts';
import type { Source } from './paints.ts';
import { ERASE, NO_NUMBERS, Surface } from './surface.ts';

export { CanvasRenderingContext2D, ImageBitmapRenderingContext };
export { createImageBitmap, ImageBitmap, receiveBitmap } from './bitmap.ts';
export { TextMetrics } from './context.ts';
export { CanvasGradient, CanvasPattern } from './paints.ts';
export { Path2D } from './path.ts';

export type Context = CanvasRenderingContext2D | ImageBitmapRenderingContext;

export class OffscreenCanvasRenderingContext2D extends CanvasRenderingContext2D {}

/** A kind of context that we lack gives null, as does a second kind for one canvas. */
export function contextOf(
  canvas: { readonly $_surface: Surface; $_context?: Context },
  type: string,
): Context | null {
  const Flat =
    canvas instanceof OffscreenCanvas
      ? OffscreenCanvasRenderingContext2D
      : CanvasRenderingContext2D;
  const Kind = type === '2d' ? Flat : type === 'bitmaprenderer' && ImageBitmapRenderingContext;
  if (!Kind) return null;
  canvas.$_context ??= new Kind(canvas, canvas.$_surface);
  return canvas.$_context instanceof Kind ? canvas.$_context : null;
}

export class OffscreenCanvas extends EventTarget {
  readonly $_surface: Surface;
  declare $_context?: Context;
  declare $_isDetached?: true;

  constructor(width: number, height: number) {
    super();
    this.$_surface = new Surface(width >>> 0, height >>> 0);
  }

  get #attached(): Surface {
    if (this.$_isDetached)
      throw new DOMException('The canvas has been transferred.', 'InvalidStateError');
    return this.$_surface;
  }

  get width(): number {
    return this.$_surface.width;
  }

  set width(width: number) {
    this.#attached.reset(width >>> 0, this.height);
  }

  get height(): number {
    return this.$_surface.height;
  }

  set height(height: number) {
    this.#attached.reset(this.width, height >>> 0);
  }

  getContext(type: string): Context | null {
    return this.#attached && contextOf(this, type);
  }

  transferToImageBitmap(): ImageBitmap {
    if (!this.$_context) throw new DOMException('The canvas has no context.', 'InvalidStateError');
    const bitmap = bitmapOf(this);
    // Unlike a reset, this leaves the context's state as it is.
    this.$_surface.command(ERASE, NO_NUMBERS);
    return bitmap;
  }

  async convertToBlob({ type, quality }: { type?: string; quality?: number } = {}): Promise<Blob> {
    const blob = this.#attached.toBlob(type, quality);
    if (!blob) throw new DOMException('The canvas has no pixels.', 'IndexSizeError');
    return blob;
  }

  $_canvasSource(): Source {
    return this.$_surface.asSource();
  }

  $_whyNotTransferable(): string | undefined {
    if (this.$_context)
      throw new DOMException(
        'A canvas that has a context cannot be transferred.',
        'InvalidStateError',
      );
    return this.$_isDetached && 'The canvas has been transferred already.';
  }

  $_transfer(): Part {
    const { width, height, link } = this.$_surface;
    this.$_surface.unlink();
    this.$_isDetached = true;
    return ['canvas', width, height, link];
  }
}

/** One that draws for the placeholder at the other end of a link, unless that is zero. */
export function linkedCanvas(width: number, height: number, link: number): OffscreenCanvas {
  const canvas = new OffscreenCanvas(width, height);
  canvas.$_surface.link = link;
  return canvas;
}

defineHandlers(OffscreenCanvas.prototype, 'contextlost contextrestored');
