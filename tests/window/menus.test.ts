// Menus and tooltips in a real window, with a real mouse and keyboard.
import { existsSync, writeFileSync } from 'node:fs';
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES, scratch } from '../support/command.ts';
import { NATIVE } from '../support/native.ts';
import { eventually, openWindow, startDesktop } from '../support/windows.ts';

const BAR = 27;
const RED = [255, 0, 0];
const SCRIPT = `${NATIVE}
  await menu.setApplication([
    { label: '&File', submenu: [
      { label: '&New', accelerator: 'Ctrl+N', click: say('new') },
      { label: 'Print', enabled: false, click: say('print') },
      { label: '&Recent', submenu: [{ label: 'One', click: say('one') }, { label: 'Two', click: say('two') }] },
    ] },
    { label: '&View', submenu: Array.from({ length: 60 }, (_, n) => ({ label: 'Row ' + n, click: say(n) })) },
  ]);
  onmousedown = ({ clientX, clientY }) => log.push([clientX, clientY]);
  onkeydown = ({ key }) => /^(Alt|Control)$/.test(key) || log.push(key);`;

async function open(context: TestContext, engine: string, script = SCRIPT, html = '') {
  const desktop = await startDesktop(context);
  const page = await openWindow(desktop.env, {
    engine,
    script,
    html,
    css: 'html { background: red }',
  });
  const window = await desktop.find();
  await window.activate();
  /** The boxes of the windows that the window manager leaves alone. */
  async function popups() {
    const lines = (await desktop.tool('xwininfo', '-root', '-children')).matchAll(
      /no name\): \("node".* (\d+)x(\d+)\S+ +\+(\d+)\+(\d+)/g,
    );
    return [...lines]
      .map((line) => line.slice(1).map(Number))
      .map(([width, height, x, y]) => ({ width, height, x, y }))
      .reverse();
  }
  async function hears(...expected: unknown[]) {
    await eventually(() => page.run('log')).toEqual(expected);
    await page.run('log = []');
  }
  const shows = (count: number) => eventually(popups).toHaveLength(count);
  return { ...desktop, page, window, popups, hears, shows };
}

describe.for(ENGINES)('on %s', (engine) => {
  test('the bar takes room from the page, and the mouse chooses from it', async (context) => {
    const { page, window, pixel, xdotool, hears, shows } = await open(context, engine);
    await eventually(() => page.run('innerHeight')).toBe(300 - BAR);
    const { x, y } = await window.box();
    await eventually(() => [pixel(x + 300, y + 5), pixel(x + 300, y + BAR)]).toEqual([
      [244, 244, 244],
      RED,
    ]);
    await window.click(200, 100);
    await hears([200, 100 - BAR]);

    await window.click(15, 12);
    await shows(1);
    await window.click(60, 70);
    await window.pointAt(60, 96);
    await shows(2);
    await window.click(220, 122);
    await hears('two');
    await shows(0);

    await window.pointAt(15, 12);
    await xdotool('mousedown', 1);
    await shows(1);
    await window.pointAt(60, 44);
    await xdotool('mouseup', 1);
    await hears('new');

    await window.click(15, 12);
    await shows(1);
    await window.click(380, 250);
    await shows(0);
    await page.run('menu.setApplication(null)');
    await eventually(() => page.run('[innerHeight, log]')).toEqual([300, []]);
  });

  test('keys choose from it, and a long menu leaves the window and scrolls', async (context) => {
    const { page, window, popups, xdotool, hears, shows } = await open(context, engine);
    await eventually(() => page.run('innerHeight')).toBe(300 - BAR);
    await page.run(`onkeyup = ({ key }) => /^(Alt|Control|n)$/.test(key) || log.push('up ' + key)`);
    await xdotool('key', 'F10', 'Down', 'Right', 'Down', 'Return', 'alt+f', 'n', 'alt+f', 'Escape');
    await hears('two', 'new');
    await xdotool('key', 'ctrl+n');
    await hears('n', 'new');
    await xdotool('key', 'F10', 'Left');
    await shows(1);
    const [[popup], box] = [await popups(), await window.box()];
    expect(popup.y + popup.height).toBeGreaterThan(box.y + box.height);
    expect(popup.y + popup.height).toBeLessThanOrEqual(900);
    await xdotool('key', 'End', 'Return');
    await hears(59);
  });

  test('a choice made while script is busy is heard, though it then sets the menu again', async (context) => {
    const { page, xdotool, hears, shows } = await open(context, engine);
    const dir = scratch();
    const busy = page.run(`fs.writeText('${dir}/busy', '');
      while (!fs.exists('${dir}/chosen'));
      menu.setApplication([{ label: 'File', submenu: [{ label: 'Open' }, { label: 'New', click: say('again') }] }])`);
    await eventually(() => existsSync(`${dir}/busy`)).toBe(true);
    await xdotool('key', 'F10');
    await shows(1);
    await xdotool('key', 'Return');
    await shows(0);
    writeFileSync(`${dir}/chosen`, '');
    await busy;
    await hears('again');
  });

  test('the menu of a field pastes, and the page sees the button come up', async (context) => {
    const script = `${NATIVE} onpointerup = ({ buttons }) => log.push(buttons); await navigator.clipboard.writeText('pasted')`;
    const { page, window, xdotool, hears, shows } = await open(
      context,
      engine,
      script,
      '<input style="margin: 20px">',
    );
    await window.pointAt(40, 30);
    await xdotool('click', 3);
    await shows(1);
    await hears(0);
    await window.click(90, 102);
    await eventually(() => page.run('document.activeElement.value')).toBe('pasted');
  });
});

test('menus take the colour scheme of a page that has only one', async (context) => {
  const { page, window, pixel } = await open(context, 'quickjs');
  await eventually(() => page.run('innerHeight')).toBe(300 - BAR);
  const { x, y } = await window.box();
  for (const [scheme, isDark] of [
    ['dark', true],
    ['light dark', false],
    ['dark', true],
    ['light', false],
  ]) {
    await page.run(`document.documentElement.style.colorScheme = '${scheme}'`);
    await eventually(() => pixel(x + 300, y + 5)[0] < 128).toBe(isDark);
  }
});

test('a title shows while the mouse rests on it', async (context) => {
  const html = `<div title="${'word '.repeat(30)}" style="height: 100px"><b>Inner</b><p title="" style="height: 40px"></p></div>`;
  const { page, window, popups, shows } = await open(context, 'quickjs', '', html);
  await window.pointAt(10, 10);
  await shows(1);
  const [[tip], box] = [await popups(), await window.box()];
  expect([tip.x - box.x, tip.y - box.y, tip.height]).toEqual([10, 30, 62]);
  await window.pointAt(5, 60);
  await shows(0);
  await window.pointAt(10, 10);
  await shows(1);
  await page.run('location.reload()');
  await page.run(`document.body.innerHTML = ''`);
  await shows(0);
});
