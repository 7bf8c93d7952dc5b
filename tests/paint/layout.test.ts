// What layout decides and only a picture shows. Each case is drawn beside one that must look the same.
import { expect, test } from 'vitest';
import { pageOf, pictureOf } from '../support/command.ts';

const SIDE = 100;
const box = (style: string, inside = '') => `<div style="${style}">${inside}</div>`;
const green = (x: number, y: number, width: number, height: number) =>
  box(
    `position: absolute; inset: ${y}px ${x}px; width: ${width}px; height: ${height}px; background: green`,
  );
const LARGE = box('width: 90px; height: 90px; margin: -20px; background: green');

const ALIKE: Record<string, [string, string]> = {
  'text in several elements': ['<span>1</span><span>1</span>', '11'],
  'a block sliced by columns, with a rule behind it': [
    box(
      'columns: 2; gap: 20px; column-rule: 20px solid red',
      box('width: 60px; height: 60px; background: green'),
    ),
    green(0, 0, 100, 30),
  ],
  'an absolute box in the last part of its container': [
    box(
      'columns: 2; gap: 0',
      box(
        'position: relative; height: 60px',
        box('position: absolute; bottom: 0; left: 0; width: 9px; height: 9px; background: green'),
      ),
    ),
    green(50, 21, 9, 9),
  ],
  'a clip margin around the content box': [
    box(
      'width: 20px; height: 20px; padding: 15px; overflow: clip; overflow-clip-margin: content-box 5px',
      LARGE,
    ),
    green(10, 10, 30, 30),
  ],
  'a clip margin under containment': [
    box('width: 20px; height: 20px; contain: paint; overflow-clip-margin: 5px', LARGE),
    green(0, 0, 25, 25),
  ],
  'an svg that clips along one axis': [
    '<svg width="20" height="20" style="display: block; overflow: clip visible"><rect width="50" height="50" fill="green"/></svg>',
    green(0, 0, 20, 50),
  ],
  'the background of a first line behind an inline box': [
    '<div class="first"><span>a</span><br>b</div>',
    '<span style="background: green">a</span><br>b',
  ],
  'a quote as the first letter': [
    '<div class="letter"><q>a</q></div>',
    '<span style="color: green">“</span>a”',
  ],
  'a marker under the text that overlaps it': [
    box(
      'display: list-item; list-style: "x"; margin-left: 50px; text-indent: -50px; color: red',
      box(
        'display: inline-block; width: 60px; height: 30px; background: green; vertical-align: top',
      ),
    ),
    green(0, 0, 60, 30),
  ],
};

test('pairs look alike', async () => {
  const css = `body > div { position: relative; float: left; width: ${SIDE}px; height: ${SIDE}px; overflow: clip; font-kerning: none }
    body { width: ${2 * SIDE}px } .first::first-line { background: green } .letter::first-letter { color: green }`;
  const html = Object.values(ALIKE).flatMap((pair) => pair.map((each) => `<div>${each}</div>`));
  const size = `--size=${2 * SIDE}x${(html.length / 2) * SIDE}`;
  const { at } = await pictureOf(await pageOf({ html: html.join(''), css, args: [size] }));
  const cell = (column: number, row: number) =>
    Array.from({ length: SIDE * SIDE }, (_, index) =>
      at(column * SIDE + (index % SIDE), row * SIDE + Math.floor(index / SIDE)).join(),
    );
  Object.keys(ALIKE).forEach((name, row) => {
    const [made, written] = [cell(0, row), cell(1, row)];
    expect(new Set(written).size, name).toBeGreaterThan(1);
    expect(made.filter((pixel, index) => pixel !== written[index]).length, name).toBe(0);
  });
});

test('marks, initial letters, combined text and control characters are drawn where they belong', async () => {
  const html = [
    '<div style="font-size: 40px; line-height: 80px; color: transparent; text-emphasis: circle black">H H</div>',
    '<div class="initial">H<span style="color: transparent">i</span></div>',
    '<div style="writing-mode: vertical-rl; line-height: 1; font-size: 30px; text-combine-upright: all">HHHH</div>',
    '<div class="control"></div>',
  ];
  const css = `body > div { height: ${SIDE}px } .initial::first-letter { initial-letter: 3 } .control::before { content: '\\1' }`;
  const { at } = await pictureOf(
    await pageOf({ html: html.join(''), css, args: ['--size=200x400'] }),
  );
  const inkOf = (row: number) => {
    const dark = Array.from({ length: 200 * SIDE }, (_, index) => [
      index % 200,
      Math.floor(index / 200),
    ]).filter(([x, y]) => at(x, row * SIDE + y)[0] < 128);
    const [xs, ys] = [dark.map(([x]) => x), dark.map(([, y]) => y)];
    return {
      columns: new Set(xs),
      right: Math.max(...xs) + 1,
      top: Math.min(...ys),
      bottom: Math.max(...ys) + 1,
    };
  };
  const [marks, letter, combined, control] = [0, 1, 2, 3].map(inkOf);
  // One mark over each letter, and none over the space.
  expect([...marks.columns].filter((x) => !marks.columns.has(x - 1)).length).toBe(2);
  expect(marks.bottom).toBeLessThan(24);
  // From the capitals of the first line to the baseline of the third.
  expect([letter.top, letter.bottom]).toEqual([4, 56]);
  expect(combined.right).toBeGreaterThan(26);
  expect(Math.max(combined.right, combined.bottom)).toBeLessThanOrEqual(30);
  expect(control.columns.size).toBeGreaterThan(0);
});

test('sticky boxes inside one another move no further than the outermost', async () => {
  const { run } = await pageOf({
    html: '<main><nav><div style="height: 300px"><div style="height: 200px"><div id="inner"></div></div></div></nav></main>',
    css: 'main { height: 100px; overflow: auto } nav { height: 600px } div { position: sticky; top: 10px }',
  });
  const top = () => {
    document.querySelector('main')!.scrollTop = 50;
    return document.getElementById('inner')!.getBoundingClientRect().top;
  };
  expect(await run(top)).toBe(10);
  // The parts of a table stop together at its end.
  await run(() => {
    document.querySelector('nav')!.innerHTML =
      '<table style="border-spacing: 0"><thead><tr><th id="inner" style="height: 18px"><tbody style="height: 20px"><tr><td></table>';
    for (const each of document.querySelectorAll<HTMLElement>('thead, thead *'))
      each.style.cssText += 'position: sticky; top: 0';
  });
  expect(await run(top)).toBe(-30);
});
