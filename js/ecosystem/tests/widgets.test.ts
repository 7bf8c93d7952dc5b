// Libraries that draw and handle input by themselves: editors, charts, maps and terminals.
import { expect, test, vi } from 'vitest';
import { openApp } from './open-app.ts';

vi.setConfig({ testTimeout: 120_000 });

const open = (name: string) => openApp(`libraries/${name}.svelte`);

test('CodeMirror: typing, undoing, and drawing only the lines in view', async () => {
  const page = await open('CodeMirror');
  const line = () => page.run(() => view.state.doc.line(2).text);
  await page.click('.cm-line:nth-child(2)');
  await page.keys('End');
  await page.type(' f(');
  expect(await line()).toBe('let a1; f()');
  await page.keys(process.platform === 'darwin' ? 'Meta+z' : 'Control+z');
  expect(await line()).not.toContain('(');
  await page.wheel('.cm-scroller', 6000);
  await page.until(() => $('.cm-content').textContent.includes('a302;'));
  expect(await page.run(() => $('.cm-content').textContent.includes('a200;'))).toBe(false);
});

test('d3: a transition of a transform, and zooming by wheel and by drag', async () => {
  const page = await open('D3');
  const box = () =>
    page.run(() => ['x', 'y', 'width'].map((name) => $('rect').getBoundingClientRect()[name]));
  await page.run(() => slide());
  expect(await box()).toEqual([40, 10, 10]);
  await page.wheel('svg', -500);
  expect(await box()).toEqual([-20, -80, 20]);
  await page.drag('svg', { x: 150, y: 190 });
  expect(await box()).toEqual([30, 10, 20]);
});

test('Chart.js: draws bars, shows a tooltip and follows its container', async () => {
  const page = await open('ChartJs');
  const middle = () => [...chart.ctx.getImageData(160, 140, 1, 1).data];
  expect(await page.run(middle)).toEqual([0, 0, 255, 255]);
  await page.hover('canvas');
  await page.until(() => chart.tooltip.title?.[0] === 'b');
  await page.run(() => void ($('div').style.width = '500px'));
  await page.until(() => $('canvas').width === 500);
});

test('KaTeX: a fraction is stacked, in its own font', async () => {
  const page = await open('Katex');
  await page.until(() => [...document.fonts].some(({ status }) => status === 'loaded'));
  const found = await page.run(async () => {
    await document.fonts.ready;
    const boxes = [...document.querySelectorAll('.mathnormal, .frac-line')];
    const [under, bar, over] = boxes.map((each) => each.getBoundingClientRect());
    return [over.bottom <= bar.top, bar.top < under.top + under.height / 2, Math.round(over.width)];
  });
  expect(found).toEqual([true, true, 10]);
});

test('marked and DOMPurify: what could run is taken out', async () => {
  const page = await open('Purified');
  expect(await page.run(() => $('p').innerHTML)).toBe(
    '<strong>bold</strong> <a>link</a> <img alt="x">',
  );
});

test('Leaflet: a popup stays open while the map is dragged and zoomed', async () => {
  const page = await open('Leaflet');
  await page.click('.pin');
  await page.drag({ x: 100, y: 300 }, { x: 164, y: 300 });
  expect(await page.run(() => map.getCenter().lng)).toBeCloseTo(-5.625);
  await page.click('.leaflet-control-zoom-in');
  await page.until(() => map.getZoom() === 5);
  expect(await page.run(() => map.hasLayer(map._popup))).toBe(true);
});

test('xterm.js: echoes keys, and scrolls back by the wheel', async () => {
  const page = await open('Xterm');
  await page.click('.xterm-screen');
  await page.type('ls');
  await page.until(() => $('.xterm-rows').lastChild.textContent.trim() === 'LS');
  await page.wheel('.xterm-screen', -120);
  await page.until(() => terminal.buffer.active.viewportY === 23);
});

test('Svelte Flow: a drag between handles makes an edge', async () => {
  const page = await open('Flow');
  await page.until(() => $('.svelte-flow__edge'));
  await page.drag('[data-id=a] .source', '[data-id=c] .target');
  await page.until(() => $('output').textContent === 'ab,ac');
});
