// `canvas`, `OffscreenCanvas` and `ImageBitmap`.
import { DOMException } from '../../../base/exception.ts';
import { setAttribute } from '../../../dom/attributes.ts';
import { HTMLElement } from '../../../dom/html-element.ts';
import { integerAttribute } from '../../../dom/reflect.ts';
import { queueTask } from '../../../base/loop/tasks.ts';
import { Blob } from '../../../web/blob.ts';
import { toBase64 } from '../../../web/encoding.ts';
import { readGlobal } from '../../../base/globals.ts';
import { attach } from '../handles.ts';
import type { HTMLImageElement } from '../image.ts';
import { CanvasRenderingContext2D } from './context.ts';
import { sourceOf } from './paints.ts';
import { Surface } from './surface.ts';
import { ImageData } from '../../../web/image-data.ts';

export { CanvasRenderingContext2D };
export { CanvasGradient, CanvasPattern } from './paints.ts';
export { Path2D } from './path.ts';

interface Canvas {
  readonly $_surface: Surface;
  $_context?: CanvasRenderingContext2D;
}

/** Only the 2D context exists; asking for another gives null, as the standard has it. */
function contextOf(canvas: Canvas, type: string): CanvasRenderingContext2D | null {
  return type === '2d'
    ? (canvas.$_context ??= new CanvasRenderingContext2D(canvas, canvas.$_surface))
    : null;
}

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

export class ImageBitmap {
  constructor(readonly $_surface: Surface) {}

  get width(): number {
    return this.$_surface.width;
  }

  get height(): number {
    return this.$_surface.height;
  }

  close(): void {
    this.$_surface.reset(0, 0);
  }
}

function bitmapOf(image: unknown): ImageBitmap {
  const { width = 0, height = 0 } = (image instanceof ImageData ? image : sourceOf(image)) ?? {};
  const bitmap = new ImageBitmap(new Surface(Math.round(width), Math.round(height)));
  const context = new CanvasRenderingContext2D(bitmap, bitmap.$_surface);
  if (image instanceof ImageData) context.putImageData(image, 0, 0);
  else context.drawImage(image, 0, 0);
  return bitmap;
}

export async function createImageBitmap(source: unknown): Promise<ImageBitmap> {
  if (!(source instanceof Blob)) return bitmapOf(source);
  const urls = readGlobal<{
    createObjectURL(blob: Blob): string;
    revokeObjectURL(url: string): void;
  }>('URL');
  const [image, url] = [
    new (readGlobal<new () => HTMLImageElement>('Image'))(),
    urls.createObjectURL(source),
  ];
  image.setAttribute('src', url);
  await image.decode().finally(() => urls.revokeObjectURL(url));
  return bitmapOf(image);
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

  async convertToBlob({ type, quality }: { type?: string; quality?: number } = {}): Promise<Blob> {
    const blob = this.$_surface.toBlob(type, quality);
    if (!blob) throw new DOMException('The canvas has no pixels.', 'IndexSizeError');
    return blob;
  }
}
