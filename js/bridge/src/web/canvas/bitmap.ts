// `ImageBitmap`, and the making of one from any source of pixels.
import { DOMException } from '../../base/exception.ts';
import { readGlobal } from '../../base/globals.ts';
import { Blob } from '../blob.ts';
import { ImageData } from '../image-data.ts';
import type { Part } from '../messaging/serialized.ts';
import { decode, load, newHandle, release, type Size } from '../pictures.ts';
import { CanvasRenderingContext2D } from './context.ts';
import { type Source, sourceOf } from './paints.ts';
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

  $_canvasSource(): Source {
    return this.$_surface.asSource();
  }

  $_whyNotTransferable(): string | undefined {
    return this.width ? undefined : 'An ImageBitmap that is closed cannot be sent.';
  }

  $_serialize(buffers: ArrayBuffer[]): Part {
    const { width, height } = this;
    return [
      'bitmap',
      buffers.push(this.$_surface.read(0, 0, width, height).slice().buffer) - 1,
      width,
      height,
    ];
  }

  $_transfer(buffers: ArrayBuffer[]): Part {
    const part = this.$_serialize(buffers);
    this.close();
    return part;
  }
}

/** The other end of sending one. */
export function receiveBitmap(pixels: ArrayBuffer, width: number, height: number): ImageBitmap {
  const surface = new Surface(width, height);
  surface.write(0, 0, width, height, new Uint8Array(pixels));
  return new ImageBitmap(surface);
}

/** https://html.spec.whatwg.org/multipage/canvas.html#the-imagebitmap-rendering-context */
export class ImageBitmapRenderingContext {
  readonly #drawing: CanvasRenderingContext2D;
  readonly #surface: Surface;

  constructor(
    readonly canvas: object,
    surface: Surface,
  ) {
    this.#surface = surface;
    this.#drawing = new CanvasRenderingContext2D({}, surface);
  }

  transferFromImageBitmap(bitmap: ImageBitmap | null): void {
    if (bitmap === null) return this.#drawing.reset();
    if (!(bitmap instanceof ImageBitmap)) throw new TypeError('An ImageBitmap or null is needed.');
    const { width, height } = bitmap.$_canvasSource();
    this.#surface.reset(width, height);
    this.#drawing.drawImage(bitmap, 0, 0);
    bitmap.close();
  }
}

export function bitmapOf(image: unknown): ImageBitmap {
  const { width = 0, height = 0 } = (image instanceof ImageData ? image : sourceOf(image)) ?? {};
  const bitmap = new ImageBitmap(new Surface(Math.round(width), Math.round(height)));
  if (!bitmap.width || !bitmap.height || bitmap.$_surface.isLost)
    throw new DOMException('The source has no pixels, or too many.', 'InvalidStateError');
  const context = new CanvasRenderingContext2D(bitmap, bitmap.$_surface);
  if (image instanceof ImageData) context.putImageData(image, 0, 0);
  else context.drawImage(image, 0, 0);
  return bitmap;
}

const undecodable = () =>
  new DOMException('The source image cannot be decoded.', 'InvalidStateError');

interface BitmapOptions {
  resizeWidth?: number;
  resizeHeight?: number;
  resizeQuality?: string;
  imageOrientation?: string;
}

/** https://html.spec.whatwg.org/multipage/imagebitmap-and-animations.html#cropped-to-the-source-rectangle-with-formatting */
function formatted(source: unknown, crop: number[], options: BitmapOptions): ImageBitmap {
  const image = source instanceof ImageData ? bitmapOf(source) : source;
  const whole = sourceOf(image);
  if (!whole) throw undecodable();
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
  context.drawImage(image, x, y, across, down, 0, 0, surface.width, surface.height);
  if (image !== source) (image as ImageBitmap).close();
  return new ImageBitmap(surface);
}

export async function createImageBitmap(source: unknown, ...rest: unknown[]): Promise<ImageBitmap> {
  const crop = rest.length >= 4 ? rest.splice(0, 4).map((each) => Number(each) | 0) : [];
  const options = (rest[0] ?? {}) as BitmapOptions;
  if (crop[2] === 0 || crop[3] === 0) throw new RangeError('The area to crop to has no size.');
  if (options.resizeWidth === 0 || options.resizeHeight === 0)
    throw new DOMException('The size to resize to is empty.', 'InvalidStateError');
  const isChanged =
    options.resizeWidth ||
    options.resizeHeight ||
    crop.length > 0 ||
    options.imageOrientation === 'flipY';
  if (!(source instanceof Blob))
    return isChanged ? formatted(source, crop, options) : bitmapOf(source);
  const file = await opened(source);
  try {
    if (!(await decode(file.handle, true))) throw undecodable();
    const image = { $_canvasSource: () => file };
    return isChanged ? formatted(image, crop, options) : bitmapOf(image);
  } finally {
    release(file.handle);
  }
}

async function opened(blob: Blob): Promise<Source> {
  const urls = readGlobal<{
    createObjectURL(blob: Blob): string;
    revokeObjectURL(url: string): void;
  }>('URL');
  const [url, source] = [urls.createObjectURL(blob), { handle: 0, width: 0, height: 0 }];
  source.handle = newHandle(source);
  const size = await new Promise<Size | null>((resolve) => {
    const known = load(source.handle, url, 1, resolve);
    if (known) resolve(known);
  });
  urls.revokeObjectURL(url);
  if (!size) throw undecodable();
  return Object.assign(source, size);
}
