// Every kind of argument and reply crosses between script and Rust alike on every host.
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const html = `<div id="box"></div><p id="hidden" hidden></p>
  <div id="narrow"><span id="lines">${'a '.repeat(100)}</span></div>`;
const css = `body { margin: 0 }
  #box { width: 100.5px; height: 40px; margin-left: -0.25px }
  #narrow { width: 0; line-height: 20px }`;

describe.each([...ENGINES, 'sandbox'])('on %s', async (engine) => {
  const page = await openPage({ html, css, engine });
  afterAll(() => page.close());

  test('numbers keep their fractions, and no box is no rectangle', async () => {
    const measured = await page.run(() =>
      ['box', 'hidden'].map((id) => {
        const { x, y, width, height } = document.getElementById(id)!.getBoundingClientRect();
        return [x, y, width, height];
      }),
    );
    expect(measured).toEqual([
      [-0.25, 0, 100.5, 40],
      [0, 0, 0, 0],
    ]);
  });

  test('a long list of numbers arrives whole, and outlasts the next call', async () => {
    const steps = await page.run(() => {
      const rects = [...document.getElementById('lines')!.getClientRects()];
      document.body.getBoundingClientRect();
      return rects.map((rect) => rect.y - rects[0]!.y);
    });
    expect(steps).toEqual(Array.from({ length: 100 }, (_, line) => line * 20));
  });

  test('bytes cross both ways', async () => {
    const pixels = await page.run(() => {
      const context = document.createElement('canvas').getContext('2d')!;
      context.putImageData(new ImageData(new Uint8ClampedArray([1, 2, 3, 255]), 1), 0, 0);
      return [...context.getImageData(0, 0, 2, 1).data];
    });
    expect(pixels).toEqual([1, 2, 3, 255, 0, 0, 0, 0]);
  });

  test('text that looks like an error is text, and a failure is an error of its kind', async () => {
    const outcome = await page.run(() => {
      const holder = document.createElement('div');
      holder.innerHTML = '!{"code":"fault"}\ud800';
      try {
        document.createElement('canvas').getContext('2d')!.getImageData(0, 0, 1e5, 1e5);
      } catch (error) {
        return [holder.textContent, error instanceof RangeError, (error as Error).message];
      }
    });
    expect(outcome).toEqual([
      '!{"code":"fault"}\ufffd',
      true,
      '100000x100000 pixels are too many to read',
    ]);
  });
});
