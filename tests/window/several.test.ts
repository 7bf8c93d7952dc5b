// Several real windows, with a worker, as Vite builds them.
import path from 'node:path';
import { expect, test } from 'vitest';
import { output, ROOT, RVST, scratch } from '../support/command.ts';
import { greeter } from '../support/runtime.ts';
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

test.for(['from a folder', 'packaged', 'under rvst run'])(
  'a Rust program opens two windows and a worker, and serves its command: %s',
  async (way, context) => {
    const { open, find, xdotool } = await startDesktop(context);
    const [runtime, program] = [await greeter(), path.join(scratch(), 'greet')];
    if (way === 'packaged')
      await output(RVST, ['package', APP, '--out', program, '--runtime', runtime]);
    const app =
      way === 'packaged'
        ? open(program, [])
        : way === 'from a folder'
          ? open(runtime, [APP])
          : open(RVST, ['run', APP, '--runtime', runtime]);
    const window = await find('Sum 5050');
    await window.activate();
    await xdotool('key', 'Tab', 'Tab', 'Return');
    await (await find('Hello, Sum 5050')).click(20, 20);
    await (await find('Settings')).close();
    await window.close();
    expect([await app.exited, app.stderr]).toEqual([0, '']);
  },
);
