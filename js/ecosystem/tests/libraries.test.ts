import { expect, test, vi } from 'vitest';
import { openApp } from './open-app.ts';

vi.setConfig({ testTimeout: 120_000 });

const open = (name: string) => openApp(`libraries/${name}.svelte`);

test('Tailwind: variants, container queries and grids', async () => {
  const page = await open('Tailwind');
  const box = () =>
    page.run(() =>
      ['offsetLeft', 'offsetTop', 'offsetWidth', 'offsetHeight'].map((name) => $('p')[name]).join(),
    );
  expect(await box()).toMatchInlineSnapshot(`"140,24,104,16"`);
  await page.click('input');
  expect(await box()).toMatchInlineSnapshot(`"145,40,199,32"`);
});

test('bits-ui: a dialog, a menu, a select and a date field', async () => {
  const page = await open('Bits');
  await page.click('#open');
  await page.until(() => document.activeElement.id === 'name');
  await page.keys('Tab', 'Tab');
  expect(await page.run(() => document.activeElement.id)).toBe('name');
  await page.keys('Escape');
  await page.until(
    () => document.activeElement.id === 'open' && !document.body.style.pointerEvents,
  );
  await page.keys('Tab', 'Enter');
  await page.until(() => document.activeElement.textContent === 'Copy');
  await page.keys('ArrowDown', 'Enter');
  await page.until(() => !$('[role=menu]') && !document.body.style.pointerEvents);
  await page.click('#select');
  await page.click('[data-value=pear]');
  await page.click('[data-segment=day]');
  await page.keys('ArrowUp');
  await page.until(() => $('output').textContent === 'Move pear 2024-02-29');
});

test('floating-ui: shifts into view, and flips on scrolling', async () => {
  const page = await open('Floating');
  await page.until(() => $('aside').style.translate === '0px 56px');
  await page.wheel('main', 80);
  await page.until(
    () => $('aside').title === 'bottom' && $('aside').style.translate === '0px 124px',
  );
});

test('Lucide and Phosphor: icons have their shapes', async () => {
  const page = await open('Icons');
  const widths = () =>
    [...document.querySelectorAll('svg, path')].map((each) =>
      Math.round(each.getBoundingClientRect().width),
    );
  expect(await page.run(widths)).toMatchInlineSnapshot(`
    [
      48,
      32,
      64,
      56,
    ]
  `);
});

test('mode-watcher: switches and stores the theme', async () => {
  const page = await open('Mode');
  await page.click('button');
  await page.until(() => $('html').className === 'dark');
  expect(
    await page.run(() => [
      getComputedStyle($('button')).colorScheme,
      localStorage['mode-watcher-mode'],
    ]),
  ).toEqual(['dark', 'dark']);
});

test('svelte-sonner: a toast slides in and is closed', async () => {
  const page = await open('Sonner');
  await page.click('#save');
  await page.until(
    () =>
      Math.round($('[data-sonner-toast]')?.getBoundingClientRect().bottom) === 576 &&
      !document.getAnimations().length,
  );
  await page.click('[data-close-button]');
  await page.until(() => !$('[data-sonner-toast]'));
});

test('paneforge: the mouse and keys resize panes', async () => {
  const page = await open('Panes');
  await page.drag('#grip', { x: 400, y: 50 });
  expect(await page.run(() => $('#left').offsetWidth)).toBe(280);
  await page.run(() => $('#grip').focus());
  await page.keys('ArrowLeft');
  expect(await page.run(() => $('#left').offsetWidth)).toBe(240);
});

test('TanStack Virtual: only the visible rows exist', async () => {
  const page = await open('Virtual');
  await page.wheel('main', 500);
  await page.until(() => $('main').textContent.trim() === '20,21,22,23,');
});

test('layerchart: draws bars and shows a tooltip', async () => {
  const page = await open('Chart');
  await page.until(() => $('.lc-bar'));
  const heights = () =>
    [...document.querySelectorAll('.lc-bar')].map((bar) =>
      Math.round(bar.getBoundingClientRect().height),
    );
  expect(await page.run(heights)).toMatchInlineSnapshot(`
    [
      54,
      216,
      108,
    ]
  `);
  await page.hover({ x: 210, y: 150 });
  await page.until(() => /Q2.*40/s.test($('.lc-tooltip-root')?.textContent));
});

test('svelte-dnd-action: the mouse and keys reorder a list', async () => {
  const page = await open('Sortable');
  // The library looks at the pointer on a timer, so the drag has to linger.
  await page.run(async () => {
    const send = (type, clientY) =>
      ($('#a') ?? window).dispatchEvent(
        new MouseEvent(type, { bubbles: true, clientX: 50, clientY }),
      );
    send('mousedown', 25);
    for (const y of [40, 125, 126]) {
      send('mousemove', y);
      await new Promise((resolve) => setTimeout(resolve, 300));
    }
    send('mouseup', 126);
  });
  await page.until(() => $('section').textContent === 'bca' && !$('#dnd-action-dragged-el'));
  await page.run(() => $('#b').focus());
  await page.keys('Space', 'ArrowDown', 'Escape');
  await page.until(() => $('section').textContent === 'cba');
});

test('svelte-reparent: a moved field keeps its text', async () => {
  const page = await open('Reparent');
  await page.click('#left button');
  await page.click('input');
  await page.type('kept');
  await page.click('#right button');
  expect(await page.run(() => $('#right input').value)).toBe('kept');
});

test('svelte-preprocess-cssmodules: a bound value restyles', async () => {
  const page = await open('CssModules');
  await page.click('button');
  expect(await page.run(() => $('button').offsetWidth)).toBe(90);
});

test('Sass: nested rules apply', async () => {
  const page = await open('Sass');
  expect(await page.run(() => $('p').offsetWidth)).toBe(96);
});

test('markdown-it and highlight.js: code is coloured', async () => {
  const page = await open('Markdown');
  const shown = () => [$('article').innerText, getComputedStyle($('.hljs-keyword')).color];
  expect(await page.run(shown)).toMatchInlineSnapshot(`
    [
      "Title
    one
    two
    const a = 1 < 2;
    ",
      "rgb(215, 58, 73)",
    ]
  `);
});

test('react-dom: controlled inputs render', async () => {
  const page = await open('React');
  await page.until(() => $('#name'));
  await page.click('#name');
  await page.type('a b');
  await page.click('#loud');
  expect(
    await page.run(() => [$('#name').value, $('output').textContent, $('output').offsetWidth]),
  ).toEqual(['ab', 'AB', 20]);
});

test('Dexie: a live query follows the transactions that commit', async () => {
  const page = await open('Dexie');
  await page.until(() => $('p').textContent === 'Maps');
  await page.click('#twice');
  await page.until(() => $('#twice').textContent === 'ConstraintError');
  await page.click('#add');
  await page.until(() => $('p').textContent !== 'Maps');
  expect(await page.run(() => $('p').textContent)).toBe('Boats,Maps,Trains');
});
