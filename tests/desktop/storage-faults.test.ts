// `localStorage` on a bad day: damage, a full disk, a newer file, and an app that handles its own folder.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, execute, output, type Page, pageOf, RVST, scratch } from '../support/command.ts';

declare const __rvst: any;

const FILE = 'local-storage.sqlite3';
const PAGE = 4096;
const USER_VERSION_OFFSET = 60;
const sample = (name: string) => readFileSync(path.join(import.meta.dirname, 'samples', name));
const SAMPLE = sample('storage-format-1.sqlite3');
const KILLED = {
  [FILE]: sample('storage-format-1-killed.sqlite3'),
  [`${FILE}-wal`]: sample('storage-format-1-killed.sqlite3-wal'),
};
const KILLED_ITEMS = { closed: 'in the file', killed: 'in the log' };

const itemsOf = async (page: Page) =>
  JSON.parse(await page.run('JSON.stringify({ ...localStorage })'));
const kill = (page: Page) => (page.child.kill('SIGKILL'), page.exited);
const TRY_TO_SET = `(() => { try { localStorage.theme = 'x'.repeat(1e6) } catch ({ name }) { return name } })()`;

describe.for(ENGINES)('on %s', (engine) => {
  const open = (folder: string) =>
    pageOf({
      engine,
      args: ['--data-dir', folder],
      script: `globalThis.told = []; addEventListener('storageerror', (event) => told.push(event.message))`,
    });

  test('a store whose writer was killed opens whole', async () => {
    expect(await itemsOf(await open(scratch(KILLED)))).toEqual(KILLED_ITEMS);
  });

  test('damage costs only the damaged rows, and the app is told', async () => {
    const source = scratch();
    const writer = await open(source);
    await writer.run(() => {
      for (let at = 0; at < 700; at++) localStorage[`key${at}`] = `${at} `.repeat(50);
      for (let at = 500; at < 700; at++) localStorage.removeItem(`key${at}`);
      for (let at = 0; at < 500; at += 7) localStorage.removeItem(`key${at}`);
      Object.assign(localStorage, { long: 'é'.repeat(9000), '\ud800': '', key1: 'changed' });
    });
    const items = await itemsOf(writer);
    await writer.close();
    const whole = readFileSync(path.join(source, FILE));
    const cell = whole.lastIndexOf('key250250 ');
    const leaf = cell - (cell % PAGE);
    const spoilt = (from: number, length: number, byte = 0) =>
      Buffer.from(whole).fill(byte, from, from + length);

    const cases: [string, Buffer, number][] = [
      ["the file's header", spoilt(0, 100), 0],
      ['the schema', spoilt(100, PAGE - 100, 0xff), 0],
      ["the table's root", spoilt(PAGE, PAGE), 0],
      ['the index', spoilt(2 * PAGE, PAGE, 0xff), 0],
      ["a page's header", spoilt(leaf, 16), 0],
      ['one row', spoilt(cell - 8, 16, 0xff), 2],
      ['one page', spoilt(leaf, PAGE), 20],
      ['the end', whole.subarray(0, -3 * PAGE - 100), 80],
    ];
    for (const [place, bytes, mostLost] of cases) {
      const earlier = 'local-storage.damaged-1.sqlite3';
      const folder = scratch({ [FILE]: bytes, [earlier]: 'earlier' });
      const page = await open(folder);
      const found = await itemsOf(page);
      expect(items, place).toMatchObject(found);
      expect(Object.keys(items).length - Object.keys(found).length, place).toBeLessThanOrEqual(
        mostLost,
      );
      const aside = path.join(folder, 'local-storage.damaged-2.sqlite3');
      expect(await page.run('told')).toEqual([expect.stringContaining(`It is kept as ${aside}`)]);
      expect(readFileSync(aside).equals(bytes)).toBe(true);
      expect(readFileSync(path.join(folder, earlier), 'utf8')).toBe('earlier');
      await page.run('localStorage.fresh = 1');
      await page.close();
      if (place === 'one page')
        expect(await itemsOf(await open(folder))).toEqual({ ...found, fresh: '1' });
    }
  });

  test('what is in the log outlives damage to the file', async () => {
    for (const bytes of [Buffer.from(KILLED[FILE]).fill(0, 0, 100), Buffer.alloc(0)])
      expect(await itemsOf(await open(scratch({ ...KILLED, [FILE]: bytes })))).toEqual(
        KILLED_ITEMS,
      );
  });

  test('a file that is no database is kept aside', async () => {
    const folder = scratch({ [FILE]: 'not a database, though long enough'.repeat(20) });
    const page = await open(folder);
    expect(await page.run('(localStorage.fresh = 1, localStorage.length)')).toBe(1);
    expect(readdirSync(folder)).toContain('local-storage.damaged-1.sqlite3');
  });

  test('a store from a newer version stays in place, whole, and takes no writes', async () => {
    const newer = Buffer.from(SAMPLE);
    newer.writeUInt32BE(2, USER_VERSION_OFFSET);
    const folder = scratch({ [FILE]: newer });
    const page = await open(folder);
    expect(await page.run(TRY_TO_SET)).toBe('QuotaExceededError');
    expect(await page.run('told')).toEqual([expect.stringContaining('newer version')]);
    await page.close();
    expect(readFileSync(path.join(folder, FILE))).toEqual(newer);
  });

  test('a store that a newer version converts meanwhile takes no more writes', async () => {
    const folder = scratch({ [FILE]: SAMPLE });
    const page = await open(folder);
    await page.run('localStorage.a = 1');
    const convert = `import sqlite3, sys; sqlite3.connect(sys.argv[1]).execute('PRAGMA user_version = 2')`;
    await output('python3', ['-c', convert, path.join(folder, FILE)]);
    expect(await page.run(TRY_TO_SET)).toBe('QuotaExceededError');
  });

  test('a store that could not be read at the start is never written over', async () => {
    const newer = Buffer.from(SAMPLE);
    newer.writeUInt32BE(2, USER_VERSION_OFFSET);
    const folder = scratch({ [FILE]: newer });
    const page = await open(folder);
    expect(await page.run('localStorage.theme')).toBe(null);
    writeFileSync(path.join(folder, FILE), SAMPLE);
    expect(await page.run(TRY_TO_SET)).toBe('QuotaExceededError');
    await page.close();
    expect(await (await open(folder)).run('localStorage.theme')).toBe('dark');
  });

  // With no room at all SQLite cannot make its side files. With some, the large value does not fit.
  test.for([0, 400])(
    'with room for %d blocks the items show, and a write throws',
    async (blocks) => {
      const app = scratch({
        'app.js': `document.body.append([${TRY_TO_SET}, ...Object.values(localStorage).map((it) => it.slice(0, 4))].join())`,
      });
      for (const [files, shown] of [
        [{ [FILE]: SAMPLE }, 'dark'],
        [KILLED, 'in t,in t'],
      ] as const) {
        const folder = scratch(files);
        const command = [RVST, 'ascii', '--engine', engine, '--data-dir', folder, app];
        const limited = await execute('sh', [
          '-c',
          `ulimit -f ${blocks}; exec "$@"`,
          'sh',
          ...command,
        ]);
        expect(limited.stdout).toContain(`QuotaExceededError,${shown}`);
        expect(await (await open(folder)).run('localStorage.theme ?? localStorage.killed')).toMatch(
          /^(dark|in the log)$/,
        );
      }
    },
  );

  test('where no folder can be made, a write throws and changes nothing', async () => {
    const page = await open(path.join(scratch({ file: '' }), 'file/data'));
    expect([await page.run(TRY_TO_SET), await itemsOf(page)]).toEqual(['QuotaExceededError', {}]);
  });

  test('an app that reads its own data folder breaks no lock', async () => {
    const folder = scratch();
    const first = await open(folder);
    await first.run(() => {
      localStorage.a = 1;
      const { fs } = __rvst;
      for (const name of fs.readDir(fs.dataDir())) fs.readBytes(`${fs.dataDir()}/${name}`);
    });
    const second = await open(folder);
    await second.run('localStorage.b = 2');
    await second.close();
    await first.run('localStorage.c = 3');
    await kill(first);
    expect(await itemsOf(await open(folder))).toEqual({ a: '1', b: '2', c: '3' });
  });

  test('what an app stores after deleting its data folder is kept', async () => {
    const folder = scratch();
    const page = await open(folder);
    await page.run(() => {
      localStorage.before = 1;
      __rvst.fs.remove(__rvst.fs.dataDir(), { recursive: true });
      localStorage.after = 2;
    });
    await kill(page);
    expect(await itemsOf(await open(folder))).toEqual({ after: '2' });
  });
});
