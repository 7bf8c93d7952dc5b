// Several real windows, with a worker, as Vite builds them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { output, ROOT, RVST, scratch } from '../support/command.ts';
import { eventually, startDesktop } from '../support/windows.ts';

const APP = path.join(ROOT, 'tests/apps/realms/dist/app.js');
const WAYS = [
  'node',
  'quickjs',
  'node, windows on the main thread',
  'packaged node',
  'packaged quickjs',
];

test.for(WAYS)('two windows and a worker on %s', async (way, context) => {
  const { open, find, pixel, xdotool, tool } = await startDesktop(context);
  const engine = ['--engine', way.includes('node') ? 'node' : 'quickjs'];
  const program = path.join(scratch(), 'realms');
  if (way.startsWith('packaged')) await output(RVST, ['package', APP, '--out', program, ...engine]);
  const app = way.startsWith('packaged')
    ? open(program, [])
    : open(RVST, ['run', APP, ...engine], {
        RVST_WINDOW_THREAD: way.includes('main') ? 'main' : '',
      });

  const first = await find('Sum 5050');
  await first.click(20, 20);
  const second = await find('Settings');
  const { x, y, ...size } = await second.box();
  expect([x >= 600, size]).toEqual([true, { width: 320, height: 240 }]);
  await eventually(() => pixel(x + 300, y + 220)).toEqual([0, 128, 128]);

  await second.click(20, 20);
  await find('Hello from settings');
  await second.activate();
  await xdotool('key', 'r');
  expect((await find('Settings 2')).id).toBe(second.id);

  await first.close();
  await eventually(() => tool('wmctrl', '-l')).toMatch(/^[^\n]*Settings 2\n$/);
  await second.close();
  expect([await app.exited, app.stderr]).toEqual([0, '']);
});

async function greeter() {
  const metadata = await output('cargo', ['metadata', '--format-version=1', '--no-deps'], {
    cwd: ROOT,
  });
  return path.join(JSON.parse(metadata).target_directory, 'debug/examples/greet');
}

test.for(['from a folder', 'packaged'])(
  'a Rust program opens two windows and a worker, and serves its command: %s',
  async (way, context) => {
    const { open, find, xdotool } = await startDesktop(context);
    const [runtime, program] = [await greeter(), path.join(scratch(), 'greet')];
    if (way === 'packaged')
      await output(RVST, ['package', APP, '--out', program, '--runtime', runtime]);
    const app = way === 'packaged' ? open(program, []) : open(runtime, [APP]);
    const window = await find('Sum 5050');
    await window.activate();
    await xdotool('key', 'Tab', 'Tab', 'Return');
    await (await find('Hello, Sum 5050')).click(20, 20);
    await (await find('Settings')).close();
    await window.close();
    expect([await app.exited, app.stderr]).toEqual([0, '']);
  },
);

test('a runtime that could not start the app is refused', async () => {
  const out = path.join(scratch(), 'greet');
  const pack = (...flags: string[]) =>
    output(RVST, ['package', APP, '--out', out, '--runtime', ...flags]);
  await expect(pack(`${out}-absent`)).rejects.toThrow('there is no program at');
  await expect(pack(process.execPath)).rejects.toThrow('is not a program that calls');
  await expect(pack(await greeter(), '--engine', 'node')).rejects.toThrow('cannot be node');
  expect(existsSync(out)).toBe(false);
});
