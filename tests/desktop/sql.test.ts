// `sql`.
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, scratch } from '../support/command.ts';
import { nativePage } from '../support/native.ts';

const OPEN = `globalThis.db = await sql.open('notes.db');
  await db.run('CREATE TABLE IF NOT EXISTS t (id INTEGER PRIMARY KEY, v UNIQUE); CREATE INDEX IF NOT EXISTS i ON t (v)');
  globalThis.values = async () => (await db.all('SELECT v FROM t ORDER BY id')).map(({ v }) => v);`;

describe.for(ENGINES)('on %s', (engine) => {
  async function open(...args: string[]) {
    const page = await nativePage(
      { engine, args: ['--clock', 'virtual', ...args] },
      { text: 'no database, '.repeat(99) },
    );
    const within = (body: string) => page.run(`(async () => { ${body} })()`);
    await within(OPEN);
    return { ...page, within };
  }

  test('values come back as they went, and stay values', async () => {
    const { within } = await open();
    const seen = await within(`
      const given = [null, 0.1 + 0.2, -Infinity, 2 ** 53 - 1, 2n ** 63n - 1n, -(2n ** 63n), 1e300, true,
        "'); DROP TABLE t; --\\0😀", new Uint8Array([9, 0, 255]).subarray(1), new ArrayBuffer(0)];
      for (const value of given) await db.run('INSERT INTO t (v) VALUES (?)', [value]);
      return (await values()).map((v) => v instanceof Uint8Array ? [...v] : typeof v + ' ' + v);`);
    expect(seen).toEqual([
      ...[
        'object null',
        'number 0.30000000000000004',
        'number -Infinity',
        'number 9007199254740991',
      ],
      ...['bigint 9223372036854775807', 'bigint -9223372036854775808', 'number 1e+300', 'number 1'],
      ...["string '); DROP TABLE t; --\0😀", [0, 255], []],
    ]);
  });

  test('counts, names, full-text search and JSON', async () => {
    const { within } = await open();
    expect(
      await within(`return [
        await db.run('INSERT INTO t VALUES (7, :a), (8, $b)', { a: 1, $b: 2 }),
        await db.run('CREATE VIRTUAL TABLE f USING fts5(body)'),
        await db.run('INSERT INTO f VALUES (?), (?)', ['Café au lait', 'Tea']).then(({ changes }) => changes),
        await db.all("SELECT highlight(f, 0, '[', ']') hit FROM f WHERE f MATCH ?", ['cafe']),
        await db.all("SELECT ? ->> '$.a[1]' AS n", ['{"a":[1,2]}']),
        Object.keys((await db.all('SELECT 1 AS __proto__'))[0]),
      ]`),
    ).toEqual([
      { changes: 2, lastInsertId: 8 },
      expect.objectContaining({ lastInsertId: expect.any(Number) }),
      2,
      [{ hit: '[Café] au lait' }],
      [{ n: 2 }],
      ['__proto__'],
    ]);
    expect(await within(`return (await db.run('SELECT 1')).changes`)).toBe(0);
  });

  test('each failure has a code', async () => {
    const { within } = await open();
    const codes = await within(`return Promise.all([
      () => db.run('SELEC 1'), () => db.run('INSERT INTO t (v) VALUES (1), (1)'), () => db.all('SELECT ?, ?', [1]),
      () => db.all('SELECT :a', {}), () => db.all('SELECT ?', [2n ** 63n]), () => db.all('SELECT ?', [undefined]),
      () => db.all('SELECT ?', [new Date()]), () => db.run('INSERT INTO t (v) VALUES (?); DELETE FROM t', [1]),
      () => sql.open(dir + '/text'), () => sql.open(dir + '/no/folder.db'),
      async () => { const other = await sql.open(':memory:'); await other.close(); await other.close(); await other.all('SELECT 1') },
    ].map(codeOf))`);
    expect(codes.map((code: string) => code.replace('SQLITE_', ''))).toEqual(
      'ERROR CONSTRAINT RANGE RANGE RANGE TypeError TypeError ERROR NOTADB CANTOPEN MISUSE'.split(
        ' ',
      ),
    );
    expect(await within('return values()')).toEqual([]);
  });

  test('a nested transaction that outlives its own writes nothing into the next', async () => {
    const { within } = await open();
    const seen = await within(`
      let resume, stray;
      await codeOf(() => db.transaction((tx) => new Promise((_, fail) => {
        stray = codeOf(() => tx.transaction(async (inner) => {
          await new Promise((done) => ((resume = done), fail(0)));
          await inner.run("INSERT INTO t (v) VALUES ('stray')");
        }));
      })));
      await db.transaction(async (tx) => {
        resume();
        await stray;
        await tx.run("INSERT INTO t (v) VALUES ('next')", null);
      });
      return [await stray, await values()];`);
    expect(seen).toEqual(['SQLITE_ABORT', ['next']]);
  });

  test('a transaction rolls back on a throw, and takes no other call with it', async () => {
    const { within } = await open();
    const seen = await within(`
      const add = (to, v) => to.run('INSERT INTO t (v) VALUES (?)', [v]);
      let kept;
      const failed = db.transaction(async (tx) => {
        await add((kept = tx), 'lost');
        await new Promise((resume) => setTimeout(resume, 100));
        throw new RangeError();
      });
      const beside = add(db, 'beside');
      const nested = db.transaction(async (tx) => {
        await add(tx, 'outer');
        await tx.transaction(async (inner) => { await add(inner, 'inner'); throw 0 }).catch(() => {});
        return 'result';
      });
      return [await codeOf(() => failed), await nested, await values(), await codeOf(() => add(kept, 'late')),
        await codeOf(() => db.transaction(async () => add(db, 'deadlock'))),
        await codeOf(() => db.transaction(async (tx) => {
          await tx.run("INSERT OR ROLLBACK INTO t (v) VALUES ('outer')").catch(() => {});
          await add(tx, 'half');
        })),
        await values()];`);
    expect(seen).toEqual([
      ...[
        'RangeError',
        'result',
        ['beside', 'outer'],
        'SQLITE_MISUSE',
        'SQLITE_BUSY',
        'SQLITE_ABORT',
      ],
      ['beside', 'outer'],
    ]);
  });

  test('what was committed survives a kill, and what pagehide began a close', async () => {
    const data = scratch();
    const killed = await open('--data-dir', data);
    await killed.within(`await db.run("INSERT INTO t (v) VALUES ('committed')");
      await new Promise((resume) => db.transaction((tx) =>
        tx.run("INSERT INTO t (v) VALUES ('open')").then(resume).then(() => new Promise(() => {}))));`);
    killed.child.kill('SIGKILL');
    await killed.exited;
    const closed = await open('--data-dir', data);
    await closed.within(
      `onpagehide = () => void db.transaction((tx) => tx.run("INSERT INTO t (v) VALUES ('last')"))`,
    );
    await closed.close();
    expect(existsSync(`${data}/notes.db-wal`)).toBe(false);
    expect(await (await open('--data-dir', data)).within('return values()')).toEqual([
      'committed',
      'last',
    ]);
  });

  test('a query that never ends holds up neither script nor the end of its worker', async () => {
    const forever =
      'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n';
    const files = {
      'worker.js': `__rvst.sql.open('a.db').then(async (db) => {
        await db.run('BEGIN EXCLUSIVE'); db.all('${forever}'); setTimeout(postMessage, 50, 'running') })`,
    };
    const page = await nativePage({ engine, files });
    const seen = await page.run(`(async () => {
      const worker = new Worker('worker.js');
      const { data } = await new Promise((resume) => (worker.onmessage = resume));
      worker.terminate();
      return [data, await (await sql.open('a.db')).run('CREATE TABLE a (b)')];
    })()`);
    expect(seen).toEqual(['running', { changes: 0, lastInsertId: 0 }]);
  });
});
