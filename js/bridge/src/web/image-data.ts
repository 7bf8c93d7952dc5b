// `ImageData`, which a worker has too.
import { DOMException } from '../base/exception.ts';

export class ImageData {
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
  readonly colorSpace = 'srgb';

  constructor(first: Uint8ClampedArray | number, second: number, third?: number) {
    const isData = first instanceof Uint8ClampedArray;
    this.width = (isData ? second : first) >>> 0;
    this.height = isData ? first.length / 4 / this.width : second >>> 0;
    if (
      !this.width ||
      !this.height ||
      !Number.isInteger(this.height) ||
      (isData && (third ?? this.height) !== this.height)
    ) {
      throw new DOMException('The size is zero, or does not fit the data.', 'IndexSizeError');
    }
    this.data = isData ? first : new Uint8ClampedArray(this.width * this.height * 4);
  }
}
