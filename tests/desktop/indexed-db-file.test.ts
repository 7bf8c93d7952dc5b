// IndexedDB on disk: across runs, engines, instances, crashes and formats.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, output, pageOf, ROOT, RVST, scratch } from '../support/command.ts';
import { HELPERS, KEYS, VALUE } from './indexed-db-helpers.ts';

const FILE = 'indexed-db.sqlite3';
const sample = () =>
  readFileSync(path.join(import.meta.dirname, 'samples/indexed-db-format-1.sqlite3'));

const FILL = `await connect();
  await write('notes', (notes) => ['a', 'b'].forEach((title) => notes.add({ title, tags: ['x', title] })));
  await write('plain', (plain) => ${KEYS}.forEach((key, at) => plain.put(at || ${VALUE}, key)));`;

async function open(engine: string, folder: string) {
  const page = await pageOf({ engine, args: ['--data-dir', folder], script: HELPERS });
  return { ...page, play: (body: string) => page.run(`(async () => { ${body} })()`) };
}

async function expectFilled({ play }: Awaited<ReturnType<typeof open>>) {
  const [found, value, wanted] = await play(`await connect();
    const show = async (it, seen = []) => {
      if (Object(it) !== it) return typeof it + (Object.is(it, -0) ? '-0' : escape(it));
      if (seen.includes(it)) return 'seen ' + seen.indexOf(it);
      seen.push(it);
      const parts = it instanceof Blob ? [await it.text(), it.type, it.name, it.lastModified]
        : it instanceof ArrayBuffer ? new Uint8Array(it)
        : ArrayBuffer.isView(it) ? [it.buffer, it.byteOffset, it.byteLength]
        : it instanceof Error ? [it.name, it.message, it.cause]
        : it instanceof Map || it instanceof Set ? it
        : [it.source, it.flags, it instanceof Date || it instanceof String ? it.valueOf() : 0, ...Object.entries(it).flat()];
      const shown = [it.constructor.name];
      for (const part of parts) shown.push(await show(part, seen));
      return shown;
    };
    const [value, ...rest] = await Promise.all(${KEYS}.map((key) => done(store('plain').get(key))));
    await write('notes', (notes) => notes.add({ title: 'c' }));
    const indexes = await Promise.all(['title', 'tags'].map((name) => walk(store('notes').index(name).openCursor())));
    return [[await indexedDB.databases(), rest, indexes], await show(value), await show(${VALUE})]`);
  expect(found).toEqual([
    [{ name: 'app', version: 1 }],
    [...Array(31).keys()].slice(1),
    ['a:1 b:2 c:3', 'a:1 b:2 x:1 x:2'],
  ]);
  expect(value).toEqual(wanted);
}

describe.for(ENGINES)('on %s', (engine) => {
  test('what one engine stores as it closes, the other reads', async () => {
    const folder = scratch();
    const first = await open(engine, folder);
    await first.play(`const fill = async () => { ${FILL} }; onpagehide = () => void fill()`);
    expect(readdirSync(folder)).toEqual([]);
    await first.close();
    expect(statSync(path.join(folder, FILE)).mode & 0o077).toBe(0);
    await expectFilled(
      await open(
        ENGINES.find((other) => other !== engine)!,
        folder,
      ),
    );
  });

  test('the sample with keys for crypto.subtle opens', async () => {
    const file = path.join(import.meta.dirname, 'samples/indexed-db-format-1-keys.sqlite3');
    const { play } = await open(engine, scratch({ [FILE]: readFileSync(file) }));
    const found = await play(`await connect();
      const { secret, pair, sealed } = await done(store('plain').get('keys'));
      const [{ subtle }, data] = [crypto, new Uint8Array(12)];
      const signature = await subtle.sign('RSASSA-PKCS1-v1_5', pair.privateKey, data);
      return [
        new TextDecoder().decode(await subtle.decrypt({ name: 'AES-GCM', iv: data }, secret, sealed)),
        await subtle.verify('RSASSA-PKCS1-v1_5', pair.publicKey, signature, data),
        [secret.extractable, secret.usages, pair.publicKey.algorithm.hash.name],
      ]`);
    expect(found).toEqual(['kept', true, [false, ['encrypt', 'decrypt'], 'SHA-256']]);
  });

  test('the sample of format 1 opens', async () => {
    await expectFilled(await open(engine, scratch({ [FILE]: sample() })));
  });

  test('a kill keeps each transaction that completed, and no part of another', async () => {
    const folder = scratch({
      'app.js': `${HELPERS}
        connect().then(async () => {
          for (let count = 1; ; count++) {
            await write('plain', (plain) => [0, 1, 2].forEach((key) => plain.put([count, 'x'.repeat(1e5)], key)));
            if (count >= 10) console.log(count);
          }
        });`,
    });
    const args = ['--engine', engine, '--data-dir', folder, path.join(folder, 'app.js')];
    const writer = spawn(RVST, ['test', 'launch', '--headless', ...args]);
    onTestFinished(() => void writer.kill('SIGKILL'));
    let printed = '';
    writer.stderr.on('data', (chunk) => (printed += chunk) && writer.kill('SIGKILL'));
    await once(writer, 'close');
    const { play } = await open(engine, folder);
    const counts = await play(`await connect();
      return (await done(store('plain').getAll())).map(([count]) => count)`);
    expect(counts[0]).toBeGreaterThanOrEqual(Number(printed.trim().split('\n').at(-1)));
    expect(counts).toEqual([counts[0], counts[0], counts[0]]);
  });
});

test('two instances lose no update, and one hears that the other has upgraded', async () => {
  const folder = scratch();
  const pages = await Promise.all(ENGINES.map((engine) => open(engine, folder)));
  await Promise.all(pages.map(({ play }) => play('await connect(); await count(100)')));
  expect(await pages[0].play(`return done(store('plain').get('count'))`)).toBe(200);
  await pages[0].play(`db.close(); await connect(2, (db) => db.deleteObjectStore('plain'))`);
  expect(
    await pages[1].play(`const [error, change] = await Promise.all([
        count(1).catch((error) => error), next(db, 'versionchange'), next(db, 'close')]);
      return [error.name, change.newVersion, [...(await connect(2)).objectStoreNames]]`),
  ).toEqual(['AbortError', 2, ['notes']]);
});

test.for([
  ['from a newer version of RVST', (bytes: Buffer) => bytes.fill(2, 63, 64)],
  ['not a database', (bytes: Buffer) => bytes.fill('?', 0, 16)],
] as const)('a file that is %s is refused, and left as it is', async ([cause, spoil]) => {
  const bytes = spoil(sample());
  const folder = scratch({ [FILE]: bytes });
  const page = await open('node', folder);
  const errors = await page.play(`const tries = [connect(), done(indexedDB.deleteDatabase('app'))];
    return Promise.all(tries.map((it) => it.catch((error) => error.name + ': ' + error.message)))`);
  for (const error of errors) expect(error).toMatch(new RegExp(`^UnknownError.*${FILE}.*${cause}`));
  await page.close();
  expect(readFileSync(path.join(folder, FILE)).equals(bytes)).toBe(true);
});

test("a packaged app keeps Dexie's data from one start to the next", async () => {
  const cwd = scratch({
    'dist/dexie.js': readFileSync(path.join(ROOT, 'node_modules/dexie/dist/modern/dexie.min.mjs')),
    'dist/app.js': `import Dexie from './dexie.js';
      const db = new Dexie('visits');
      db.version(1).stores({ visits: '++id' });
      await db.visits.add({});
      document.body.append('visits ' + (await db.visits.toCollection().keys()));`,
    'dist/rvst.json': '{ "id": "org.example.visits" }',
  });
  const program = path.join(cwd, 'visits');
  await output(RVST, ['package', '--out', program], { cwd });
  const once = { settle: 1000, command: { cmd: 'ascii' }, print: 'output' };
  const config = { headless: true, clock: 'virtual', dataDir: scratch(), control: { once } };
  const start = () => output(program, [], { env: { RVST_CONFIG: JSON.stringify(config) } });
  expect(await start()).toContain('"visits 1"');
  expect(await start()).toContain('"visits 1,2"');
});
