// Whatever is wrong, the command says so once, says where, and ends with the right status.
import { describe, expect, test } from 'vitest';
import { COUNTER, ENGINES, NOTES, launch, rvst, scratch } from '../support/command.ts';

test.for([
  [['run', '--wat'], "unknown option '--wat'"],
  [['frobnicate'], "unknown command 'frobnicate'"],
  [['snapshot', '--size', 'big'], '--size is WIDTHxHEIGHT'],
  [['ascii', '--mode', 'art'], '--mode is one of'],
  [['analyze', 'speed'], 'the category is one of'],
  [['run', '--engine', 'v8'], '--engine is one of node, quickjs, sandbox'],
  [['test'], 'launch, list or kill'],
] as const)('%j is wrong usage', async ([args, message]) => {
  const { status, stdout, stderr } = await rvst([...args], { cwd: scratch() });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).toContain('rvst --help');
});

test('a missing bundle is named, with what to do', async () => {
  const { status, stderr } = await rvst(['run'], { cwd: scratch() });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^rvst: cannot find dist.app\.js\. Run `rvst build`.*\n$/),
  ]);
});

test('a damaged manifest is named with its line', async () => {
  const { status, stderr } = await rvst(['snapshot', 'app.js'], {
    cwd: scratch({ 'app.js': '', 'rvst.json': '{\n"id": }' }),
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/rvst\.json.*line 2/)]);
});

describe.for([...ENGINES, 'sandbox'])('on %s', (engine) => {
  const snapshot = (files: Record<string, string>) =>
    rvst(['snapshot', '--engine', engine, 'app.js'], { cwd: scratch(files) });

  test.for([
    ['a syntax error', 'let a = 1;\nlet b = (;', /SyntaxError[^]*app\.js:2/],
    [
      'a throw while loading',
      '\n\nthrow new RangeError("too far");',
      /RangeError: too far[^]*app\.js:3/,
    ],
    [
      'a throw during mount',
      'export default async () => {\n  await null;\n  null.x;\n};',
      /TypeError[^]*app\.js:3/,
    ],
    ['a missing import', 'import "./gone.js";', /gone\.js/],
  ] as const)('%s ends the app with one message', async ([, code, message]) => {
    const { status, stdout, stderr } = await snapshot({ 'app.js': code });
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr.match(/^rvst: /gm)).toHaveLength(1);
    expect(stderr).not.toMatch(/rvst:(bridge|part)/);
  });

  test('an error in a handler is printed with its source position, and the app goes on', async () => {
    const app = launch(['--headless', '--engine', engine, NOTES]);
    const { ok, errors } = await app.ask({ cmd: 'click', selector: '#fail' });
    expect([ok, errors]).toEqual([
      true,
      [expect.stringMatching(/the handler failed[^]*App\.svelte:18/)],
    ]);
    expect((await app.send({ cmd: 'click', selector: '#save' })).changes.total).toBeGreaterThan(0);
    await app.close();
    expect(app.stderr()).toContain('Uncaught Error: the handler failed');
  });
});

test.for(ENGINES)('with no display, run on %s says what works without one', async (engine) => {
  const { status, stderr } = await rvst(['run', '--engine', engine, COUNTER], {
    env: { DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/cannot open a window[^]*rvst screenshot/),
  ]);
});

test("the app's console goes to stderr, with escape sequences spelled out", async () => {
  const { stdout, stderr } = await rvst(['ascii', 'app.js'], {
    cwd: scratch({
      'app.js':
        'console.log("%cred\\x1b[31m", "color: red", { a: [1] }); document.body.append("\\x1b]0;x\\x07")',
    }),
  });
  expect(stderr).toBe('red\\u001b[31m { a: [ 1 ] }\n');
  expect(stdout).toBe('"\\u001b]0;x\\u0007"\n');
});
