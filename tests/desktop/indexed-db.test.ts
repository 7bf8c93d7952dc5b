// IndexedDB within one run: its API, and its use from several realms.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';
import { HELPERS, KEYS } from './indexed-db-helpers.ts';

const NOTES = `await connect();
  await write('notes', (notes) => {
    for (const [title, ...tags] of ['cxy', 'ax', 'byyz', 'd']) notes.add({ title, tags });
  });`;

async function open(engine: string, args: string[] = [], files = {}) {
  const page = await pageOf({ engine, args, files, script: HELPERS });
  return { ...page, play: (body: string) => page.run(`(async () => { ${body} })()`) };
}

describe.for([...ENGINES, 'sandbox'])('on %s', (engine) => {
  test('keys sort as the standard says, before and after a commit, and come back whole', async () => {
    const { play } = await open(engine);
    const [order, ...same] = await play(`await connect();
      const keys = ${KEYS};
      const show = (list) => JSON.stringify(list, (_, it) => it instanceof ArrayBuffer ? { bytes: [...new Uint8Array(it)] } : typeof it === 'number' ? 'n' + it : it);
      await write('plain', (plain) => keys.forEach((key, at) => at % 2 && plain.put(at, key)));
      let within;
      await write('plain', (plain) => {
        keys.forEach((key, at) => at % 2 || plain.put(at, key));
        within = plain.getAllKeys();
      });
      return [await done(store('plain').getAll()), ...[keys, within.result, await done(store('plain').getAllKeys())].map(show)]`);
    expect(order).toEqual([...Array(31).keys()]);
    expect(same).toEqual([same[0], same[0], same[0]]);
  });

  test('indexes and cursors follow the records', async () => {
    const { play } = await open(engine);
    expect(
      await play(`${NOTES}
        const tags = () => store('notes').index('tags');
        const seen = await Promise.all([
          ...['next', 'nextunique', 'prev', 'prevunique'].map((way) => walk(tags().openKeyCursor(null, way))),
          walk(tags().openCursor(), (it, at) => (at > 1 ? it.advance(2) : it.continuePrimaryKey('y', 1))),
          walk(store('notes').openCursor(IDBKeyRange.bound(1, 4, true), 'prev'), (it, at) => it.continue(at > 1 ? undefined : 2)),
          done(tags().getAllRecords({ direction: 'prevunique', count: 2 })).then((all) => all.map((it) => it.key + it.primaryKey + it.value.title).join()),
        ]);
        await write('notes', (notes) => walk(notes.openCursor(), (it) => {
          if (it.key === 1) it.delete();
          if (it.key === 2) it.update({ ...it.value, tags: ['w'] });
          it.continue();
        }));
        return [...seen, await walk(tags().openCursor()), await done(tags().count('y')), await done(store('notes').index('title').get('a'))]`),
    ).toEqual([
      'x:1 x:2 y:1 y:3 z:3',
      'x:1 y:1 z:3',
      'z:3 y:3 y:1 x:2 x:1',
      'z:3 y:1 x:1',
      'x:1 y:1 z:3',
      '4:4 2:2',
      'z3b,y1c',
      'w:2 y:3 z:3',
      1,
      { id: 2, title: 'a', tags: ['w'] },
    ]);
  });

  test('an aborted transaction or upgrade leaves nothing', async () => {
    const { play } = await open(engine);
    expect(
      await play(`${NOTES}
        const name = (error) => error?.name ?? null;
        const errors = [
          await write('notes', (notes) => (notes.add({ title: 'e' }), notes.add({ title: 'a' }))).catch(name),
          await write('notes', (notes, all) => (notes.clear().onsuccess = () => all.abort())).catch(name),
        ];
        db.close();
        errors.push(await connect(2, (db, upgrade) => {
          db.deleteObjectStore('plain');
          upgrade.objectStore('notes').createIndex('once', 'tags', { unique: true, multiEntry: true });
        }).catch(name));
        await connect();
        await write('notes', (notes) => notes.add({ title: 'f' }));
        return [errors, [...db.objectStoreNames], [...store('notes').indexNames], await walk(store('notes').index('title').openCursor())]`),
    ).toEqual([
      ['ConstraintError', null, 'AbortError'],
      ['notes', 'plain'],
      ['tags', 'title'],
      'a:2 b:3 c:1 d:4 f:5',
    ]);
  });

  test('a transaction lasts through microtasks, and writers of different stores overlap', async () => {
    const { play } = await open(engine);
    expect(
      await play(`await connect();
        let late, isWritten;
        const timer = new Promise((resolve) => setTimeout(resolve));
        await write('plain', async (plain) => {
          timer.then(() => plain.put(0, 'late')).catch((error) => (late = error.name));
          write('notes', (notes) => notes.add({})).then(() => (isWritten = true));
          await null;
          while (!isWritten || !late) await done(plain.put(1, 'early'));
        });
        return [late, await done(store('plain').getAllKeys())]`),
    ).toEqual(['TransactionInactiveError', ['early']]);
  });

  test.for(['real', 'virtual'])('realms share it, on the %s clock', async (clock) => {
    const { play } = await open(engine, ['--clock', clock], {
      'worker.js': `${HELPERS}
        connect().then(() => count(20)).then(() => {
          db.onversionchange = (event) => postMessage([event.oldVersion, event.newVersion]);
          postMessage('counted');
          onmessage = () => write('plain', async (plain) => {
            await done(plain.put('half', 'count'));
            postMessage('writing');
            for (;;) await done(plain.get(0));
          });
        });`,
    });
    expect(
      await play(`const worker = new Worker('worker.js');
        await Promise.all([next(worker, 'message'), connect().then(() => count(20))]);
        db.close();
        const request = indexedDB.open('app', 2);
        const [asked, blocked] = await Promise.all([next(worker, 'message'), next(request, 'blocked')]);
        worker.postMessage(0);
        await next(worker, 'message');
        worker.terminate();
        globalThis.db = await done(request);
        onpagehide = () => void count(2);
        return [asked.data, blocked.newVersion, await done(store('plain').get('count'))]`),
    ).toEqual([[1, 2], 2, 40]);
    await play('location.reload()');
    expect(await play(`await connect(2); return done(store('plain').get('count'))`)).toBe(42);
  });
});

test.for(ENGINES)(
  'on %s, racing realms give one result under the virtual clock',
  async (engine) => {
    const race = `connect().then(async () => {
    for (let at = 0; at < 10; at++) await write('notes', (notes) => notes.add({ by: self.name + performance.now() }));
  })`;
    const files = { 'worker.js': `${HELPERS}; ${race}.then(() => postMessage(0))` };
    const run = async () =>
      (await open(engine, ['--clock', 'virtual'], files)).play(`
      const workers = ['a', 'b'].map((name) => next(new Worker('worker.js', { name }), 'message'));
      await Promise.all([...workers, ${race}]);
      return done(store('notes').getAll())`);
    const [first, second] = await Promise.all([run(), run()]);
    expect(first).toHaveLength(30);
    expect(second).toEqual(first);
  },
);

test('the sandbox has a quota, and keeps what it had', async () => {
  const { play } = await open('sandbox');
  expect(
    await play(`await connect();
      let stored = 0;
      try {
        for (; stored < 20; stored++) await write('plain', (plain) => plain.put(new ArrayBuffer(10e6), stored));
      } catch (error) {
        return [error.name, stored, await done(store('plain').count())];
      }`),
  ).toEqual(['QuotaExceededError', 6, 6]);
});
