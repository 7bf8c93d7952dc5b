// Turns the app's one PNG into the icons that each system wants.
import { PNG } from 'pngjs';
import { Data } from 'resedit';
import { Failure, messageOf } from '../errors.ts';

function decode(icon: Buffer): PNG {
  try {
    return PNG.sync.read(icon);
  } catch (error) {
    throw new Failure(`the icon is not a PNG that can be read: ${messageOf(error)}`);
  }
}

/** Centres the picture in a square. A pixel is the mean of those it covers, weighted by alpha. */
function square({ width, height, data }: PNG, side: number): Buffer {
  const result = new PNG({ width: side, height: side });
  const step = Math.max(width, height) / side;
  const [left, top] = [(width - step * side) / 2, (height - step * side) / 2];
  const overlap = (at: number, start: number) =>
    Math.min(at + 1, start + step) - Math.max(at, start);
  for (let pixel = 0; pixel < side * side; pixel++) {
    const [x0, y0] = [left + (pixel % side) * step, top + Math.floor(pixel / side) * step];
    let [red, green, blue, alpha] = [0, 0, 0, 0];
    for (let y = Math.max(0, Math.floor(y0)); y < Math.min(height, y0 + step); y++) {
      for (let x = Math.max(0, Math.floor(x0)); x < Math.min(width, x0 + step); x++) {
        const at = (y * width + x) * 4;
        const weight = overlap(x, x0) * overlap(y, y0) * data[at + 3]!;
        red += data[at]! * weight;
        green += data[at + 1]! * weight;
        blue += data[at + 2]! * weight;
        alpha += weight;
      }
    }
    const mean = [red / alpha, green / alpha, blue / alpha, alpha / step ** 2];
    if (alpha > 0) result.data.set(mean.map(Math.round), pixel * 4);
  }
  return PNG.sync.write(result);
}

export function squares(icon: Buffer, sides: number[]): [side: number, png: Buffer][] {
  const picture = decode(icon);
  return sides.map((side) => [side, square(picture, side)]);
}

export const windowsIcons = (icon: Buffer) =>
  squares(icon, [16, 32, 48, 256]).map(([side, png]) =>
    Data.RawIconItem.from(new Uint8Array(png).buffer, side, side, 32),
  );

export function ico(icon: Buffer): Buffer {
  const file = new Data.IconFile();
  file.icons = windowsIcons(icon).map((data) => ({ data }));
  return Buffer.from(file.generate());
}

const ICNS_TYPES: Record<number, string> = { 128: 'ic07', 256: 'ic08', 512: 'ic09' };

export function icns(icon: Buffer): Buffer {
  const chunk = (type: string, body: Buffer) => {
    const head = Buffer.from(`${type}....`);
    head.writeUInt32BE(body.length + head.length, 4);
    return Buffer.concat([head, body]);
  };
  const pictures = squares(icon, Object.keys(ICNS_TYPES).map(Number));
  return chunk('icns', Buffer.concat(pictures.map(([side, png]) => chunk(ICNS_TYPES[side]!, png))));
}
