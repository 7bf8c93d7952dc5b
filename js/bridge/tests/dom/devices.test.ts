// Touch, input methods and the pop-ups of controls. A headless browser cannot be driven through
// these, so the expected values come from the standards.
import { expect, test } from 'vitest';
import { scene } from './scene.ts';

const LIST =
  '<main style="height:200px;overflow:auto"><p id=p style="margin:0;height:900px"></p></main>';

async function stroke(page: any, ...heights: number[]) {
  await page.act({ cmd: 'touch', phase: 'start', x: 50, y: heights[0] });
  for (const y of heights.slice(1)) await page.act({ cmd: 'touch', phase: 'move', x: 50, y });
  // The finger rests before it lifts, or the page would glide on.
  if (heights.length > 1) await page.act({ cmd: 'wait', ms: 150 });
  await page.act({ cmd: 'touch', phase: 'end', x: 50, y: heights.at(-1) });
}

test('a tap fires pointer and touch events, and then clicks', async () => {
  const page = await scene(LIST);
  await page.run(() =>
    watch(document, 'pointerdown touchstart pointerup touchend mousedown click', 'pointerType'),
  );
  await stroke(page, 100);
  expect(await page.log()).toEqual([
    'pointerdown p touch',
    'touchstart p undefined',
    'pointerup p touch',
    'touchend p undefined',
    'mousedown p undefined',
    'click p touch',
  ]);
});

test('a swipe scrolls, unless touch-action forbids it', async () => {
  const page = await scene(LIST);
  await page.run(() => watch(document, 'pointercancel pointerup click'));
  await stroke(page, 150, 120, 70);
  await page.run(() => void ($('p').style.touchAction = 'none'));
  await stroke(page, 150, 120, 70);
  expect(await page.log()).toEqual(['pointercancel p', 'pointerup p']);
  expect(await page.run(() => $('main').scrollTop)).toBe(80);
});

test('touch-action can allow a swipe in one direction', async () => {
  const page = await scene(LIST);
  await page.run(() => void ($('p').style.touchAction = 'pan-down'));
  await stroke(page, 150, 120, 70);
  await stroke(page, 70, 120, 150);
  expect(await page.run(() => $('main').scrollTop)).toBe(80);
});

test('the corner of any box that scrolls resizes it, as `resize` allows', async () => {
  const box = 'width:100px;height:100px;resize:horizontal';
  const page = await scene(`<main style="${box};overflow:auto">a</main><div style="${box}"></div>`);
  await page.drag({ x: 96, y: 96 }, { x: 146, y: 126 });
  await page.drag({ x: 96, y: 196 }, { x: 146, y: 226 });
  const sizes = () => [$('main').offsetWidth, $('main').offsetHeight, $('div').offsetWidth];
  expect(await page.run(sizes)).toEqual([150, 100, 100]);
});

test('a chord with Alt types nothing', async () => {
  const page = await scene('<input>');
  await page.click('input');
  await page.keys('a', 'Alt+s', 'Control+Alt+k', 'b');
  expect(await page.run(() => $('input').value)).toBe('ab');
});

test('an input method composes in place', async () => {
  const page = await scene('<input id=f value=a>');
  await page.click('input');
  await page.run(() => watch(document, 'compositionstart input compositionend', 'data'));
  await page.act({ cmd: 'compose', text: 'ni' });
  expect(await page.run(() => $('input').value)).toBe('ani');
  await page.act({ cmd: 'compose', text: '你', commit: true });
  expect(await page.run(() => $('input').value)).toBe('a你');
  expect(await page.log()).toEqual([
    'compositionstart f ',
    'input f ni',
    'input f 你',
    'compositionend f 你',
  ]);
});

test('emptying a composition cancels it, and typing goes on', async () => {
  const page = await scene('<input id=f value=a>');
  await page.click('input');
  await page.run(() => watch(document, 'compositionend', 'data'));
  await page.act({ cmd: 'compose', text: 'ni' });
  await page.act({ cmd: 'compose', text: '' });
  await page.keys('b');
  expect(await page.run(() => $('input').value)).toBe('ab');
  expect(await page.log()).toEqual(['compositionend f ']);
});

test('a drop-down opens above the page, takes a click and gives up on Escape', async () => {
  const page = await scene(
    '<div style="height:30px;overflow:hidden"><select id=s><option>a<option>b<option id=c>c</select></div>',
  );
  await page.run(() => watch(document, 'change'));
  await page.click('select');
  await page.click('#c');
  await page.keys('Space', 'ArrowUp', 'Escape');
  expect(await page.run(() => [$('select').value, $('select').matches(':open')])).toEqual([
    'c',
    false,
  ]);
  expect(await page.log()).toEqual(['change s']);
});

test('a colour is chosen from the palette or typed', async () => {
  const page = await scene('<input type=color>');
  await page.click('input');
  await page.keys('Control+a');
  await page.type('#0a0');
  expect(await page.run(() => $('input').value)).toBe('#00aa00');
  await page.click({ x: 185, y: 95 });
  expect(await page.run(() => $('input').value)).toBe('#ec4899');
});
