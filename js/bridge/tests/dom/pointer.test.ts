import { expect, test } from 'vitest';
import { scene } from './scene.ts';

const BOXES =
  '<style>div { width: 100px; height: 100px }</style><main id=main><div id=a></div><div id=b></div></main>';

test('a double click fires its events in order', async () => {
  const page = await scene(BOXES);
  await page.run(() =>
    watch(
      $('main'),
      'pointerdown mousedown pointerup mouseup click dblclick',
      'detail',
      'buttons',
      'offsetY',
    ),
  );
  await page.click('#b', 2);
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "pointerdown b 0 1 50",
      "mousedown b 1 1 50",
      "pointerup b 0 0 50",
      "mouseup b 1 0 50",
      "click b 1 0 50",
      "pointerdown b 0 1 50",
      "mousedown b 2 1 50",
      "pointerup b 0 0 50",
      "mouseup b 2 0 50",
      "click b 2 0 50",
      "dblclick b 2 0 50",
    ]
  `);
});

test('the right button opens a context menu', async () => {
  const page = await scene(BOXES);
  await page.run(() => {
    watch($('main'), 'mousedown contextmenu click', 'button');
    oncontextmenu = () => false;
  });
  await page.click('#a', 1, 'right');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "mousedown a 2",
      "contextmenu a 2",
    ]
  `);
});

test('moving fires out, leave, over and enter', async () => {
  const page = await scene(BOXES);
  await page.hover('#a');
  await page.run(() =>
    watch(
      $('main'),
      'pointerover pointerout pointerenter pointerleave mouseover mouseleave',
      'relatedTarget',
    ),
  );
  await page.hover('#b');
  await page.hover({ x: 300, y: 300 });
  expect((await page.log()).map((line: string) => line.replace(/BODY|HTML/, 'page')))
    .toMatchInlineSnapshot(`
    [
      "pointerout a b",
      "pointerleave a b",
      "pointerover b a",
      "pointerenter b a",
      "mouseleave a b",
      "mouseover b a",
      "pointerout b page",
      "pointerleave b page",
      "pointerleave main page",
      "mouseleave b page",
      "mouseleave main page",
    ]
  `);
});

test('hover follows a page that changes under a resting mouse', async () => {
  const page = await scene(BOXES);
  await page.hover('#a');
  await page.run(() => ($('#a').remove(), settle()));
  await page.until(() => $('#b').matches(':hover'));
});

test('a capture keeps the events, and gets the click', async () => {
  const page = await scene(BOXES);
  await page.run(() => {
    $('#a').onpointerdown = ({ pointerId }) => $('#a').setPointerCapture(pointerId);
    watch($('main'), 'gotpointercapture lostpointercapture pointerup click');
  });
  await page.drag('#a', '#b');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "gotpointercapture a",
      "pointerup a",
      "lostpointercapture a",
      "click a",
    ]
  `);
});

test('what is inert or disabled gets no click', async () => {
  const page = await scene(
    '<main id=main><p inert>inert</p><button disabled><b>off</b></button></main>',
  );
  await page.run(() => watch(document, 'click'));
  await page.click('p');
  await page.click('button');
  expect((await page.log()).filter((line: string) => !line.endsWith(' B'))).toMatchInlineSnapshot(`
    [
      "click main",
    ]
  `);
});

test('the wheel chains outward, unless it is prevented', async () => {
  const page = await scene(
    '<main style="height:200px;overflow:auto"><div style="height:100px;overflow:auto">a</div><p style="height:900px"></p></main>',
  );
  await page.wheel('div', 30);
  await page.run(() => $('main').addEventListener('wheel', (event) => event.preventDefault()));
  await page.wheel('main', 30);
  expect(await page.run(() => $('main').scrollTop)).toBe(30);
});

test('drag and drop carries data to a target that accepts it', async () => {
  const page = await scene(BOXES);
  await page.run(() => {
    $('#a').draggable = true;
    $('#a').ondragstart = ({ dataTransfer }) => dataTransfer.setData('text', 'cargo');
    $('#b').ondragover = $('#b').ondragenter = () => false;
    $('#b').ondrop = (event) => (
      event.preventDefault(),
      log.push(event.dataTransfer.getData('text/plain'))
    );
    watch($('main'), 'dragstart pointercancel drop dragend click');
  });
  await page.drag('#a', '#b');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "dragstart a",
      "pointercancel a",
      "drop b",
      "cargo",
      "dragend a",
    ]
  `);
});

test('an event can be copied by for…in, and has the legacy measures', async () => {
  const page = await scene(`<section style="position: relative; left: 30px">${BOXES}</section>`);
  await page.run(() => {
    onwheel = (event) => {
      const copy: any = {};
      for (const name in event) copy[name] = event[name];
      const names = 'type pageX layerX layerY wheelDelta wheelDeltaX wheelDeltaY'.split(' ');
      log.push(copy.target.id, typeof copy.preventDefault, ...names.map((name) => copy[name]));
    };
  });
  await page.wheel('#b', 120);
  expect(await page.log()).toEqual(['b', 'function', 'wheel', 80, 50, 150, -120, 0, -120]);
});
