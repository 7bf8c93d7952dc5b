// `localStorage` on disk: across runs, engines, instances and crashes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, pageOf, RVST, scratch } from '../support/command.ts';

const FILE = 'local-storage.sqlite3';
const SAMPLE = readFileSync(path.join(import.meta.dirname, 'samples/storage-format-1.sqlite3'));

describe.for(ENGINES)('on %s', (engine) => {
  const open = (folder: string, on = engine) =>
    pageOf({ engine: on, args: ['--data-dir', folder] });

  test('what one engine has stored, the other reads, odd strings included', async () => {
    const folder = scratch();
    const first = await open(folder);
    expect(await first.run('localStorage.length')).toBe(0);
    expect(readdirSync(folder)).toEqual([]);
    await first.run(() => {
      localStorage.cleared = 'x';
      localStorage.clear();
      Object.assign(localStorage, { plain: 'é😀', 'nul\0': 'a\0b', '\ud800': '\udc00"', 7: '007' });
      localStorage.setItem('removed', 'x');
      localStorage.removeItem('removed');
      sessionStorage.passing = 'x';
      addEventListener('pagehide', () => (localStorage.last = 'word'));
    });
    await first.close();
    const second = await open(
      folder,
      ENGINES.find((other) => other !== engine),
    );
    const stored = { 7: '007', plain: 'é😀', 'nul\0': 'a\0b', '\ud800': '\udc00"', last: 'word' };
    expect(JSON.parse(await second.run('JSON.stringify({ ...localStorage })'))).toEqual(stored);
    expect(await second.run('sessionStorage.length')).toBe(0);
  });

  test('a headless run with no data folder leaves nothing behind', async () => {
    const home = scratch();
    const page = await pageOf({ engine, env: { XDG_DATA_HOME: home } });
    expect(await page.run('(localStorage.a = 1, localStorage.a)')).toBe('1');
    await page.close();
    expect(readdirSync(home)).toEqual([]);
  });

  test('the sample of format 1 opens', async () => {
    const page = await open(scratch({ [FILE]: SAMPLE }));
    expect(JSON.parse(await page.run('JSON.stringify(Object.entries(localStorage))'))).toEqual([
      ['theme', 'dark'],
      ['grüße', '日本語 😀'],
      ['half', '\ud83d'],
    ]);
  });

  test.for(['SIGKILL', 'SIGTERM'] as const)(
    '%s in mid-write loses nothing that was set',
    async (signal) => {
      const folder = scratch({
        'app.js': `for (let count = 1; ; count++) {
        localStorage.big = String(count % 10).repeat(200_000);
        localStorage.count = count;
        if (count >= 30) console.log(count);
      }`,
      });
      const args = ['--engine', engine, '--data-dir', folder, path.join(folder, 'app.js')];
      const writer = spawn(RVST, ['test', 'launch', '--headless', ...args]);
      onTestFinished(() => void writer.kill('SIGKILL'));
      let printed = '';
      writer.stderr.on('data', (chunk) => (printed += chunk) && writer.kill(signal));
      expect(await once(writer, 'close')).toEqual([null, signal]);
      const page = await open(folder);
      const [count, length, digits] = await page.run(() => [
        Number(localStorage.count),
        localStorage.big.length,
        new Set(localStorage.big).size,
      ]);
      expect(count).toBeGreaterThanOrEqual(Number(printed.trim().split('\n').at(-1)));
      expect([length, digits, page.stderr()]).toEqual([200_000, 1, '']);
    },
  );

  test("two instances keep each other's items, and hear of them", async () => {
    const folder = scratch();
    const pages = await Promise.all([open(folder), open(folder)]);
    await Promise.all(pages.map((page) => page.run('localStorage.length')));
    const fill = (prefix: string) => {
      for (let at = 0; at < 200; at++) localStorage.setItem(prefix + at, prefix);
    };
    await Promise.all(pages.map((page, at) => page.run(fill, 'ab'[at])));
    for (const page of pages) expect(await page.run('localStorage.length')).toBe(400);
    await pages[0].run('localStorage.a0 = "new"');
    const heard = await pages[1].run(
      () =>
        new Promise((resolve) => {
          onstorage = ({ key, oldValue, newValue }) => resolve([key, oldValue, newValue]);
          localStorage.getItem('b0');
        }),
    );
    expect(heard).toEqual(['a0', 'a', 'new']);
    expect(pages.map((page) => page.stderr())).toEqual(['', '']);
  });
});
