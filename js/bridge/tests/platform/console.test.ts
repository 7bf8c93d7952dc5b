// What the console prints, which is the same on every engine.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage, type Page } from '../support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  let page: Page;
  beforeAll(async () => {
    page = await openPage({ engine, html: '<p class="a b" style="color: red">x</p><i></i>' });
  });
  afterAll(() => page.close());

  async function printed(code: string) {
    const start = page.stderr().length;
    await page.run(`(${code}, console.log('end'))`);
    await expect.poll(() => page.stderr().slice(start)).toMatch(/end\n$/);
    return page.stderr().slice(start, -'\nend\n'.length);
  }

  test.for([
    [
      'new DOMRect(1, 2, 3, 4)',
      'DOMRect { x: 1, y: 2, width: 3, height: 4, top: 2, right: 4, bottom: 6, left: 1 }',
    ],
    ['document.querySelectorAll("i")', 'NodeList [ <i> ]'],
    ['document.querySelector("p").classList', 'DOMTokenList [ "a", "b" ]'],
    ['document.querySelector("p").style', /^CSSStyle\w+ { color: "red" }$/],
    ['new Headers({ a: "1" })', 'Headers { "a" => "1" }'],
    ['new URLSearchParams("a=1&a=2")', 'URLSearchParams { "a" => "1", "a" => "2" }'],
    ['new Blob(["abc"], { type: "a/b" })', 'Blob { size: 3, type: "a/b" }'],
    [
      'new KeyboardEvent("keydown", { key: "k" })',
      /^KeyboardEvent {[^]*key: "k"[^]*type: "keydown"/,
    ],
    ['new (class Own extends EventTarget { get risky() { throw 1 } })()', 'Own {}'],
  ] as const)('%s shows what it holds', async ([code, expected]) => {
    const text = await printed(`console.log(${code})`);
    if (typeof expected === 'string') expect(text).toBe(expected);
    else expect(text).toMatch(expected);
  });

  test('a table has a row for each entry and a column for each key', async () => {
    expect(await printed(`console.table([{ a: 1, b: 'x\\ny' }, { a: [2] }, 3])`)).toBe(
      [
        '┌─────────┬───────┬────────┬────────┐',
        '│ (index) │ a     │ b      │ Values │',
        '├─────────┼───────┼────────┼────────┤',
        '│ 0       │ 1     │ "x\\ny" │        │',
        '│ 1       │ [ 2 ] │        │        │',
        '│ 2       │       │        │ 3      │',
        '└─────────┴───────┴────────┴────────┘',
      ].join('\n'),
    );
    expect(await printed(`console.table(new Map([['k', { a: 1, b: 2 }]]), ['b'])`)).toContain(
      '│ k       │ 2 │',
    );
    expect(await printed('console.table(5)')).toBe('5');
  });
});
