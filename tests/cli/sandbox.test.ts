// The sandbox stops what an untrusted bundle might do.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { rvst, scratch } from '../support/command.ts';

const inSandbox = (code: string, flags: string[] = [], cwd = scratch({ 'app.js': code })) =>
  rvst(['ascii', '--engine', 'sandbox', ...flags, 'app.js'], { cwd });

test.for([
  [
    'an endless loop',
    'for (;;) try { for (;;); } catch {}',
    ['--time-limit', '3'],
    /ran for more than 3 s.*--time-limit/,
  ],
  [
    'endless microtasks',
    'const again = () => Promise.resolve().then(again); again();',
    ['--time-limit', '3'],
    /ran for more than 3 s/,
  ],
  [
    'a memory hog',
    'const all = []; for (;;) try { all.push(new Array(1e5).fill(1)); } catch {}',
    ['--memory-limit', '64'],
    /more than 64 MB.*--memory-limit/,
  ],
  [
    'one large allocation',
    'new Uint8Array(100e6).fill(1);',
    ['--memory-limit', '64'],
    /more than 64 MB/,
  ],
  ['reading a file', '__rvst.fs.readText("app.js");', [], /the sandbox has no access to files/],
  ["importing Node's modules", 'import "node:fs";', [], /the sandbox cannot import "node:fs"/],
  ['the network', 'await fetch("http://127.0.0.1:9/");', [], /the sandbox has no network/],
] as const)('%s ends in a clear error', async ([, code, flags, message]) => {
  const { status, stdout, stderr } = await inSandbox(code, [...flags]);
  expect({ status, stdout, stderr }).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('nothing is written, and there is no process', async () => {
  const cwd = scratch({
    'app.js':
      'try { __rvst.fs.writeText("note.txt", "x") } catch {} document.body.append(typeof process)',
  });
  expect((await inSandbox('', [], cwd)).stdout).toBe('"undefined"\n');
  expect(existsSync(path.join(cwd, 'note.txt'))).toBe(false);
});

test('an app can import its own JSON', async () => {
  const code = `import data from './data.json' with { type: 'json' }; document.body.append(data[0]);`;
  const cwd = scratch({ 'app.js': code, 'data.json': '["kept"]' });
  expect((await inSandbox(code, [], cwd)).stdout).toBe('"kept"\n');
});
