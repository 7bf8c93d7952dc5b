// Images, canvases, players and the measuring of SVG.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, pngOf } from '../support/command.ts';

/** One pixel that is red for 100 ms and then blue for 100 ms. */
const frame = (index: number) => [
  0x21,
  0xf9,
  4,
  0,
  10,
  0,
  0,
  0,
  0x2c,
  0,
  0,
  0,
  0,
  1,
  0,
  1,
  0,
  0,
  2,
  2,
  index ? 0x4c : 0x44,
  1,
  0,
];
const BLINKING = Buffer.from([
  ...Buffer.from('GIF89a'),
  1,
  0,
  1,
  0,
  0x80,
  0,
  0,
  255,
  0,
  0,
  0,
  0,
  255,
  ...frame(0),
  ...frame(1),
  0x3b,
]);
const files = {
  'one.png': pngOf([255, 0, 0]),
  'two.png': pngOf([0, 0, 255], [0, 0, 255]),
  'cut.png': pngOf([1, 1, 1]).subarray(0, 40),
  'blink.gif': BLINKING,
};

describe.for(ENGINES)('on %s', (engine) => {
  test('an image loads, or fails with a warning that names it', async () => {
    const page = await pageOf({ engine, files });
    const seen = await page.run(async () => {
      const blob = URL.createObjectURL(await (await fetch('two.png')).blob());
      const load = (src: string) =>
        new Promise((resolve) => {
          const image = Object.assign(new Image(), { src });
          image.onload = image.onerror = ({ type }: any) =>
            resolve(`${type} ${image.naturalWidth} ${image.complete}`);
        });
      return Promise.all(['one.png', blob, 'cut.png', 'missing.png'].map(load));
    });
    expect(seen).toEqual(['load 1 true', 'load 2 true', 'error 0 true', 'error 0 true']);
    await expect.poll(page.stderr).toMatch(/cut\.png/);
  });

  test('srcset follows the scale', async () => {
    const { run } = await pageOf({
      engine,
      files,
      html: '<img src=one.png srcset="two.png 2x">',
      args: ['--scale', '2'],
    });
    expect(
      await run(
        `((image) => image.decode().then(() => [image.currentSrc.slice(-7), image.offsetWidth]))(document.querySelector('img'))`,
      ),
    ).toEqual(['two.png', 1]);
  });

  test('a GIF plays', async () => {
    const page = await pageOf({
      engine,
      files,
      html: '<img src=blink.gif width=20>',
      args: ['--clock', 'virtual'],
    });
    const first = (await pictureOf(page)).at(5, 5);
    await page.send({ cmd: 'wait', ms: 150 });
    expect([first, (await pictureOf(page)).at(5, 5)]).toEqual([
      [255, 0, 0],
      [0, 0, 255],
    ]);
  });

  test('a canvas draws, composes, reads back and shows', async () => {
    const page = await pageOf({ engine, files, html: '<canvas width=40 height=10></canvas>' });
    const seen = await page.run(async () => {
      const canvas = document.querySelector('canvas')!;
      const context = canvas.getContext('2d')!;
      const at = (x: number) => [...context.getImageData(x, 5, 1, 1).data].join();
      context.fillStyle = 'hsl(120 100% 50%)';
      context.fillStyle = 'no colour';
      context.save();
      context.clip(new Path2D('M0 0h20v10H0z'));
      context.fillRect(0, 0, 40, 10);
      context.globalCompositeOperation = 'destination-out';
      context.arc(15, 5, 4, 0, 7);
      context.fill();
      context.restore();
      const image = Object.assign(new Image(), { src: 'one.png' });
      await image.decode();
      context.translate(30, 0);
      context.drawImage(image, 0, 0, 10, 10);
      context.putImageData(new ImageData(new Uint8ClampedArray([1, 2, 3, 255]), 1), 22, 5);
      const copy = Object.assign(new Image(), { src: canvas.toDataURL() });
      await copy.decode();
      return [
        context.fillStyle,
        ...[5, 15, 22, 25, 35].map(at),
        context.isPointInPath(15, 5),
        copy.width,
        canvas.getContext('webgl'),
      ];
    });
    expect(seen).toEqual([
      '#00ff00',
      '0,255,0,255',
      '0,0,0,0',
      '1,2,3,255',
      '0,0,0,0',
      '255,0,0,255',
      true,
      40,
      null,
    ]);
    expect((await pictureOf(page)).at(35, 8)).toEqual([255, 0, 0]);
    await page.run(`document.querySelector('canvas').width = 40`);
    expect((await pictureOf(page)).at(35, 8)).toEqual([255, 255, 255]);
  });

  test('text on a canvas is measured from where it is aligned, with its spacing', async () => {
    const { run } = await pageOf({ engine });
    const seen = await run(() => {
      const context = new OffscreenCanvas(1, 1).getContext('2d')!;
      const measure = (state: object) => Object.assign(context, state).measureText('H H');
      const plain = measure({ font: '40px monospace' });
      const moved = measure({ textAlign: 'right', textBaseline: 'ideographic' });
      const spaced = measure({ letterSpacing: '2px', wordSpacing: '0.25em' });
      return [
        moved.actualBoundingBoxLeft - plain.actualBoundingBoxLeft - plain.width,
        moved.actualBoundingBoxAscent -
          plain.actualBoundingBoxAscent -
          plain.fontBoundingBoxDescent,
        moved.fontBoundingBoxDescent,
        spaced.width - plain.width,
        +(plain instanceof TextMetrics),
      ].map((each) => Math.round(each) + 0);
    });
    expect(seen).toEqual([0, 0, 0, 16, 1]);
  });

  test('a canvas filters what it draws, and bitmaps are cropped, flipped and handed over', async () => {
    const { run } = await pageOf({ engine });
    const seen = await run(async () => {
      const canvas = new OffscreenCanvas(4, 4);
      const context = canvas.getContext('2d')!;
      const at = (x: number, y: number) => context.getImageData(x, y, 1, 1).data.join();
      for (const filter of ['invert(1)', 'inherit', 'spin(1)']) context.filter = filter;
      context.fillStyle = 'red';
      context.fillRect(2, 0, 2, 1);
      const filtered = at(2, 0);
      const whole = canvas.transferToImageBitmap();
      const emptied = [at(2, 0), context.filter];
      const options = { resizeWidth: 4, resizeQuality: 'pixelated', imageOrientation: 'flipY' };
      const part = await createImageBitmap(whole, 2, 0, 2, 2, options as ImageBitmapOptions);
      context.filter = 'none';
      context.drawImage(part, 0, 0);
      return [filtered, ...emptied, part.height, at(0, 1), at(0, 2)];
    });
    expect(seen).toEqual(['0,255,255,255', '0,0,0,0', 'invert(1)', 4, '0,0,0,0', '0,255,255,255']);
  });

  test('each shape on a canvas has the ink, the matrix and the arcs of its moment', async () => {
    const { run } = await pageOf({ engine });
    const seen = await run(() => {
      const context = document.createElement('canvas').getContext('2d')!;
      const at = (x: number, y: number) => [...context.getImageData(x, y, 1, 1).data].join();
      const gradient = context.createLinearGradient(0, 0, 300, 0);
      gradient.addColorStop(0, 'blue');
      context.fillStyle = 'red';
      context.save();
      Object.assign(context, { fillStyle: gradient, globalAlpha: 0.2, lineWidth: 8 });
      context.fillRect(10, 10, -10, -10);
      context.strokeRect(20, 20, 20, 20);
      context.restore();
      context.strokeRect(20, 60, 20, 20);
      // The upper half of an ellipse that is turned upright, and so its right half.
      const half = new Path2D();
      half.ellipse(0, 0, 20, 10, Math.PI / 2, 0, Math.PI, true);
      context.setTransform(2, 0, 0, 2, 150, 60);
      context.fill(half);
      context.beginPath();
      for (let step = 0; step <= 3000; step++) context.lineTo(step / 100, 40);
      context.stroke();
      return [
        ...[at(5, 5), at(17, 30), at(17, 70)],
        ...[at(152, 25), at(166, 60), at(174, 60), at(145, 60), at(205, 140)],
      ];
    });
    const [clear, red] = ['0,0,0,0', '255,0,0,255'];
    expect(seen).toEqual(['0,0,255,51', '0,0,0,51', clear, red, red, clear, clear, '0,0,0,255']);
  });

  test('a picture that is shown small is the mean of its pixels', async () => {
    const { run } = await pageOf({ engine });
    const pixel = await run(() => {
      const [large, small] = [0, 1].map(() => document.createElement('canvas').getContext('2d')!);
      const colors = ['rgb(200 0 40)', 'rgb(0 100 40)', 'rgb(255 255 0)', 'rgb(1 5 200)'];
      for (let at = 0; at < 300 * 150; at++) {
        const [x, y] = [at % 300, Math.floor(at / 300)];
        large!.fillStyle = colors[(x % 2) + (y % 2) * 2]!;
        large!.fillRect(x, y, 1, 1);
      }
      small!.drawImage(large!.canvas, 0, 0, 30, 15);
      return [...small!.getImageData(9, 9, 1, 1).data];
    });
    expect(pixel).toEqual([114, 90, 70, 255]);
  });

  test('no number breaks a canvas', async () => {
    const { run } = await pageOf({ engine });
    const pixel = await run(() => {
      const context: any = document.createElement('canvas').getContext('2d');
      const calls =
        'moveTo lineTo arc ellipse arcTo rect bezierCurveTo fillRect strokeRect clearRect scale rotate stroke fill fillText clip'.split(
          ' ',
        );
      for (const number of [NaN, Infinity, -1, 0, 1e-300, 1e9, 1e300]) {
        context.reset();
        Object.assign(context, {
          lineWidth: number,
          shadowBlur: number,
          shadowColor: 'red',
          font: `${number}px serif`,
        });
        context.setLineDash([number]);
        for (const name of calls) {
          try {
            context[name](number, 1, number, 2, number, 3, number);
          } catch (error: any) {
            if (error.name !== 'IndexSizeError') throw error;
          }
        }
        context.getImageData(0, 0, 1, 1);
      }
      context.reset();
      context.fillRect(0, 0, 1, 1);
      return [...context.getImageData(0, 0, 1, 1).data];
    });
    expect(pixel).toEqual([0, 0, 0, 255]);
  });

  test('a video shows its poster and says that it cannot play', async () => {
    const page = await pageOf({
      engine,
      files,
      html: '<video src=a.mp4 poster=one.png width=20></video>',
    });
    expect((await pictureOf(page)).at(10, 10)).toEqual([255, 0, 0]);
    expect(
      await page.run(
        `((video) => video.play().catch(({ name }) => [name, video.error.code, video.paused]))(document.querySelector('video'))`,
      ),
    ).toEqual(['NotSupportedError', 4, true]);
  });

  test('SVG elements are measured, and follow their attributes', async () => {
    const { run } = await pageOf({
      engine,
      html: '<svg width=200 height=200 viewBox="0 0 100 100"><g transform="translate(10)"><path d="M0 0h30v40"/></g></svg>',
    });
    const seen = await run(() => {
      const path = document.querySelector('path')!;
      const before = [
        path.getTotalLength(),
        path.getPointAtLength(40).y,
        path.getBBox().height,
        path.getBoundingClientRect().right,
      ];
      path.parentElement!.setAttribute('transform', 'scale(2)');
      return [
        ...before,
        new DOMPoint(40, 0).matrixTransform(path.getScreenCTM()!.inverse()).x,
        `${new DOMMatrix('translate(1px, 2px) scale(3)')}`,
      ];
    });
    expect(seen).toEqual([70, 10, 40, 80, 10, 'matrix(3, 0, 0, 3, 1, 2)']);
  });
});
