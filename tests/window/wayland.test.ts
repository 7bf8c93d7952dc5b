// The window under Weston: headless, and nested in Xvfb, which gives it real input.
import { existsSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES, output, readPicture, scratch } from '../support/command.ts';
import { privateSession, requireTools, startDisplay } from '../support/display.ts';
import { eventually, openWindow, startBus, startPeer, startProgram } from '../support/windows.ts';

const [RED, BLUE] = [
  [255, 0, 0],
  [0, 0, 255],
];
const FRAMELESS = { window: { decorations: false } };

async function startWeston(
  context: TestContext,
  backend: string,
  outer: ReturnType<typeof privateSession>,
  ...more: string[]
) {
  requireTools(context, ['weston', 'weston-screenshooter']);
  const folder = scratch({
    'weston.ini': '[shell]\npanel-position=none\nstartup-animation=none\nanimation=none\n',
  });
  const flags = '--use-pixman --debug --idle-time=0 --socket=test --width=1280 --height=900';
  const args = [
    `--backend=${backend}-backend.so`,
    `--config=${folder}/weston.ini`,
    ...flags.split(' '),
    ...more,
  ];
  const { child } = startProgram('weston', args, { ...outer, WAYLAND_DISPLAY: undefined });
  await eventually(() => existsSync(`${outer.XDG_RUNTIME_DIR}/test`)).toBe(true);
  return { child, env: { ...outer, DISPLAY: '', WAYLAND_DISPLAY: 'test' } };
}

describe.for(ENGINES)('on %s', (engine) => {
  test('a headless Weston shows the page, sizes it, and is missed when it goes', async (context) => {
    const { env, child } = await startWeston(context, 'headless', privateSession());
    const page = await openWindow(env, {
      engine,
      manifest: FRAMELESS,
      css: 'html { background: red }',
    });
    const after = async (call: string, size: number[], state: object) => {
      await page.run(`__rvst.${call}`);
      const seen = () => page.run('[innerWidth, innerHeight, __rvst.windowState()]');
      await eventually(seen).toMatchObject([...size, state]);
    };
    async function corner() {
      const cwd = scratch();
      await output('weston-screenshooter', [], { env, cwd });
      return readPicture(`${cwd}/${readdirSync(cwd)[0]}`).at(1275, 895);
    }
    await after('setSize(500, 320)', [500, 320], { maximized: false });
    await after('maximize()', [1280, 900], { maximized: true });
    await eventually(corner).toEqual(RED);
    await after('maximize()', [500, 320], { maximized: false });
    await after('setFullscreen(true)', [1280, 900], { fullscreen: true });
    await page.run('document.documentElement.style.background = "blue"');
    await eventually(corner).toEqual(BLUE);
    await page.run('__rvst.minimize()');
    await eventually(corner).not.toEqual(BLUE);
    child.kill('SIGTERM');
    expect(await page.exited).toBe(1);
    expect(page.stderr()).toContain('its display went away');
  });

  test('clicks, keys and dragging work through a compositor', async (context) => {
    const { env: outer, xdotool, pixel } = await startDisplay(context);
    const { env } = await startWeston(context, 'x11', outer);
    const { run } = await openWindow(env, {
      engine,
      manifest: FRAMELESS,
      args: ['--size', '1280x900'],
      html: '<header></header><input>',
      css: 'html { background: red } header { height: 200px; app-region: drag } input { width: 600px; height: 300px }',
    });
    await eventually(() => pixel(20, 20)).toEqual(RED);
    // Weston may miss where the pointer starts, and then follows only its movement. A corner resets it.
    const click = async () => (
      await xdotool('mousemove', 1279, 899, 'mousemove', 0, 0, 'mousemove', 300, 350, 'click', 1),
      run('document.activeElement.tagName')
    );
    await eventually(click).toBe('INPUT');
    await xdotool('key', 'h', 'shift+i');
    await eventually(() => run('document.activeElement.value')).toBe('hI');
    await xdotool('mousemove', 100, 50, 'mousedown', 1);
    await eventually(
      async () => (await xdotool('mousemove_relative', 10, 10), pixel(20, 20)),
    ).not.toEqual(RED);
    await xdotool('mouseup', 1);
    expect(pixel(1000, 800)).toEqual(RED);
  });
});

test('every buffer of an odd-sized window is a multiple of the scale', async (context) => {
  const { env } = await startWeston(context, 'headless', privateSession(), '--scale=2');
  const page = await openWindow(
    { ...env, WAYLAND_DEBUG: '1' },
    { engine: 'quickjs', manifest: { window: { width: 401, height: 301, decorations: false } } },
  );
  /** The width of each buffer that was attached once the scale was 2. */
  function widths() {
    const [sizes, log] = [new Map<string, number>(), page.stderr()];
    const steps =
      /create_buffer\(new id wl_buffer[@#](\d+), \d+, (\d+)|attach\(wl_buffer[@#](\d+)/g;
    return [...log.matchAll(steps)].flatMap(({ 1: made, 2: width, 3: attached, index }) => {
      if (made) sizes.set(made, Number(width));
      return attached && log.lastIndexOf('set_buffer_scale(2)', index) >= 0
        ? sizes.get(attached)
        : [];
    });
  }
  await eventually(widths).toContain(802);
  expect(widths()).not.toContain(401);
});

test('a popup lies inside the window, and keys choose from it', async (context) => {
  const { env: outer, xdotool, pixel } = await startDisplay(context);
  const { env } = await startWeston(context, 'x11', outer);
  const args = ['--size', '1280x900'];
  const { run } = await openWindow(env, {
    manifest: FRAMELESS,
    args,
    css: 'html { background: red }',
  });
  await eventually(() => pixel(20, 20)).toEqual(RED);
  await run(
    `void __rvst.menu.popup([{ label: 'One', click: () => log.push(1) }], { x: 1270, y: 895 })`,
  );
  await eventually(() => pixel(1260, 880)).toEqual([255, 255, 255]);
  await eventually(async () => (await xdotool('key', 'Down', 'Return'), run('log'))).toEqual([1]);
  await eventually(() => pixel(1260, 880)).toEqual(RED);
});

test('shortcuts go through the portal, which may refuse', async (context) => {
  const weston = await startWeston(context, 'headless', privateSession());
  const env = { ...weston.env, ...(await startBus(context)) };
  const { run } = await openWindow(env, { engine: 'quickjs' });
  const register = (keys: string) =>
    run(
      `__rvst.shortcuts.register('${keys}', () => log.push('heard')).then(() => 'granted', (error) => error.code)`,
    );
  expect(await register('Ctrl+Alt+N')).toBe('ENOTSUP');
  const panel = await startPeer(context, 'panel', env);
  expect([await register('Ctrl+Alt+N'), await register('Super+Space')]).toEqual([
    'granted',
    'ENOTSUP',
  ]);
  await panel('press', 'CTRL+ALT+n');
  await eventually(() => run('log')).toEqual(['heard']);
});

test('files can be dropped from another program', async (context) => {
  const { env: outer, xdotool, pixel } = await startDisplay(context);
  const { env } = await startWeston(context, 'x11', outer);
  const script = `ondrop = async ({ clientX, clientY, dataTransfer: { files: [file] } }) =>
    log.push(clientX, clientY, file.name, await file.text())`;
  const options = {
    manifest: FRAMELESS,
    args: ['--size', '1280x900'],
    css: 'html { background: red }',
    script,
  };
  const { run } = await openWindow(env, { engine: 'quickjs', ...options });
  await eventually(() => pixel(20, 20)).toEqual(RED);
  await startPeer(context, 'drag_source', env, [`${scratch({ 'a ü.txt': 'first' })}/a ü.txt`]);
  // Weston puts a window anywhere.
  let inside: number[] = [];
  await eventually(async () => {
    const cwd = scratch();
    await output('weston-screenshooter', [], { cwd, env: { ...env, XDG_PICTURES_DIR: cwd } });
    const { data, width } = readPicture(`${cwd}/${readdirSync(cwd)[0]}`);
    const last = data.findLastIndex((level, at) => at % 4 === 1 && level > 200) >> 2;
    return (inside = [(last % width) - 100, Math.floor(last / width) - 80]).every((it) => it > 0);
  }).toBe(true);
  const [x, y] = inside;
  const to = [x < 640 ? 1200 : 50, 450];
  await eventually(async () => {
    await xdotool('mousemove', 1279, 899, 'mousemove', 0, 0, 'mousemove', x, y, 'mousedown', 1);
    for (const [nextX, nextY] of [[x + 20, y], [x + 30, y], [to[0], 440], to]) {
      await sleep(150);
      await xdotool('mousemove', nextX, nextY);
    }
    await xdotool('sleep', 0.3, 'mouseup', 1, 'sleep', 0.5);
    return run('log.slice(0, 4)');
  }).toEqual([...to, 'a ü.txt', 'first']);
});
