// The window's calls under a real window manager.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, pngOf, RVST, scratch } from '../support/command.ts';
import { eventually, openWindow, sampleApp, startDesktop } from '../support/windows.ts';

const SCREEN = [1280, 900];
const FRAMELESS = { window: { decorations: false } };

describe.for(ENGINES)('on %s', (engine) => {
  test('title, icon, size, position, limits and level reach the window', async (context) => {
    const desktop = await startDesktop(context);
    const files = { 'icon.png': pngOf([255, 0, 0], [0, 0, 255]) };
    const { run } = await openWindow(desktop.env, {
      engine,
      files,
      manifest: { icon: 'icon.png' },
    });
    const window = await desktop.find();
    const icon = await desktop.tool('xprop', '-id', window.id, '32x', '_NET_WM_ICON');
    expect(icon).toMatch(/0x2, 0x1, 0x(ffffffff)?ffff0000, 0x(ffffffff)?ff0000ff/);
    await run('document.title = "Grüße", __rvst.disableDecorations(), __rvst.setAlwaysOnTop(true)');
    await eventually(() => window.property('_NET_WM_NAME')).toContain('"Grüße"');
    await eventually(() => window.property('_NET_FRAME_EXTENTS')).toContain('0, 0, 0, 0');
    await eventually(() => window.property('_NET_WM_STATE')).toContain('_NET_WM_STATE_ABOVE');
    await run('__rvst.setPosition(120, 80), __rvst.setSize(500, 350), __rvst.setMinSize(300, 200)');
    await eventually(window.box).toEqual({ x: 120, y: 80, width: 500, height: 350 });
    const place = '[screenX, screenY, innerWidth, innerHeight, screen.width, screen.height]';
    await eventually(() => run(place)).toEqual([120, 80, 500, 350, ...SCREEN]);
    await desktop.xdotool('windowsize', window.id, 50, 50);
    await eventually(window.box).toMatchObject({ width: 300, height: 200 });
    await run('__rvst.enableDecorations()');
    await eventually(() => window.property('_NET_FRAME_EXTENTS')).not.toContain('0, 0, 0, 0');
  });

  test('maximizing, full screen and minimizing reach the page as events', async (context) => {
    const desktop = await startDesktop(context);
    const script = `globalThis.seen = {};
      addEventListener('windowstatechange', () => Object.assign(seen, __rvst.windowState()));
      addEventListener('resize', () => (seen.size = [innerWidth, innerHeight]));
      addEventListener('visibilitychange', () => (seen.page = document.visibilityState));
      for (const type of ['focus', 'blur']) addEventListener(type, () => (seen.last = type));`;
    const { run } = await openWindow(desktop.env, { engine, script, manifest: FRAMELESS });
    await (await desktop.find()).activate();
    const after = async (call: string, seen: object) => {
      await run(`__rvst.${call}`);
      await eventually(() => run('seen')).toMatchObject(seen);
    };
    await after('maximize()', { maximized: true, size: SCREEN });
    await after('maximize()', { maximized: false, size: [400, 300] });
    await after('setFullscreen(true)', { fullscreen: true, size: SCREEN });
    await after('setFullscreen(false)', { fullscreen: false, size: [400, 300] });
    await after('minimize()', { minimized: true, page: 'hidden', last: 'blur' });
    await after('focus()', { minimized: false, page: 'visible', last: 'focus' });
  });

  test('a frameless window moves by its title bar and resizes by its edges', async (context) => {
    const desktop = await startDesktop(context);
    const { run } = await openWindow(desktop.env, {
      engine,
      manifest: FRAMELESS,
      html: '<header></header><nav></nav>',
      css: 'header, nav { height: 60px } header { app-region: drag }',
      script: `document.querySelector('nav').onmousedown = () => __rvst.startDragging();
        onmouseup = () => log.push('up');
        onmousemove = ({ buttons }) => (globalThis.held = buttons);`,
    });
    const window = await desktop.find();
    /** Presses, nudges until the window follows, and lets go. */
    async function pull(x: number, y: number) {
      const before = await window.box();
      await window.pointAt(x, y);
      await desktop.xdotool('mousedown', 1);
      const nudge = () => desktop.xdotool('mousemove_relative', 3, 3).then(window.box);
      await eventually(nudge).not.toEqual(before);
      await desktop.xdotool('mouseup', 1);
      const after = await window.box();
      return (['x', 'y', 'width', 'height'] as const).map((at) =>
        Math.sign(after[at] - before[at]),
      );
    }
    expect(await pull(100, 20)).toEqual([1, 1, 0, 0]);
    expect(await pull(100, 80)).toEqual([1, 1, 0, 0]);
    await window.pointAt(200, 200);
    await eventually(() => run('[held, log]')).toEqual([0, ['up', 'up']]);
    expect(await pull(397, 297)).toEqual([0, 0, 1, 1]);
    expect(await pull(2, 200)).toEqual([1, 0, -1, 0]);
    expect(await run('log.length')).toBe(2);
  });

  test('a transparent window has no colour where the page has none', async (context) => {
    const { env, find } = await startDesktop(context);
    await openWindow(env, {
      engine,
      manifest: { window: { transparent: true, decorations: false } },
      html: '<div style="height: 10px; background: red"></div>',
    });
    const { id } = await find();
    const corners = () => {
      const dump = spawnSync('xwd', ['-id', id, '-silent'], {
        env: { ...process.env, ...env },
      }).stdout;
      const start = dump.readUInt32BE(0) + dump.readUInt32BE(76) * 12;
      return [start, dump.length - 4].map((at) => dump.readUInt32LE(at));
    };
    await eventually(corners).toEqual([0xffff0000, 0]);
  });

  test('the app can refuse to close, and comes back with its size, place and storage', async (context) => {
    const desktop = await startDesktop(context);
    const app = sampleApp({
      script: `console.log('run', (localStorage.runs = Number(localStorage.runs ?? 0) + 1));
        const refuse = (event) => (event.preventDefault(), console.log('refused'));
        if (localStorage.runs === '1') addEventListener('closerequest', refuse, { once: true });`,
    });
    async function start(...args: string[]) {
      const running = desktop.open(RVST, ['run', '--engine', engine, ...args, app]);
      const window = await desktop.find();
      await eventually(() => running.stderr).toContain('run');
      const end = async () => (await window.close(), expect(await running.exited).toBe(0));
      return { ...window, running, end };
    }
    const folder = `${desktop.env.XDG_DATA_HOME}/org.example.sample`;
    const kept = () => JSON.parse(readFileSync(`${folder}/window.json`, 'utf8'));

    const first = await start();
    await desktop.tool('wmctrl', '-i', '-r', first.id, '-e', '0,150,110,520,330');
    await eventually(kept).toMatchObject({ position: [150, 110], size: [520, 330] });
    const left = await first.box();
    await first.close();
    await eventually(() => first.running.stderr).toBe('run 1\nrefused\n');
    await first.end();
    expect(existsSync(`${folder}/local-storage.sqlite3`)).toBe(true);

    const second = await start();
    await eventually(second.box).toEqual(left);
    await desktop.tool('wmctrl', '-i', '-r', second.id, '-b', 'add,maximized_vert,maximized_horz');
    await eventually(kept).toMatchObject({ maximized: true, size: [520, 330] });
    await second.end();

    const third = await start();
    await eventually(third.box).toMatchObject({ width: SCREEN[0] });
    await third.end();
    const sized = await start('--size', '200x100');
    expect([await sized.box(), sized.running.stderr]).toMatchObject([{ width: 200 }, 'run 4\n']);
  });

  test('a place on a screen that has gone is not used', async (context) => {
    const desktop = await startDesktop(context);
    const record = {
      declared: [400, 300],
      position: [9000, 40],
      size: [450, 320],
      maximized: false,
    };
    const args = ['--data-dir', scratch({ 'window.json': JSON.stringify(record) })];
    await openWindow(desktop.env, { engine, args });
    const { x, width } = await (await desktop.find()).box();
    expect([x < SCREEN[0] - width, width]).toEqual([true, 450]);
  });
});
