// What only a real desktop shows: its pixels, its mouse, its window manager and its signals.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { execute, output, scratch } from '../../tests/support/command.ts';
import { privateSession, requireTools } from '../../tests/support/display.ts';
import { eventually, startBus, startProgram } from '../../tests/support/windows.ts';
import { programOf, startSession } from './support.ts';

const GREEN = [0, 128, 0];

test('the window is drawn, dragged, hidden, maximized and closed', async (context) => {
  const { open, find, pixel, xdotool, tool } = await startSession(context);
  const page = await open([]);
  await page.run('void (globalThis.own = tauri.windows.getCurrentWindow())');
  const window = await find('Main');
  const before = await window.box();
  await eventually(() => pixel(before.x + 400, before.y + 300)).toEqual(GREEN);

  await window.pointAt(300, 20);
  await xdotool('mousedown', 1);
  await eventually(async () => (await page.send({ cmd: 'native_calls' })).calls).not.toEqual([]);
  await eventually(
    async () => (await xdotool('mousemove_relative', 10, 0), (await window.box()).x),
  ).toBeGreaterThan(before.x);
  await xdotool('mouseup', 1);
  await xdotool('mousemove', 5, 6);
  expect(await page.run('tauri.windows.cursorPosition()')).toMatchObject({ x: 5, y: 6 });

  const moved = await window.box();
  await page.run('own.hide()');
  await eventually(() => tool('wmctrl', '-l')).toBe('');
  await page.run('own.show()');
  await eventually(window.box).toEqual(moved);
  await eventually(() => pixel(moved.x + 400, moved.y + 300)).toEqual(GREEN);

  await window.pointAt(300, 20);
  await xdotool('click', '--repeat', 2, '--delay', 150, 1);
  await eventually(() => page.run('own.isMaximized()')).toBe(true);
  await eventually(() => page.run('innerWidth')).toBe(1280);

  await window.close();
  expect(await page.exited).toBe(0);
});

test('with no harness, the app runs, restarts, and saves when it is told to end', async (context) => {
  const { env, data } = await startSession(context);
  const TEST_SCRIPT = `const tell = (text) => __TAURI_INTERNALS__.invoke('tell', { text });
    onpagehide = () => tell('pagehide');
    onload = () => navigator.clipboard.readText().then(() => 'read', () => 'refused').then(async (clipboard) => {
      await tell('run ' + (localStorage.runs = Number(localStorage.runs ?? 0) + 1) + ', clipboard ' + clipboard);
      if (localStorage.runs === '1') tauri.process.relaunch();
    });`;
  const { child } = startProgram(programOf('test-app'), [], {
    ...env,
    XDG_DATA_HOME: data,
    TEST_SCRIPT,
  });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  await eventually(() => stderr).toMatch(/run 1, clipboard refused[^]*heard: exit\n[^]*run 2/);
  stderr = '';
  process.kill(-child.pid!, 'SIGTERM');
  await eventually(() => stderr).toContain('heard: pagehide\nheard: exit\n');
});

test('a window that begins hidden is shown, hidden and shown on Wayland', async (context) => {
  requireTools(context, ['weston']);
  const { open, env, pixel } = await startSession(context);
  const flags = [
    '--backend=x11-backend.so',
    '--use-pixman',
    '--shell=kiosk-shell.so',
    '--socket=wayland-test',
  ];
  startProgram('weston', [...flags, '--idle-time=0', '--width=1280', '--height=900'], env);
  await eventually(() => output('ls', [env.XDG_RUNTIME_DIR])).toContain('wayland-test');
  env.WAYLAND_DISPLAY = 'wayland-test';
  const page = await open([]);
  // The cursor lies in the very middle.
  const middle = () => eventually(() => pixel(700, 500));
  await middle().toEqual(GREEN);
  await page.run('tauri.windows.getCurrentWindow().hide()');
  await middle().not.toEqual(GREEN);
  await page.run('tauri.windows.getCurrentWindow().show()');
  await middle().toEqual(GREEN);
  const move = 'tauri.windows.getCurrentWindow().setPosition(new tauri.dpi.PhysicalPosition(9, 9))';
  expect(await page.refusal(move)).toContain('Wayland');
});

test('with no display it says so, and it links no GTK or WebKit', async (context) => {
  const env = { ...privateSession(), ...(await startBus(context)) };
  const { status, stderr } = await execute(programOf('test-app'), [], { env, cwd: scratch() });
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot open a window')]);
  expect(await output('ldd', [programOf('test-app')])).not.toMatch(/gtk|gdk|webkit|glib/i);
  expect(readFileSync(`${import.meta.dirname}/../Cargo.lock`, 'utf8')).not.toMatch(
    /name = "webkit2gtk/,
  );
});
