// Every global, and every member of one, is the same on each script engine.
import { describe, expect, test } from 'vitest';
import { openPage } from '../support/index.ts';
import { listGlobals } from './list-globals.ts';

/** What the sandbox refuses to have. */
const DENIED = /^WebAssembly\b/;

/** It needs the help of V8's compiler, which Node 20 does not give. */
const BEYOND_NODE = 'JSTag' in WebAssembly ? undefined : /^WebAssembly\.JSTag\b/;

async function listsOn(engine: string): Promise<Record<string, string[]>> {
  const files = { 'worker.js': `postMessage((${listGlobals})())` };
  const page = await openPage({ engine, files, args: ['--time-limit', '120'] });
  try {
    const worker = await page.run(`new Promise((resolve, reject) => Object.assign(
      new Worker('worker.js'),
      { onmessage: ({ data }) => resolve(data), onerror: ({ message }) => reject(message) },
    ))`);
    return { worker, page: await page.run(listGlobals) };
  } finally {
    await page.close();
  }
}

function difference(actual: string[], expected: string[]) {
  const [has, wants] = [new Set(actual), new Set(expected)];
  return {
    missing: expected.filter((each) => !has.has(each)),
    extra: actual.filter((each) => !wants.has(each)),
  };
}

const shipped = listsOn('quickjs');

describe.for(['page', 'worker'])('a %s', { timeout: 120_000 }, (realm) => {
  test('is listed in depth', async () => {
    const samples = ['Map.prototype.get', 'Intl.Locale.prototype.maximize', 'console.log'];
    const list = (await shipped)[realm]!;
    expect(list).toEqual(expect.arrayContaining([...samples, '%ArrayIterator%.@@dispose']));
    expect(list.includes('HTMLInputElement.prototype.value')).toBe(realm === 'page');
  });
});

test.for(['node', 'sandbox'])('%s has what QuickJS has', { timeout: 120_000 }, async (engine) => {
  for (const [realm, actual] of Object.entries(await listsOn(engine))) {
    const all = (await shipped)[realm]!;
    const lacked = engine === 'sandbox' ? DENIED : BEYOND_NODE;
    const expected = all.filter((each) => !lacked?.test(each));
    expect.soft(difference(actual, expected), realm).toEqual({ missing: [], extra: [] });
  }
});
