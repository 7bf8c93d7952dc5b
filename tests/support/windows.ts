// Pages in real windows, and the programs of a desktop around them.
import { spawn, spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, type TestContext } from 'vitest';
import type { PageOptions } from '../../js/bridge/tests/support/index.ts';
import { launch, output, scratch } from './command.ts';
import { leaveOut, requireTools, startDisplay } from './display.ts';

/** The distribution's own, which has its GObject bindings. */
const PYTHON = '/usr/bin/python3';

export const eventually = <T>(read: () => T) =>
  expect.poll(read, { timeout: 30_000, interval: 100 });

export type WindowPage = PageOptions & { manifest?: object };

/** Writes an app whose window is 400 by 300 and is called Sample. */
export function sampleApp({ html = '', css = '', script = '', files, manifest }: WindowPage) {
  const window = { width: 400, height: 300, title: 'Sample', ...(manifest as any)?.window };
  const folder = scratch({
    'app.js': `document.body.innerHTML = ${JSON.stringify(html)};\nglobalThis.log = [];\n${script}`,
    'app.css': `body { font: 16px/20px Inter } ${css}`,
    'rvst.json': JSON.stringify({ id: 'org.example.sample', ...manifest, window }),
    ...files,
  });
  return path.join(folder, 'app.js');
}

/** Opens a page in a window, under the harness. */
export async function openWindow(env: object, options: WindowPage) {
  const args = ['--engine', options.engine ?? 'node', '--renderer', 'cpu', ...(options.args ?? [])];
  const page = launch([...args, sampleApp(options)], { ...env, ...options.env });
  onTestFinished(() => void page.child.kill('SIGKILL'));
  await page.run('0');
  return page;
}

/** An environment whose `PATH` has Node alone, and so no zenity. */
export function withoutDialogPrograms() {
  const PATH = scratch();
  symlinkSync(process.execPath, path.join(PATH, 'node'));
  return { PATH };
}

/** Starts a program, and ends it and its children with the test. */
export function startProgram(program: string, args: string[], env: object) {
  const child = spawn(program, args, { env: { ...process.env, ...env }, detached: true });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  onTestFinished(() => {
    if (child.exitCode === null && !child.signalCode) process.kill(-child.pid!, 'SIGKILL');
  });
  async function nextLine(): Promise<string> {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${program} ended: ${stderr}`);
    return value;
  }
  return { child, nextLine };
}

/** Starts a script of `desktop/`, which answers each line of JSON with another. */
export async function startPeer(
  context: TestContext,
  name: string,
  env: object,
  args: string[] = [],
) {
  const probe = 'import gi; gi.require_versions({"Atspi": "2.0", "Gtk": "3.0"})';
  if (spawnSync(PYTHON, ['-c', probe]).status !== 0) leaveOut(context, 'python3-gi, Atspi and Gtk');
  const script = path.join(import.meta.dirname, 'desktop', `${name}.py`);
  const { child, nextLine } = startProgram(PYTHON, ['-B', script, ...args], env);
  await nextLine();
  return async (...request: unknown[]) => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    return JSON.parse(await nextLine());
  };
}

/** A session bus that starts nothing by itself. */
export async function startBus(context: TestContext) {
  requireTools(context, ['dbus-daemon']);
  const folder = scratch({
    'bus.conf': `<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
      <policy context="default">
        <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
      </policy></busconfig>`,
  });
  const args = [`--config-file=${folder}/bus.conf`, `--address=unix:path=${folder}/bus`];
  const { nextLine } = startProgram('dbus-daemon', [...args, '--print-address'], {});
  return { DBUS_SESSION_BUS_ADDRESS: await nextLine() };
}

/** An X server with a window manager. */
export async function startDesktop(context: TestContext) {
  requireTools(context, ['openbox', 'xprop', 'xwininfo', 'wmctrl']);
  const display = await startDisplay(context);
  const { env, xdotool } = display;
  const tool = (program: string, ...args: string[]) => output(program, args, { env });
  // Openbox may never show a window that asks to be shown while it is starting.
  const manager = startProgram('openbox', ['--startup', 'echo ready'], env);
  await manager.nextLine();

  /** The windows that are shown with this title: the app's own, or its dialogs. */
  async function search(title: string, kind: string) {
    const found = await xdotool('search', '--onlyvisible', '--name', `^${title}$`).catch(() => '');
    const ids = [];
    for (const id of found.split('\n').filter(Boolean)) {
      const owner = await tool('xprop', '-id', id, 'WM_TRANSIENT_FOR').catch(() => undefined);
      if (owner?.includes('window id') === (kind === 'dialog')) ids.push(id);
    }
    return ids;
  }

  /** Waits for a dialog, presses these keys or types what is in an array, and waits for it to go. */
  async function answer(title: string, ...keys: (string | [string])[]) {
    await (await find(title, 'dialog')).activate();
    for (const key of keys)
      await (Array.isArray(key) ? xdotool('type', key[0]) : xdotool('key', key));
    await eventually(() => search(title, 'dialog')).toEqual([]);
  }

  async function find(title = 'Sample', kind: 'window' | 'dialog' = 'window') {
    let id = '';
    await eventually(async () => ([id] = await search(title, kind))).toHaveLength(1);
    async function box() {
      const text = await tool('xwininfo', '-id', id);
      const read = (name: string) => Number(new RegExp(`${name}: +(-?\\d+)`).exec(text)![1]);
      const [x, y] = [read('Absolute upper-left X'), read('Absolute upper-left Y')];
      return { x, y, width: read('Width'), height: read('Height') };
    }
    const pointAt = (x: number, y: number) => xdotool('mousemove', '--window', id, x, y);
    return {
      id,
      box,
      pointAt,
      property: (name: string) => tool('xprop', '-id', id, name),
      activate: () => xdotool('windowactivate', '--sync', id),
      click: (x: number, y: number) => pointAt(x, y).then(() => xdotool('click', 1)),
      close: () => tool('wmctrl', '-i', '-c', id),
    };
  }
  return { ...display, tool, find, answer };
}
