// Errors on QuickJS, held against V8's.
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { harnessOf } from '../../js/bridge/tests/support/index.ts';
import { ENGINES, output, pageOf, projectWith, RVST, rvst, scratch } from '../support/command.ts';
import { develop } from '../support/dev.ts';

/** Each is the body of a function that has the values of `SCRIPT` around it. */
const CASES = `
  a.b.c()
  a.b.c(1, 'two', same(3), a.b)
  same(a.b.c(same(1)))
  a.b.c(same(same(1)))
  a.b.c(one ? same(1) : same(2), () => a.x(), /[)(]/, \`\${same(one)}\`)
  return a.b.c(...[1, 2])
  one()
  let local = 1; local()
  ((callback) => callback())()
  a[key]()
  a['b'].c()
  a.list[0]()
  a.list[one + 1]()
  a.list.length()
  same(a).x()
  same(a).b.c(1).d()
  same(1)()
  a?.b.c()
  a.b?.c()
  one?.()
  'text'.nope()
  [1, 2].nope()
  new Map().nope()
  a.x\`tagged\`
  globalThis.nope()
  Math.nope()
  document.body.nope()
  ({ run() { this.x() } }).run()
  ({ run() { (() => this.x())() } }).run()
  new (class { #x = 1; run() { this.#x() } })().run()
  for (const each of [1]) try { each.x() } finally { same() }
  for (const each of [1]) { if (none) return same(); switch (each) { case 1: a.x() } }
  await 1; a.b.c(await 2)
  (await a).x()
  (function* () { a.x(yield 1) })().drop(1).next()
  new one()
  new a.b.c(same(1))
  new a.b(...[1])
  new same()
  new Math.max()
  Made()
  Map()
  for (const each of a) same(each)
  for (const each of a.b.c) same(each)
  for (const each of empty) same(each)
  for (const each of same(1)) same(each)
  for await (const each of one) same(each)
  const [first] = a
  const [first] = none
  const [first] = same(1)
  [...a]
  [...none]
  [...a.b.c]
  [...same(1)]
  new Set(one)
  new Map(a)
  Array.from(none)
  const { x } = none
  const { x } = a.b.c
  const { x } = empty
  const { x } = same()
  (({ x }) => x)()
  none.x
  empty.x
  a.b.c.d
  none[0]
  none[key]
  none.x()
  none.length
  none.x = 1
  empty.x = 1
  empty[key] = 1
  none.x++
  missing
  missing()
  missing = 1
  early; let early
  (() => late)(); const late = 1
  one = 2
  const own = 1; own++
  const deep = () => deep() + 1; deep()
  new (class extends Made { constructor() { this.x = 1 } })()
  new (class extends Made { constructor() { super(); super() } })()
  class Child extends none {}
  'x' in none
  a instanceof none
  a instanceof a
  Object.freeze({}).x = 1
  Object.keys(none)
  Object.defineProperty(1, 'x', {})
  [1].map(none)
  [1].forEach(one)
  [1].filter(a)
  [2, 1].sort(one)
  [].reduce(same)
  new Promise()
  new Array(-1)
  'x'.repeat(-1)
  (1).toFixed(101)
  String.fromCodePoint(-1)
  new Date(NaN).toISOString()
  \`\${Symbol()}\`
  +Symbol()
  \`\${Object.create(null)}\`
  1n + one
  1n / 0n
  BigInt(1.5)
  BigInt('x')
  JSON.stringify(1n)
  JSON.parse('')
  JSON.parse('<!doctype html><title>Gone</title>')
  JSON.parse('<html>')
  JSON.parse(none)
  decodeURIComponent('%')
  new WeakMap().set(1, 1)
  new WeakSet().add(1)
  throw new TypeError('not a function')
  throw TypeError("cannot read property 'x' of null")
  throw new (class Own extends RangeError {})('invalid array length')
  throw new Error()
`
  .trim()
  .split(/\n\s*/);

const SCRIPT = `
  const [a, one, key, none, empty] = [{ b: {}, list: [] }, 1, 'key', undefined, null];
  const same = (value) => value;
  class Made {}
  const cases = [${CASES.map((body) => `async () => { ${body} }`).join(',\n')}];
  const seen = (error) => [String(error), error.stack.split('\\n')[0]];
  globalThis.results = () => Promise.all(cases.map((each) => each().catch(seen)));`;

async function resultsOf(app: { run(js: string): Promise<string[][]> }) {
  const results = await app.run('results()');
  return Object.fromEntries(CASES.map((body, at) => [body, [...new Set(results[at])].join(' | ')]));
}

test.for(['run', 'dev', 'packaged'])("messages are V8's: %s", async (way) => {
  const cwd = projectWith({ 'src/main.js': SCRIPT });
  const start = async () => {
    if (way === 'run') return pageOf({ engine: 'quickjs', script: SCRIPT });
    if (way === 'dev') return develop(cwd, '--engine=quickjs');
    await output(
      RVST,
      ['package', path.join(scratch({ 'app.js': SCRIPT }), 'app.js'), '-o', 'it'],
      { cwd },
    );
    const env = { RVST_CONFIG: '{ "headless": true, "control": "harness" }' };
    const app = harnessOf([], { program: path.join(cwd, 'it'), env });
    onTestFinished(app.close);
    return app;
  };
  const v8 = way === 'dev' ? await develop(cwd) : await pageOf({ script: SCRIPT });
  expect(await resultsOf(await start())).toEqual(await resultsOf(v8));
});

test.for(ENGINES)('stacks and uncaught errors on %s', async (engine) => {
  const { run, ask, stderr } = await pageOf({
    engine,
    script: `class Own extends Error {}
      class Thing { constructor() { throw new Own('own'); } }
      function make() { new Thing(); }
      try { make(); } catch (error) { globalThis.stack = error.stack; }
      globalThis.fail = (a = { b: {} }) => a.b.c();`,
  });
  const lines = (await run('stack')).replace(/:\d+(\)?)$/gm, '$1').split('\n');
  expect(lines.slice(0, 4)).toEqual([
    'Error: own',
    '    at new Thing (http://app.localhost/app.js:3)',
    '    at make (http://app.localhost/app.js:4)',
    '    at http://app.localhost/app.js:5',
  ]);
  await ask({ cmd: 'eval', js: 'setTimeout(fail)' });
  await ask({ cmd: 'wait', ms: 20 });
  await expect.poll(stderr).toMatch(/Uncaught TypeError: a\.b\.c is not a function\n.*app\.js:6:/);
  const frames = await run(() => {
    const stackOf = (node: any) => {
      try {
        node.appendChild(node);
      } catch (error) {
        return (error as Error).stack;
      }
    };
    return [document.createElement('p'), new Text(), new DocumentFragment()].map(stackOf).join();
  });
  expect(frames).not.toMatch(/Make|Leaf|Container/);
  if (engine === 'node') expect(frames).toMatch(/HTMLParagraphElement\.appendChild[^]*Text\./);
});

test('an uncaught error names its source in dev, built and packaged', async () => {
  const cwd = projectWith({
    'vite.config.js': `import { rvstPlugin } from '@rvst/vite-plugin';
      export default { plugins: [rvstPlugin({ engine: 'quickjs' })] };`,
    'src/main.ts': `interface Unshipped {}

      setTimeout(() => document.body.nope());`,
  });
  const expected = /document\.body\.nope is not a function\n[^]*[ (\n]src\/main\.ts:3\b/;
  await expect.poll((await develop(cwd)).stderr, { timeout: 30_000 }).toMatch(expected);
  await output(RVST, ['build'], { cwd });
  expect((await rvst(['ascii'], { cwd })).stderr).toMatch(expected);
  await output(RVST, ['package', '-o', 'it'], { cwd });
  const env = { RVST_CONFIG: '{ "headless": true, "control": "harness" }' };
  const { stderr, ask, close } = harnessOf([], { program: path.join(cwd, 'it'), env });
  onTestFinished(close);
  await expect.poll(stderr, { timeout: 30_000 }).toMatch(expected);
  const js = `fetch('app.js.map').then((it) => it.status)`;
  expect(await ask({ cmd: 'eval', js })).toMatchObject({ value: 404 });
});
