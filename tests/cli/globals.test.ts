// An app meets the same language on Node as on QuickJS, and none of Node's globals.
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, launch, scratch } from '../support/command.ts';

const KINDS = '[typeof process, typeof Buffer, typeof global, typeof setImmediate].join()';
const NONE = 'undefined,undefined,undefined,undefined';

function open(engine: string, files: Record<string, string>) {
  const page = launch(['--headless', '--engine', engine, scratch(files)]);
  onTestFinished(page.close);
  return page;
}

describe.for([...ENGINES, 'sandbox'])('on %s', (engine) => {
  test("neither a page nor a worker has Node's globals", async () => {
    const { run } = open(engine, { 'app.js': '', 'worker.js': `postMessage(${KINDS})` });
    expect(await run(`[${KINDS}, 'process' in globalThis]`)).toEqual([NONE, false]);
    const fromWorker = `new Promise((done) => (new Worker('worker.js').onmessage = (it) => done(it.data)))`;
    expect(await run(fromWorker)).toBe(NONE);
  });

  test('the newer built-ins work', async () => {
    const { run } = open(engine, { 'app.js': '' });
    const cases: Record<string, unknown> = {
      '[1, 2, 3].values().map((n) => n * 2).drop(1).toArray()': [4, 6],
      '[...Iterator.concat([1], Iterator.from([2]))]': [1, 2],
      '[].values() instanceof Iterator': true,
      'Array.fromAsync([Promise.resolve(1)])': [1],
      '[...new Set([1]).union(new Set([2]))]': [1, 2],
      'new Set([1]).isSubsetOf(new Set([1, 2]))': true,
      'new Map().getOrInsertComputed(2, (key) => key * 2)': 4,
      'new WeakMap().getOrInsert({}, 1)': 1,
      "Uint8Array.fromBase64('AP8=').toHex()": '00ff',
      "RegExp.escape('.')": '\\.',
      '[Math.sumPrecise([1e20, 1, -1e20]), Math.f16round(1.0001)]': [1, 1],
      '[Error.isError(new Error()), Error.isError({})]': [true, false],
      '((it) => [it.detached, it.transfer(2).byteLength, it.detached])(new ArrayBuffer(1))': [
        false,
        2,
        true,
      ],
      '((it, seen) => (it.defer(() => seen.push(1)), it.dispose(), seen))(new DisposableStack(), [])':
        [1],
      'Object.keys(Object.assign([].values(), { take: 1 }))': ['take'],
      '[].values().take.length': 1,
      '[...Iterator.zip([[1, 2], [3, 4]])]': [
        [1, 3],
        [2, 4],
      ],
      '((it) => (it.next(), it[Symbol.dispose](), it.next().done))(function* () { yield 1; yield 2 }())': true,
      '[...structuredClone(new Float16Array([1.0001, 1e5])).map((n) => Math.min(n, 9))]': [1, 9],
      'new Blob([new Float16Array(3)]).size': 6,
      "JSON.stringify([1n], (_, it) => (typeof it === 'bigint' ? JSON.rawJSON(it) : it))": '[1]',
      "JSON.stringify({ a: JSON.rawJSON('1e1000') })": '{"a":1e1000}',
      "[JSON.isRawJSON(JSON.rawJSON('1')), JSON.isRawJSON({ rawJSON: '1' })]": [true, false],
      "JSON.parse('[1.0]', (key, value, { source }) => source ?? value)": ['1.0'],
      "(/(b)(x)?(c)/g.test('abcd'), /z/.test(''), [RegExp.$1, RegExp.$2, RegExp.lastParen, RegExp['$&'], RegExp.leftContext, RegExp.rightContext, RegExp.$_])":
        ['b', '', 'c', 'bc', 'a', 'd', 'abcd'],
      "'a1b2'.replace(/\\d/g, '-') + RegExp.lastMatch": 'a-b-2',
      '((it) => [Atomics.add(it, 0, 257), Atomics.compareExchange(it, 0, 257, 5), it[0]])(new Uint8Array(1))':
        [0, 1, 5],
      "((it) => [it.getWeekInfo().firstDay, it.getTextInfo().direction, it.variants])(new Intl.Locale('de-1996-u-fw-wed'))":
        [3, 'ltr', '1996'],
      "Intl.getCanonicalLocales(new Intl.Locale('EN-us'))": ['en-US'],
    };
    for (const [code, value] of Object.entries(cases)) expect(await run(code), code).toEqual(value);
  });

  test('hour12 counts hours as people do', async () => {
    const { run } = open(engine, { 'app.js': '' });
    const shown = await run(`((date, base) => [
      date.toLocaleTimeString('en-US', { ...base, hour12: false }),
      date.toLocaleString('en-US', { ...base, hour12: false, hourCycle: 'h24' }),
      new Intl.DateTimeFormat('en-US', { ...base, hour12: false }).format(date),
      Intl.DateTimeFormat('en-GB', { ...base, hour12: true }).format(date).slice(0, 5),
      new Intl.DateTimeFormat('en-US', { ...base, hourCycle: 'h24' }).format(date),
    ])(new Date(300_000), { timeZone: 'UTC', hour: '2-digit', minute: '2-digit' })`);
    expect(shown).toEqual(['00:05', '00:05', '00:05', '12:05', '24:05']);
    const everywhere =
      await run(`['en', 'en-CA', 'en-IN', 'es-MX', 'ko', 'zh-TW', 'de'].flatMap((locale) =>
      [{ timeStyle: 'short' }, { hour: 'numeric', minute: 'numeric' }, {}].flatMap((style) => {
        const [date, options] = [new Date(300_000), { ...style, timeZone: 'UTC', hour12: false }];
        const format = new Intl.DateTimeFormat(locale, options);
        return [date.toLocaleString(locale, options), date.toLocaleTimeString(locale, options),
          format.formatRange(date, 9e5), format.resolvedOptions().hourCycle ?? ''];
      }))`);
    expect(everywhere.filter((text: string) => text.includes('24'))).toEqual([]);
  });
});

test("packages that Node loads keep Node's globals, and the app may have its own", async () => {
  const { run } = open('node', {
    'app.js': `import { platform } from 'node:process';
      import common from 'common';
      import { kinds } from 'modern';
      globalThis.Buffer = 'own';
      globalThis.seen = [platform, common(), kinds(), ${KINDS}];`,
    'node_modules/common/index.js': `module.exports = () => ${KINDS};`,
    'node_modules/modern/package.json': '{ "exports": { "import": "./index.mjs" } }',
    'node_modules/modern/index.mjs': `export const kinds = () => ${KINDS};`,
  });
  const all = 'object,function,object,function';
  expect(await run('seen')).toEqual([
    process.platform,
    all,
    all,
    'undefined,string,undefined,undefined',
  ]);
});

test('packages that Node loads keep the members that only Node has', async () => {
  const kinds = '[typeof Atomics.waitAsync, typeof clearImmediate].join()';
  const { run } = open('node', {
    'app.js': `import kinds from 'common'; globalThis.seen = [kinds(), ${kinds}];`,
    'node_modules/common/index.js': `module.exports = () => ${kinds};`,
  });
  expect(await run('seen')).toEqual(['function,function', 'undefined,undefined']);
});
