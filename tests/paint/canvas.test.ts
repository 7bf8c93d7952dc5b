// A canvas that changes in place, and one that a worker draws.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, pngOf } from '../support/command.ts';

const [RED, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 0, 255],
  [255, 255, 255],
];
const css = 'body { margin: 0 } canvas { display: block }';

test('a stroke on a large canvas redraws only the tile that it touches', async () => {
  const page = await pageOf({
    css,
    html: '<canvas width=3000 height=3000 style="width: 1999px"></canvas>',
  });
  const fill = async (color: string, ...box: number[]) => {
    await page.run(
      `{ const c = document.querySelector('canvas').getContext('2d'); c.fillStyle = '${color}'; c.fillRect(${box}) }`,
    );
    return (await page.send({ cmd: 'perf', draw: true })).pixels_redrawn;
  };
  await fill('blue', 0, 0, 3000, 3000);
  expect(await fill('red', 300, 300, 30, 30)).toBeLessThan(180 * 180);
  const { at } = await pictureOf(page);
  expect(at(210, 210)).toEqual(RED);
  // No seam shows where tiles meet.
  expect(
    new Set(
      Array.from({ length: 500 }, (_, step) =>
        at(step, step > 190 && step < 230 ? 0 : step).join(),
      ),
    ),
  ).toEqual(new Set([BLUE.join()]));
});

test('what is drawn directly matches what the general renderer draws', async () => {
  const { run } = await pageOf({});
  const differences = await run(() => {
    const sprite = new OffscreenCanvas(8, 8).getContext('2d')!;
    sprite.fillStyle = 'orange';
    sprite.fillRect(0, 0, 8, 8);
    sprite.clearRect(2, 2, 3, 3);
    const scenes: Record<string, (c: OffscreenCanvasRenderingContext2D) => void> = {
      rectangles: (c) => (c.fillRect(3.3, 4.6, 20.5, 0.5), c.fillRect(9.5, 9.25, 30, 30)),
      sprites: (c) => (
        c.drawImage(sprite.canvas, -2, 3),
        c.drawImage(sprite.canvas, 20, 20, 24, 16)
      ),
      clip: (c) => (c.rect(5.5, 6.25, 20, 20), c.clip(), c.fillRect(0, 0, 60, 60)),
      text: (c) => ((c.font = '20px Inter'), c.fillText('Hg', 5.3, 30)),
      glow: (c) => ((c.shadowColor = 'red'), (c.shadowBlur = 8), c.fillRect(20, 20, 15, 15)),
      shadow: (c) => (
        Object.assign(c, { shadowColor: 'red', shadowBlur: 6, shadowOffsetX: 70 }),
        c.arc(-40, 30, 9, 0, 7),
        c.fill()
      ),
    };
    return Object.entries(scenes).flatMap(([name, draw]) => {
      // A filter that changes nothing takes a drawing the general way.
      const [direct, general] = ['none', 'opacity(1)'].map((filter) => {
        const context = Object.assign(new OffscreenCanvas(60, 60).getContext('2d')!, {
          fillStyle: 'white',
        });
        context.fillRect(0, 0, 60, 60);
        draw(Object.assign(context, { fillStyle: 'navy', filter }));
        return context.getImageData(0, 0, 60, 60).data;
      });
      const most = direct!.reduce(
        (most, level, at) => Math.max(most, Math.abs(level - general![at]!)),
        0,
      );
      return most > 12 || direct!.every((level) => level === 255) ? `${name} ${most}` : [];
    });
  });
  expect(differences).toEqual([]);
});

describe.for(ENGINES)('on %s', (engine) => {
  test('drawings keep their order across canvases, and blending keeps to the clip', async () => {
    const { run } = await pageOf({ engine });
    const seen = await run(() => {
      const [source, target] = [0, 1].map(() => new OffscreenCanvas(4, 1).getContext('2d')!);
      const row = () => [0, 1, 2, 3].map((x) => target!.getImageData(x, 0, 1, 1).data.join());
      for (const [x, color] of ['red', 'blue'].entries()) {
        source!.fillStyle = color;
        source!.fillRect(0, 0, 1, 1);
        target!.drawImage(source!.canvas, x, 0);
      }
      source!.canvas.width = 4;
      target!.drawImage(target!.canvas, 2, 0);
      const copied = row();
      target!.rect(1, 0, 2, 1);
      target!.clip();
      Object.assign(target!, { globalCompositeOperation: 'source-in', fillStyle: 'lime' });
      target!.fillRect(2, 0, 1, 1);
      return [copied, row()];
    });
    const [red, blue] = ['255,0,0,255', '0,0,255,255'];
    expect(seen).toEqual([
      [red, blue, red, blue],
      [red, '0,0,0,0', '0,255,0,255', blue],
    ]);
  });

  test('a worker draws for a placeholder, and sends bitmaps', async () => {
    const worker = `onmessage = async ({ data: { canvas, file } }) => {
      const context = Object.assign(canvas, { width: 30 }).getContext('2d');
      context.drawImage(await createImageBitmap(file), 0, 0, 10, 10);
      await new Promise(requestAnimationFrame);
      context.fillStyle = 'blue';
      context.fill(new Path2D('M20 0h10v10H20z'));
      const own = new OffscreenCanvas(20, 20);
      own.getContext('2d').fillText('Hi', 0, 10);
      own.getContext('2d').drawImage(canvas, -20, 10);
      const bitmap = own.transferToImageBitmap();
      await new Promise(requestAnimationFrame);
      postMessage({ bitmap }, [bitmap]);
      postMessage(bitmap.width);
    }`;
    const files = { 'worker.js': worker, 'red.png': pngOf(RED) };
    const page = await pageOf({
      engine,
      css,
      files,
      html: '<canvas height=10></canvas><canvas width=20 height=20></canvas>',
    });
    const seen = await page.run(async () => {
      const [first, second] = document.querySelectorAll('canvas');
      const [canvas, worker] = [first!.transferControlToOffscreen(), new Worker('worker.js')];
      const next = () =>
        new Promise<any>((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
      const refusal = (act: () => unknown) => {
        try {
          act();
        } catch (error) {
          return (error as Error).name;
        }
      };
      const copying = refusal(() => structuredClone(canvas));
      worker.postMessage({ canvas, file: await (await fetch('red.png')).blob() }, [canvas]);
      const { bitmap } = await next();
      const widthLeft = await next();
      second!.getContext('bitmaprenderer')!.transferFromImageBitmap(structuredClone(bitmap));
      const letters =
        second!.toDataURL() !==
        Object.assign(document.createElement('canvas'), { width: 20, height: 20 }).toDataURL();
      return [
        copying,
        refusal(() => first!.getContext('2d')),
        refusal(() => canvas.getContext('2d')),
        bitmap.width,
        widthLeft,
        letters,
      ];
    });
    expect(seen).toEqual(['DataCloneError', 'InvalidStateError', 'InvalidStateError', 20, 0, true]);
    await expect.poll(() => page.run(`document.querySelector('canvas').width`)).toBe(30);
    const { at } = await pictureOf(page);
    expect([at(5, 5), at(15, 5), at(25, 5), at(5, 25)]).toEqual([RED, WHITE, BLUE, BLUE]);
  });

  test('a canvas that is too large loses its context until it is made smaller', async () => {
    const { run } = await pageOf({ engine });
    const seen = await run(async () => {
      const canvas = Object.assign(document.createElement('canvas'), {
        width: 30_000,
        height: 30_000,
      });
      const context = canvas.getContext('2d')!;
      const state = async (type: string) => {
        await new Promise((resolve) => Object.assign(canvas, { [`on${type}`]: resolve }));
        context.fillRect(0, 0, 1e5, 1e5);
        return [context.isContextLost(), context.getImageData(29_999, 0, 1, 1).data[3]];
      };
      const lost = await state('contextlost');
      canvas.height = 2;
      return [lost, await state('contextrestored')];
    });
    expect(seen).toEqual([
      [true, 0],
      [false, 255],
    ]);
  });
});
