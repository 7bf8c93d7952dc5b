// The runner of the Web Platform Tests, on a tiny suite of our own.
import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, ROOT } from '../../js/bridge/tests/support/index.ts';

const HARNESS = `var results = [];
  var setup = () => {};
  var check = (name, holds) => results.push({ name, status: holds ? 0 : 1, message: 'no' });
  var add_completion_callback = (done) => addEventListener('load', () => done(results, { status: 0 }));`;
const box = (color: string) => `<body onload="this.document.body.style.background = '${color}'">`;

test('it tells passing tests from failing ones', async () => {
  const root = folderWith({
    'resources/testharness.js': HARNESS,
    'a/good.any.js': `check('sum', 1 + 1 === 2)`,
    'a/bad.window.js': `check('sum', true); check('lie', false)`,
    'b/same.html': `<link rel=match href=green-ref.html>${box('green')}`,
    'b/other.html': `<link rel=match href=green-ref.html>${box('red')}`,
    'b/green-ref.html': '<body style="background: green">',
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  const args = [
    '--import',
    'tsx',
    'scripts/wpt/main.ts',
    '--root',
    root,
    '--out',
    path.join(root, 'out'),
    'a',
    'b',
  ];
  await promisify(execFile)(process.execPath, args, { cwd: ROOT });
  expect(JSON.parse(readFileSync(path.join(root, 'out/rvst.json'), 'utf8'))).toEqual({
    'a/good.any.js': { passed: ['sum', '(file)'], failed: [] },
    'a/bad.window.js': { passed: ['sum', '(file)'], failed: [['lie', 'no']] },
    'b/same.html': { passed: ['(file)'], failed: [] },
    'b/other.html': { passed: [], failed: [['(file)', 'differs from /b/green-ref.html']] },
  });
});
