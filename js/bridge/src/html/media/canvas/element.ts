// `canvas` and `OffscreenCanvas`.
import { DOMException } from '../../../base/exception.ts';
import { setAttribute } from '../../../dom/attributes.ts';
import { HTMLElement } from '../../../dom/html-element.ts';
import { integerAttribute } from '../../../dom/reflect.ts';
import { queueTask } from '../../../base/loop/tasks.ts';
import type { Blob } from '../../../web/blob.ts';
import { toBase64 } from '../../../web/encoding.ts';
import { attach } from '../handles.ts';
import { CanvasRenderingContext2D } from './context.ts';
import { bitmapOf, type ImageBitmap } from './bitmap.ts';
import { Surface } from './surface.ts';
import { ImageData } from '../../../web/image-data.ts';

export { CanvasRenderingContext2D };
export { createImageBitmap, ImageBitmap } from './bitmap.ts';
export { TextMetrics } from './context.ts';
export { CanvasGradient, CanvasPattern } from './paints.ts';
export { Path2D } from './path.ts';

interface Canvas {
  readonly $_surface: Surface;
  $_context?: CanvasRenderingContext2D;
}

/** Only the 2D context exists; asking for another gives null, as the standard has it. */
function contextOf(canvas: Canvas, type: string): CanvasRenderingContext2D | null {
  const Context =
    canvas instanceof OffscreenCanvas
      ? OffscreenCanvasRenderingContext2D
      : CanvasRenderingContext2D;
  return type === '2d' ? (canvas.$_context ??= new Context(canvas, canvas.$_surface)) : null;
}

export class OffscreenCanvasRenderingContext2D extends CanvasRenderingContext2D {}

function side(canvas: HTMLElement, name: string, fallback: number): number {
  const length = integerAttribute(canvas, name) ?? fallback;
  return length < 0 ? fallback : length;
}

export class HTMLCanvasElement extends HTMLElement {
  declare $_pixels?: Surface;
  declare $_context?: CanvasRenderingContext2D;

  get $_surface(): Surface {
    if (!this.$_pixels) attach(this, (this.$_pixels = new Surface(this.width, this.height)).handle);
    return this.$_pixels;
  }

  get width(): number {
    return side(this, 'width', 300);
  }

  set width(width: number) {
    setAttribute(this, 'width', `${width >>> 0}`);
  }

  get height(): number {
    return side(this, 'height', 150);
  }

  set height(height: number) {
    setAttribute(this, 'height', `${height >>> 0}`);
  }

  getContext(type: string): CanvasRenderingContext2D | null {
    return contextOf(this, type);
  }

  toDataURL(type?: string, quality?: number): string {
    const blob = this.$_surface.toBlob(type, quality);
    return blob ? `data:${blob.type};base64,${toBase64(blob.$_bytes)}` : 'data:,';
  }

  toBlob(callback: (blob: Blob | null) => void, type?: string, quality?: number): void {
    const blob = this.$_surface.toBlob(type, quality);
    queueTask(() => callback(blob));
  }

  override $_attributeChanged(name: string): void {
    if (name === 'width' || name === 'height') this.$_pixels?.reset(this.width, this.height);
  }

  override $_connected(): void {
    if (this.$_pixels) attach(this, this.$_pixels.handle);
  }
}

export class OffscreenCanvas {
  readonly $_surface: Surface;
  declare $_context?: CanvasRenderingContext2D;

  constructor(width: number, height: number) {
    this.$_surface = new Surface(width >>> 0, height >>> 0);
  }

  get width(): number {
    return this.$_surface.width;
  }

  set width(width: number) {
    this.$_surface.reset(width >>> 0, this.height);
  }

  get height(): number {
    return this.$_surface.height;
  }

  set height(height: number) {
    this.$_surface.reset(this.width, height >>> 0);
  }

  getContext(type: string): CanvasRenderingContext2D | null {
    return contextOf(this, type);
  }

  transferToImageBitmap(): ImageBitmap {
    if (!this.$_context) throw new DOMException('The canvas has no context.', 'InvalidStateError');
    const bitmap = bitmapOf(this);
    // Unlike a reset, this leaves the context's state as it is.
    this.$_context.putImageData(new ImageData(this.width, this.height), 0, 0);
    return bitmap;
  }

  async convertToBlob({ type, quality }: { type?: string; quality?: number } = {}): Promise<Blob> {
    const blob = this.$_surface.toBlob(type, quality);
    if (!blob) throw new DOMException('The canvas has no pixels.', 'IndexSizeError');
    return blob;
  }
}
