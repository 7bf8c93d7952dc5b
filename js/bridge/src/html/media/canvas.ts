// `canvas`.
import { DOMException } from '../../base/exception.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { setAttribute } from '../../dom/attributes.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { integerAttribute } from '../../dom/reflect.ts';
import { Canvas } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import type { Blob } from '../../web/blob.ts';
import {
  type Context,
  contextOf,
  linkedCanvas,
  type OffscreenCanvas,
} from '../../web/canvas/index.ts';
import type { Source } from '../../web/canvas/paints.ts';
import { Surface } from '../../web/canvas/surface.ts';
import { toBase64 } from '../../web/encoding.ts';
import { attach } from './attach.ts';

/** The canvases whose pixels come from an `OffscreenCanvas`, by their handles. */
const placeholders = new Map<number, WeakRef<HTMLCanvasElement>>();
const collected = new FinalizationRegistry<number>((handle) => placeholders.delete(handle));

function refuseIfPlaceholder(canvas: HTMLCanvasElement): void {
  if (canvas.$_isPlaceholder)
    throw new DOMException('An OffscreenCanvas controls this canvas.', 'InvalidStateError');
}

function side(canvas: HTMLElement, name: string, fallback: number): number {
  const length = integerAttribute(canvas, name) ?? fallback;
  return length < 0 ? fallback : length;
}

export class HTMLCanvasElement extends HTMLElement {
  declare $_pixels?: Surface;
  declare $_context?: Context;
  declare $_isPlaceholder?: true;

  get $_surface(): Surface {
    if (!this.$_pixels) attach(this, (this.$_pixels = new Surface(this.width, this.height)).handle);
    return this.$_pixels;
  }

  get width(): number {
    return side(this, 'width', 300);
  }

  set width(width: number) {
    refuseIfPlaceholder(this);
    setAttribute(this, 'width', `${width >>> 0}`);
  }

  get height(): number {
    return side(this, 'height', 150);
  }

  set height(height: number) {
    refuseIfPlaceholder(this);
    setAttribute(this, 'height', `${height >>> 0}`);
  }

  getContext(type: string): Context | null {
    refuseIfPlaceholder(this);
    return contextOf(this, type);
  }

  transferControlToOffscreen(): OffscreenCanvas {
    refuseIfPlaceholder(this);
    if (this.$_context)
      throw new DOMException('The canvas has a context already.', 'InvalidStateError');
    const { handle, width, height } = this.$_surface;
    this.$_isPlaceholder = true;
    placeholders.set(handle, new WeakRef(this));
    collected.register(this, handle);
    return linkedCanvas(width, height, call(Canvas.link, handle));
  }

  $_canvasSource(): Source {
    return this.$_surface.asSource();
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
    if (this.$_isPlaceholder) return;
    if (name === 'width' || name === 'height') this.$_pixels?.reset(this.width, this.height);
  }

  override $_connected(): void {
    if (this.$_pixels) attach(this, this.$_pixels.handle);
  }
}

onMessage('committed', ([handle, width, height]) => {
  const canvas = placeholders.get(handle)?.deref();
  if (!canvas) return;
  Object.assign(canvas.$_surface, { width, height });
  if (canvas.width !== width) setAttribute(canvas, 'width', `${width}`);
  if (canvas.height !== height) setAttribute(canvas, 'height', `${height}`);
  requestFrame();
});
