// Web Locks, within a realm and across realms.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';

const script = `globalThis.next = (target) => new Promise((resolve) => (target.onmessage = resolve));
  globalThis.forever = () => new Promise(() => {});
  globalThis.state = async () => Object.values(await navigator.locks.query()).map((all) => all.map((it) => it.mode + ' ' + it.name));`;
const files = {
  'holder.js': `navigator.locks.request('a', () => (postMessage('held'), new Promise(() => {})))`,
};

describe.for(ENGINES)('on %s', (engine) => {
  test('locks are granted in order, and can be skipped, called off and stolen', async () => {
    const page = await pageOf({ engine, script });
    const seen = await page.run(`(async () => {
      const [{ locks }, log, aborter] = [navigator, [], new AbortController()];
      const ask = (label, options, work = () => {}) =>
        locks.request('a', options, (lock) => (log.push(label + ' ' + lock?.mode), work()))
          .catch((error) => log.push(label + ' ' + error.name));
      const readers = [1, 2].map((at) => ask('reader' + at, { mode: 'shared' }, forever));
      const waiting = [ask('aborted', { signal: aborter.signal }), ask('writer', {}, () => null.x), ask('last', { mode: 'shared' })];
      await ask('impatient', { ifAvailable: true, mode: 'shared' });
      aborter.abort();
      const before = await state();
      await locks.request('a', { steal: true }, () => Promise.all(readers));
      await Promise.all(waiting);
      return [log, before, await state(), await locks.request('\\ud800', (lock) => escape(lock.name))];
    })()`);
    expect(seen).toEqual([
      [
        'reader1 shared',
        'reader2 shared',
        'impatient undefined',
        'aborted AbortError',
        'reader1 AbortError',
        'reader2 AbortError',
        'writer exclusive',
        'writer TypeError',
        'last shared',
      ],
      [
        ['shared a', 'shared a'],
        ['exclusive a', 'shared a'],
      ],
      [[], []],
      '%uD800',
    ]);
  });

  test.for(['real', 'virtual'])("a realm's locks end with it, on the %s clock", async (clock) => {
    const page = await pageOf({ engine, script, files, args: ['--clock', clock] });
    const seen = await page.run(`(async () => {
      const worker = new Worker('holder.js');
      await next(worker);
      const granted = new Promise((resolve) => navigator.locks.request('a', () => (resolve(), forever())));
      const { held, pending } = await navigator.locks.query();
      worker.terminate();
      await granted;
      return [held[0].clientId === pending[0].clientId, await state()];
    })()`);
    expect(seen).toEqual([false, [['exclusive a'], []]]);
    await page.run('location.reload()');
    expect(await page.run('state()')).toEqual([[], []]);
  });
});
