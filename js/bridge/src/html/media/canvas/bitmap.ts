// `ImageBitmap`, and the making of one from any source of pixels.
import { DOMException } from '../../../base/exception.ts';
import { readGlobal } from '../../../base/globals.ts';
import { Blob } from '../../../web/blob.ts';
import { ImageData } from '../../../web/image-data.ts';
import type { HTMLImageElement } from '../image.ts';
import { CanvasRenderingContext2D } from './context.ts';
import { sourceOf } from './paints.ts';
import { Surface } from './surface.ts';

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

export function bitmapOf(image: unknown): ImageBitmap {
  const { width = 0, height = 0 } = (image instanceof ImageData ? image : sourceOf(image)) ?? {};
  const bitmap = new ImageBitmap(new Surface(Math.round(width), Math.round(height)));
  const context = new CanvasRenderingContext2D(bitmap, bitmap.$_surface);
  if (image instanceof ImageData) context.putImageData(image, 0, 0);
  else context.drawImage(image, 0, 0);
  return bitmap;
}

interface BitmapOptions {
  resizeWidth?: number;
  resizeHeight?: number;
  resizeQuality?: string;
  imageOrientation?: string;
}

/** https://html.spec.whatwg.org/multipage/imagebitmap-and-animations.html#cropped-to-the-source-rectangle-with-formatting */
function formatted(whole: ImageBitmap, crop: number[], options: BitmapOptions): ImageBitmap {
  const [x = 0, y = 0, across = whole.width, down = whole.height] = crop;
  const [width, height] = [Math.abs(across), Math.abs(down)];
  const { resizeWidth, resizeHeight } = options;
  const side = (own: number, given?: number, scale?: number) =>
    Math.ceil(given ?? own * (scale || 1));
  const surface = new Surface(
    side(width, resizeWidth, resizeHeight && resizeHeight / height),
    side(height, resizeHeight, resizeWidth && resizeWidth / width),
  );
  const context = new CanvasRenderingContext2D({}, surface);
  Reflect.set(context, 'imageSmoothingEnabled', options.resizeQuality !== 'pixelated');
  if (options.imageOrientation === 'flipY') context.transform(1, 0, 0, -1, 0, surface.height);
  context.drawImage(whole, x, y, across, down, 0, 0, surface.width, surface.height);
  whole.close();
  return new ImageBitmap(surface);
}

export async function createImageBitmap(source: unknown, ...rest: unknown[]): Promise<ImageBitmap> {
  const crop = rest.length >= 4 ? rest.splice(0, 4).map((each) => Number(each) | 0) : [];
  const options = (rest[0] ?? {}) as BitmapOptions;
  if (crop[2] === 0 || crop[3] === 0) throw new RangeError('The area to crop to has no size.');
  if (options.resizeWidth === 0 || options.resizeHeight === 0)
    throw new DOMException('The size to resize to is empty.', 'InvalidStateError');
  const whole = source instanceof Blob ? await decoded(source) : bitmapOf(source);
  const isChanged =
    options.resizeWidth || options.resizeHeight || options.imageOrientation === 'flipY';
  return crop.length > 0 || isChanged ? formatted(whole, crop, options) : whole;
}

async function decoded(source: Blob): Promise<ImageBitmap> {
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
