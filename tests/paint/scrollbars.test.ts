// Scrollbars that a page styles. The sizes are those that Chromium gives.
import { expect, test } from 'vitest';
import { pageOf, pictureOf } from '../support/command.ts';

const CSS = `::-webkit-scrollbar { width: 10px; height: 20px; background: lime }
  ::-webkit-scrollbar-thumb { background: blue }
  ::-webkit-scrollbar-thumb:horizontal { background: black }
  ::-webkit-scrollbar-thumb:hover { background: red }
  ::-webkit-scrollbar-corner { background: #ff0 }
  div { width: 100px; height: 100px; overflow: auto } p { margin: 0; height: 200px }`;

test('they take room when they are needed, unless a standard property is set', async () => {
  const styles = [
    ...[
      '',
      'height: 300px',
      'height: 300px; overflow: scroll',
      'overflow: hidden',
      'direction: rtl',
    ],
    ...[
      'height: 300px; scrollbar-gutter: stable both-edges',
      'scrollbar-width: none',
      'border: 5px solid',
    ],
  ];
  const html = styles.map((style) => `<div style="${style}"><p></p></div>`).join('');
  const { run } = await pageOf({ html, css: CSS, args: ['--size=800x600'] });
  const measure = () =>
    [...document.querySelectorAll('div')].map(
      (box) => `${box.offsetWidth} ${box.clientLeft} ${box.clientWidth}x${box.clientHeight}`,
    );
  expect(await run(measure)).toEqual([
    ...['100 0 90x100', '100 0 100x300', '100 0 90x280', '100 0 100x100', '100 10 90x100'],
    ...['100 10 80x300', '100 0 100x100', '110 5 90x100'],
  ]);
  expect(await run(() => [innerWidth, document.documentElement.clientWidth])).toEqual([800, 790]);
  const sizeWith = (style: string) => {
    const box = document.querySelector('div')!;
    box.querySelector('p')!.style.cssText = style;
    return `${box.clientWidth}x${box.clientHeight}`;
  };
  // The vertical bar leaves too little room, and so brings the other.
  expect(await run(sizeWith, 'width: 95px')).toBe('90x80');
  expect(await run(sizeWith, 'width: 95px; height: 90px')).toBe('100x100');
});

test('their parts are drawn, follow the mouse and can be dragged', async () => {
  const page = await pageOf({
    html: '<div><p style="width: 180px; height: 160px"></p></div>',
    css: CSS,
  });
  const colors = async () => {
    const { at } = await pictureOf(page);
    return [at(95, 20), at(95, 60), at(20, 90), at(70, 90), at(95, 90)].map(String);
  };
  expect(await colors()).toEqual(['0,0,255', '0,255,0', '0,0,0', '0,255,0', '255,255,0']);
  await page.send({ cmd: 'drag', from: { x: 95, y: 20 }, to: { x: 95, y: 60 } });
  expect(await page.run(() => document.querySelector('div')!.scrollTop)).toBe(80);
  expect((await colors()).slice(0, 3)).toEqual(['0,255,0', '255,0,0', '0,0,0']);
});
