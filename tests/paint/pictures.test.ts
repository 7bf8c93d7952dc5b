// Pictures: their formats, their animations, and when they are loaded and decoded.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf } from '../support/command.ts';

const FOLDER = path.join(import.meta.dirname, 'fixtures');
const fixtures = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(path.join(FOLDER, name))]),
);
const [RED, LIME, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];
const STACKED = 'body { margin: 0 } img { display: block }';

/** A PNG whose rows have the colours that a function gives. */
function striped(width: number, height: number, colorOf: (y: number) => number[]): Buffer {
  const data = Buffer.alloc(width * height * 3);
  for (let y = 0; y < height; y++)
    data.fill(Buffer.from(colorOf(y)), y * width * 3, (y + 1) * width * 3);
  const options = {
    colorType: 2,
    inputColorType: 2,
    inputHasAlpha: false,
    filterType: 0,
    deflateLevel: 1,
  } as const;
  return PNG.sync.write({ width, height, data } as PNG, options);
}

const large = {
  'red.png': striped(2000, 1000, () => RED),
  'blue.png': striped(2000, 1000, () => BLUE),
};

test('every format and colour profile shows the same four colours', async () => {
  const quarters = [
    [220, 60, 40],
    [60, 170, 70],
    [50, 90, 200],
    [225, 170, 140],
  ];
  const names = Object.keys(fixtures).filter((name) => !/^(once|twice|endless)/.test(name));
  const html = names.map((name) => `<img src=${name} width=32 height=32>`).join('');
  const { at } = await pictureOf(await pageOf({ html, css: STACKED, files: fixtures }));
  const wrong = names.filter((name, row) =>
    quarters.some((color, index) => {
      const wanted = name.startsWith('half-clear')
        ? color.map((level) => (level + 255) / 2)
        : color;
      const seen = at(8 + (index % 2) * 16, row * 32 + 8 + (index >> 1) * 16);
      return seen.some((level, channel) => Math.abs(level - wanted[channel]!) > 4);
    }),
  );
  expect([names.length, wrong]).toEqual([13, []]);
});

test('a screenshot taller than any texture is whole, with no seam between its tiles', async () => {
  const files = { 'tall.png': striped(20, 70_000, (y) => (y < 69_990 ? BLUE : RED)) };
  const html =
    '<img src=tall.png width=21><img src=tall.png style="position: fixed; top: 0; right: 0; height: 100px; width: 100px; object-fit: contain">';
  const page = await pageOf({ html, css: STACKED, files });
  await pictureOf(page);
  await page.run(() => scrollTo(0, 4200));
  const middle = await pictureOf(page);
  expect(new Set(Array.from({ length: 200 }, (_, y) => middle.at(9, y).join()))).toEqual(
    new Set([BLUE.join()]),
  );
  expect(middle.at(middle.width - 50, 50)).toEqual(BLUE);
  await page.run(() => scrollTo(0, 1e6));
  const end = await pictureOf(page);
  expect([end.at(9, end.height - 20), end.at(9, end.height - 3)]).toEqual([BLUE, RED]);
});

test('a refusal names the file and the cause', async () => {
  const huge = Buffer.from(fixtures['palette.bmp']!);
  huge.writeInt32LE(60_000, 18);
  huge.writeInt32LE(60_000, 22);
  const damaged = Buffer.from(fixtures['ten-bit.avif']!);
  damaged.fill(0xff, damaged.length - 40);
  const files = { 'huge.bmp': huge, 'damaged.avif': damaged, 'phone.jpg': '\0\0\0\x18ftypheic' };
  const html = Object.keys(files)
    .map((name) => `<img src=${name}>`)
    .join('');
  const page = await pageOf({ html, files });
  await pictureOf(page);
  await expect.poll(page.stderr).toMatch(/huge\.bmp: it has 60000x60000 pixels/);
  await expect.poll(page.stderr).toMatch(/damaged\.avif: the file is damaged/);
  await expect.poll(page.stderr).toMatch(/phone\.jpg: it is a HEIC file/);
});

test('a picture that comes back into view shows at once, however many have been since', async () => {
  const each = (at: number) =>
    `<div style="height: 1000px; background: url(${at ? 'blue' : 'red'}.png?${at})"></div>`;
  const html = Array.from({ length: 12 }, (_, at) => each(at)).join('');
  const page = await pageOf({ html, css: STACKED, files: large });
  const decoded = async () => (await page.send({ cmd: 'perf' })).decoded_picture_bytes;
  for (let at = 0; at < 12; at++) {
    await page.run(`scrollTo(0, ${at * 1000})`);
    expect((await pictureOf(page)).at(5, 5)).toEqual(at ? BLUE : RED);
  }
  // Those in view, and the budget.
  expect(await decoded()).toBeLessThan(8e6 * 2 + (48 << 20));
  const blank = async () => (await page.send({ cmd: 'perf' })).pictures_left_blank;
  const before = await blank();
  await page.run('scrollTo(0, 0)');
  expect([(await pictureOf(page)).at(5, 5), await blank()]).toEqual([RED, before]);
});

describe.for(ENGINES)('on %s', (engine) => {
  test('an animation plays as often as its file says, and stays on its last frame', async () => {
    const names = [
      'twice.gif',
      'twice.png',
      'twice.webp',
      'twice.avif',
      'once.avif',
      'endless.avif',
    ];
    const html = names.map((name) => `<img src=${name} width=10>`).join('');
    const page = await pageOf({
      engine,
      html,
      css: STACKED,
      files: fixtures,
      args: ['--clock', 'virtual'],
    });
    const seen = [];
    for (const ms of [0, 150, 100, 100, 100, 100]) {
      await page.send({ cmd: 'wait', ms });
      const { at } = await pictureOf(page);
      seen.push(
        names
          .map((_, row) =>
            at(5, row * 10 + 5).join() === LIME.join()
              ? 'L'
              : at(5, row * 10 + 5).join() === RED.join()
                ? 'R'
                : '?',
          )
          .join(''),
      );
    }
    expect(seen).toEqual(['RRRRRR', 'LLLLLL', 'RRRRLR', 'LLLLLL', 'LLLLLR', 'LLLLLL']);
  });

  test('a large picture is decoded at the size that is drawn, and whole for a canvas', async () => {
    const page = await pageOf({
      engine,
      html: '<img src=red.png width=100>',
      css: STACKED,
      files: large,
    });
    expect((await pictureOf(page)).at(5, 5)).toEqual(RED);
    expect((await page.send({ cmd: 'perf' })).decoded_picture_bytes).toBe(125 * 62 * 4);
    const pixel = await page.run(async () => {
      const image = Object.assign(new Image(), { src: 'blue.png' });
      await new Promise((resolve) => (image.onload = resolve));
      const context = new OffscreenCanvas(1, 1).getContext('2d')!;
      context.drawImage(image, -1999, -999);
      return [...context.getImageData(0, 0, 1, 1).data];
    });
    expect(pixel).toEqual([...BLUE, 255]);
  });

  test('a lazy picture loads when it comes near the view, in a scroller too', async () => {
    const lazy = (id: string, top: number) =>
      `<img id=${id} src=ten-bit.avif?${id} loading=lazy width=64 height=64 style="margin-top: ${top}px">`;
    const html = `<div style="height: 100px; overflow: auto">${lazy('first', 900)}${lazy('inner', 3000)}</div>
      <p hidden>${lazy('hidden', 0)}</p>${lazy('near', 1000)}${lazy('far', 3000)}${lazy('eager', 9000)}`;
    const page = await pageOf({ engine, html, css: STACKED, files: fixtures });
    const loaded = async () => {
      await pictureOf(page);
      return page.run(() =>
        [...document.querySelectorAll('img')]
          .flatMap((it) => (it.naturalWidth ? it.id : []))
          .join(),
      );
    };
    expect(await loaded()).toBe('first,near');
    await page.run(() => document.querySelector('div')!.scrollTo(0, 3000));
    expect(await loaded()).toBe('first,inner,near');
    await page.run(
      () => (
        scrollTo(0, 3000),
        (document.querySelector<HTMLImageElement>('#eager')!.loading = 'eager')
      ),
    );
    expect(await loaded()).toBe('first,inner,near,far,eager');
  });

  test('a broken picture shows its text, until it is given a sound one', async () => {
    const html = `<img src=no alt="Two words" width=300><br><img alt=""><br><img src=no><br><img src=no width=50 height=30><br>
      <img alt=Unset><br><span>Two words</span> <span>Unset</span>`;
    const page = await pageOf({ engine, html, files: fixtures, css: 'body { margin: 0 }' });
    const widths = () =>
      page.run(() =>
        [...document.querySelectorAll('img, span')].map((it) =>
          Math.round(it.getBoundingClientRect().width),
        ),
      );
    const { at } = await pictureOf(page);
    const [worded, empty, icon, sized, unset, words, word] = await widths();
    expect([worded, empty, icon, sized, unset]).toEqual([words! + 16, 0, 16, 50, word! + 16]);
    expect(at(8, 8)).not.toEqual(WHITE);
    await page.run(() => (document.querySelector('img')!.alt = 'Unset'));
    expect((await widths())[0]).toBe(unset);
    await page.run(() =>
      Object.assign(document.querySelector('img')!, { src: 'ten-bit.avif' }).decode(),
    );
    expect((await widths())[0]).toBe(300);
  });
});
