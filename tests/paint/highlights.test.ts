// The selection and custom highlights, by the colour of chosen pixels.
import { expect, test } from 'vitest';
import { pageOf, pictureOf } from '../support/command.ts';

const [RED, BLUE, LIME, WHITE] = [
  [255, 0, 0],
  [0, 0, 255],
  [0, 255, 0],
  [255, 255, 255],
];
const SHEET = `div { font: 20px/20px monospace; color: transparent; white-space: pre }
  ::selection { background: blue } ::highlight(a) { background: red } ::highlight(b) { color: lime }`;

test('selected line ends and empty lines are painted', async () => {
  const page = await pageOf({ html: '<div>ab\n\nc<br><br></div><div>de</div>', css: SHEET });
  await page.run(() => {
    const [first, last] = document.querySelectorAll('div');
    getSelection()!.setBaseAndExtent(first.firstChild!, 1, last.firstChild!, 2);
  });
  const picture = await pictureOf(page);
  const points = [
    [6, 10],
    [27, 10],
    [3, 30],
    [15, 50],
    [3, 70],
    [18, 90],
    [27, 90],
  ];
  expect(points.map(([x, y]) => picture.at(x, y))).toEqual([
    WHITE,
    BLUE,
    BLUE,
    BLUE,
    BLUE,
    BLUE,
    WHITE,
  ]);
});

test('custom highlights are painted, and follow their ranges', async () => {
  const page = await pageOf({ html: '<div>████</div>', css: SHEET });
  const colors = async () => {
    const picture = await pictureOf(page);
    return [6, 18, 30, 42].map((x) => picture.at(x, 10));
  };
  await page.run(() => {
    const text = document.querySelector('div')!.firstChild!;
    const [first, second, third] = [0, 2, 3].map((start) => {
      const range = new Range();
      range.setStart(text, start);
      range.setEnd(text, start + 1);
      return range;
    });
    CSS.highlights.set('a', new Highlight(first, second)).set('b', new Highlight(third));
  });
  expect(await colors()).toEqual([RED, WHITE, RED, LIME]);
  await page.run(() => {
    const [range] = CSS.highlights.get('a');
    range.setEnd(range.endContainer, 2);
    CSS.highlights.delete('b');
  });
  expect(await colors()).toEqual([RED, RED, RED, WHITE]);
});

test('a highlight inherits from its parent, and has a shadow and a colour for decorations', async () => {
  const css = `div { font: 40px/40px monospace; white-space: pre; color: transparent }
    .outer::selection { background: blue } .outer span::selection { color: red }
    .struck { text-decoration: line-through 20px red } .struck::selection { color: lime }
    .shadowed::selection { text-shadow: 100px 0 red }`;
  const html =
    '<div class="outer"><span>  </span></div><div class="struck">  </div><div class="shadowed">█</div>';
  const page = await pageOf({ html, css });
  await page.run(() => getSelection()!.selectAllChildren(document.body));
  const { at } = await pictureOf(page);
  expect([at(10, 20), at(10, 60), at(112, 100)]).toEqual([BLUE, LIME, RED]);
});

test('a selected picture is tinted, unless it cannot be selected', async () => {
  const page = await pageOf({
    html: '<p><canvas></canvas><canvas class="red"></canvas><canvas style="user-select: none"></canvas></p><canvas></canvas>',
    css: 'p { margin: 0 } canvas { float: left; width: 10px; height: 10px } .red::selection { background: red }',
  });
  await page.run(() => {
    for (const each of document.querySelectorAll('canvas'))
      each.getContext('2d')!.fillRect(0, 0, 300, 150);
    getSelection()!.selectAllChildren(document.querySelector('p')!);
  });
  const { at } = await pictureOf(page);
  expect([5, 15, 25, 35].map((x) => at(x, 5).join())).toEqual([
    '18,45,90',
    '153,0,0',
    '0,0,0',
    '0,0,0',
  ]);
});
