// The ways to start a terminal app: the templates, a pipe, the harness, dev, packages and plain Node.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, execute, launch, output, ROOT, RVST, rvst, scratch } from '../support/command.ts';
import {
  control,
  KEYS,
  openTerminal,
  pageApp,
  runInTerminal,
  sceneApp,
  UNTOUCHED,
} from '../support/terminal.ts';

const TEMPLATE = path.join(ROOT, 'templates/terminal');
const TASK_LIST = path.join(TEMPLATE, 'dist/app.js');

function withPackages(folder: string): string {
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'));
  return folder;
}

async function useTemplate(terminal: ReturnType<typeof openTerminal>): Promise<void> {
  await terminal.shows('1 OF 3');
  terminal.type('Water the plants\r');
  await terminal.shows('[ ] Water the plants');
  terminal.type('\t\t ');
  await terminal.shows('[x] Edit src/App.svelte');
  terminal.click('Package it');
  terminal.click('Water the plants');
  await terminal.shows(/4 OF 4[^]*✔ All done/);
  terminal.type(KEYS.escape);
  expect(await terminal.exited).toBe(0);
  expect(terminal.modes()).toEqual(UNTOUCHED);
  expect(terminal.lines()).toEqual(['']);
}

describe.for(ENGINES)('on %s', (engine) => {
  const flags = ['--terminal', '--engine', engine];

  test('the terminal template', () => useTemplate(runInTerminal(engine, TASK_LIST)));

  test('a package opens in the terminal', async () => {
    const program = path.join(scratch(), 'todo');
    await output(RVST, ['package', ...flags, '--out', program, TASK_LIST]);
    await useTemplate(openTerminal(program, [], { env: { XDG_CACHE_HOME: scratch() } }));
  });

  test('the dashboard template is navigated by the mouse and by keys', async () => {
    const app = path.join(ROOT, 'templates/dashboard/dist/app.js');
    const terminal = runInTerminal(engine, app, { columns: 120, rows: 40 });
    await terminal.shows(/Requests[^]*8\.42M/);
    terminal.click('Services');
    await terminal.shows('Everything that is running');
    terminal.type('\t\r');
    await terminal.shows('Releases and alerts');
    terminal.type('\t\r');
    await terminal.shows('Kept on this computer');
    terminal.type(control('c'));
    await terminal.exited;
    expect(terminal.lines()).toEqual(['']);
  });

  test('a pipe gets the settled frame as plain text', async () => {
    const script =
      "let n = 0; setInterval(() => (document.body.firstChild.textContent = ++n), 300); console.log('aside')";
    const app = pageApp('<div></div>', 'div { border: classic red; text-align: right }', script);
    expect(await rvst(['run', ...flags, '--clock=virtual', '--size', '6x9', app])).toEqual({
      status: 0,
      stdout: '+----+\n|   3|\n+----+\n',
      stderr: 'aside\n',
    });
    expect(
      (await rvst(['run', ...flags, '--clock=virtual', '--settle', '9000', app])).stdout,
    ).toContain(' 30|');
  });

  test('a piped app has the real date and fresh ids, packaged too', async () => {
    const app = scratch({
      'app.js': `setTimeout(() => document.body.append([Date.now(), crypto.randomUUID(), Math.random()].join(' ')), 50)`,
    });
    const program = path.join(scratch(), 'program');
    await output(RVST, ['package', app, '--terminal', '--engine', engine, '--out', program]);
    const [started, env] = [Date.now(), { XDG_CACHE_HOME: scratch() }];
    const lines = [await output(RVST, ['run', ...flags, app]), await output(program, [], { env })];
    const words = lines.map((line) => line.trim().split(/\s+/));
    expect(new Set(words.flat()).size).toBe(6);
    for (const [date] of words) expect(Number(date)).toBeGreaterThanOrEqual(started);
  });

  test('a pipe gets what Static prints, and the last frame of an app that ends early', async () => {
    const app = sceneApp(`const app = lib.render(lib.Log);
      setTimeout(() => dispatchEvent(new KeyboardEvent('keydown', { key: 'q' })), 100);
      await app.waitUntilExit();`);
    expect(await rvst(['run', ...flags, app])).toMatchObject({
      status: 0,
      stdout: '0. job 0\n1. last job\n2 done\n',
    });
  });

  test('the harness counts cells, and gives the screen as text', async () => {
    const page = launch([...flags, '--size', '40x14', TASK_LIST]);
    await page.send({ cmd: 'type', text: 'Tea' });
    const screen = await page.send({ cmd: 'screen' });
    expect(screen).toMatchObject({ columns: 40, rows: 14, cursor: { x: 7, y: 5 } });
    expect(screen.lines[5]).toBe(`│ │ Tea${' '.repeat(30)}│ │`);
    await page.send({ cmd: 'click', text: 'Package it' });
    await page.send({ cmd: 'resize', width: 30, height: 16 });
    const { output: text } = await page.send({ cmd: 'ascii' });
    expect(text).toContain('│   [x] Package it           │');
    expect(text.split('\n')).toHaveLength(16);
    expect((await page.send({ cmd: 'ascii', mode: 'tree' })).output).toContain('checkbox');
    expect((await page.ask({ cmd: 'screenshot' })).error).toContain('no pixels');
    await page.close();
  });

  test('render draws on the streams that it is given, at most maxFps times a second', async () => {
    const page = launch([
      ...flags,
      '--clock=virtual',
      sceneApp(`globalThis.written = { out: [], error: [] };
        const stdout = { columns: 33, rows: 9, write: (text) => written.out.push(text) };
        const stderr = { write: (text) => written.error.push(text) };
        const stdin = { on: (_, listener) => (globalThis.press = listener), off() {} };
        globalThis.show = (App) => void lib.render(lib[App], { stdout, stdin, stderr, maxFps: 2 });`),
    ]);
    await page.run("show('Log'), press('je')");
    await page.send({ cmd: 'wait', ms: 10 });
    const { out, error } = await page.run('written');
    expect(out.join('')).toMatch(/1\. job 1[^]*2/);
    expect(error).toEqual(['to stderr\n']);
    expect(await page.run('innerWidth')).toBe(33 * 8);
    const frames = await page.run(`(async () => {
      show('Display');
      const pause = (delay) => new Promise((go) => setTimeout(go, delay));
      await pause(600);
      written.out.length = 0;
      await pause(2000);
      return written.out.length;
    })()`);
    expect(frames).toBe(4);
    await page.close();
  });
});

test('a size that no terminal has is refused', async () => {
  const { status, stderr } = await rvst(['run', '--terminal', '--size', '80x5000', TASK_LIST]);
  expect([status, stderr]).toEqual([
    1,
    'rvst: a terminal has from 1x1 to 2048x1024 cells, not 80x5000\n',
  ]);
});

test('plain Node runs a bundle, and goes on after it', async () => {
  const app = sceneApp(`await lib.render(lib.Layout).unmount();
    await lib.render(lib.Form, { props: { steps: ['text'] } }).waitUntilExit();
    await (await import('node:fs/promises')).stat('.');
    process.stdout.write('after\\n');`);
  withPackages(path.dirname(app));
  const terminal = openTerminal(process.execPath, [app]);
  await terminal.shows(/CLASSY[^]*Your name/);
  terminal.type('Ann\r');
  expect(await terminal.exited).toBe(0);
  expect(terminal.lines().slice(-3)).toEqual(['answers ["Ann"]', 'changed Ann', 'after']);
  expect(terminal.modes()).toEqual(UNTOUCHED);

  writeFileSync(app, "import * as lib from './lib.js'; lib.run(lib.Focus);");
  expect(await execute(process.execPath, [app])).toMatchObject({
    status: 0,
    stdout: '[a] b c d\n',
  });
});

test('rvst dev applies edits, survives a mistake, and restores the terminal', async () => {
  const cwd = withPackages(scratch());
  cpSync(TEMPLATE, cwd, {
    recursive: true,
    filter: (file) => !/\/(dist|node_modules)$/.test(file),
  });
  const file = path.join(cwd, 'src/App.svelte');
  const source = readFileSync(file, 'utf8');
  const terminal = openTerminal(RVST, ['dev', '--terminal', '--data-dir', scratch()], {
    cwd,
    rows: 30,
  });
  await terminal.shows('│ To do');
  writeFileSync(file, source.replace('</h1>', '</h2>'));
  await terminal.shows('App.svelte:');
  writeFileSync(file, source.replace('To do', 'Chores'));
  await terminal.shows(/^╭─+╮\n│ Chores[^]*╯$/);
  process.kill(terminal.pid, 'SIGTERM');
  await terminal.exited;
  expect(terminal.modes()).toEqual(UNTOUCHED);
});
