// Workers run on threads of their own, and talk by messages.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';
import { eventually } from '../support/windows.ts';

const HELPERS = `globalThis.next = (target, type = 'message') =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));`;
const ECHO = 'onmessage = ({ data, ports }) => postMessage(data, ports)';

describe.for([...ENGINES, 'sandbox'])('on %s', (engine) => {
  const open = (files: Record<string, string>, args: string[] = []) =>
    pageOf({ engine, files, args, script: HELPERS });

  test('classic and module workers load their scripts, and have no document', async () => {
    const page = await open({
      'w/classic.js': `importScripts('part.js');
        postMessage([word, name, location.pathname, typeof document, typeof window, String(self)])`,
      'w/part.js': 'var word = "imported"',
      'w/module.js': `import { word } from './esm.js';
        const text = await (await fetch('part.js')).text();
        onmessage = ({ data }) => postMessage([word, data, text.length, import.meta.url])`,
      'w/esm.js': 'export const word = "linked"',
    });
    expect(
      await page.run(`next(new Worker('w/classic.js', { name: 'one' })).then((e) => e.data)`),
    ).toEqual([
      'imported',
      'one',
      '/w/classic.js',
      'undefined',
      'undefined',
      '[object DedicatedWorkerGlobalScope]',
    ]);
    const reply = await page.run(`const worker = new Worker('/w/module.js', { type: 'module' });
      worker.postMessage('early');
      next(worker).then((e) => e.data)`);
    expect(reply).toEqual(['linked', 'early', 21, 'http://app.localhost/w/module.js']);
  });

  test('a module may await its first message', async () => {
    const page = await open({
      'w.js': `await fetch('w.js');
        postMessage(await new Promise((resolve) => (onmessage = ({ data }) => resolve(data + 1))))`,
    });
    const js = `const worker = new Worker('w.js', { type: 'module' }); worker.postMessage(1); next(worker).then((e) => e.data)`;
    expect(await page.run(js)).toBe(2);
  });

  test('a blob that is revoked at once, inline data and a nested worker all start', async () => {
    const page = await open({
      'outer.js': `new Worker('inner.js').onmessage = ({ data }) => postMessage(data + ' and outer')`,
      'inner.js': `postMessage('inner')`,
    });
    const replies =
      await page.run(`const url = URL.createObjectURL(new Blob(['postMessage("blob")']));
      const workers = [url, 'data:text/javascript,postMessage(1)', 'outer.js'].map((it) => new Worker(it));
      URL.revokeObjectURL(url);
      Promise.all(workers.map(async (worker) => (await next(worker)).data))`);
    expect(replies).toEqual(['blob', 1, 'inner and outer']);
  });

  test('values arrive whole, and what is transferred is detached', async () => {
    const page = await open({ 'echo.js': ECHO });
    const seen = await page.run(async () => {
      const worker = new Worker('echo.js');
      const bytes = Uint8Array.of(1, 2, 3, 4);
      const sent: any = {
        views: [bytes, new Uint16Array(bytes.buffer, 2)],
        odd: [undefined, -0, NaN, 2n ** 70n, '\ud800\0', new Date(5), /a/gi],
        map: new Map([[1, new Set([[2]])]]),
        error: new RangeError('far', { cause: 7 }),
        file: new File(['text'], 'a.txt', { type: 'text/plain' }),
        pixels: new ImageData(2, 1),
      };
      sent.self = sent;
      worker.postMessage(sent, [bytes.buffer]);
      const { data } = await (globalThis as any).next(worker);
      return [
        bytes.length,
        data.self === data && data.views[0].buffer === data.views[1].buffer,
        [...data.views[0]],
        data.odd.map((it: any) => (Object.is(it, -0) ? '-0' : escape(it?.getTime?.() ?? it))),
        [...data.map.get(1)],
        [data.error instanceof RangeError, data.error.message, data.error.cause],
        [data.file.name, data.file.type, await data.file.text()],
        data.pixels.data.length,
      ];
    });
    expect(seen).toEqual([
      0,
      true,
      [1, 2, 3, 4],
      ['undefined', '-0', 'NaN', '1180591620717411303424', '%uD800%00', '5', '/a/gi'],
      [[2]],
      [true, 'far', 7],
      ['a.txt', 'text/plain', 'text'],
      8,
    ]);
  });

  test('a port carries its waiting messages from realm to realm, in order', async () => {
    const page = await open({ 'echo.js': ECHO });
    const heard = await page.run(`(async () => {
      const [worker, { port1, port2 }, heard] = [new Worker('echo.js'), new MessageChannel(), []];
      port1.postMessage(1);
      worker.postMessage(port2, [port2]);
      port1.postMessage(2);
      const { data: back, ports } = await next(worker);
      port1.postMessage(3);
      port1.close();
      await new Promise((done) => (back.onmessage = ({ data }) => heard.push(data) === 3 && done()));
      return [heard, back === ports[0], back === port2];
    })()`);
    expect(heard).toEqual([[1, 2, 3], true, false]);
  });

  test('errors reach the owner, and then its page unless they are prevented', async () => {
    const page = await open({ 'bad.js': `onmessage = () => {\n  throw new TypeError('inside') }` });
    const seen = await page.run(`globalThis.worker = new Worker('bad.js');
      worker.onerror = () => false;
      worker.postMessage(0);
      next(worker, 'error').then((e) => [e.message, e.filename, e.lineno])`);
    expect(seen).toEqual(['Uncaught TypeError: inside', 'http://app.localhost/bad.js', 2]);
    const js = `worker.onerror = null; worker.postMessage(0); next(window, 'error').then(() => 0)`;
    expect((await page.ask({ cmd: 'eval', js })).errors).toEqual([
      expect.stringContaining('TypeError: inside'),
    ]);
    expect(
      await page.run(`next(new Worker('missing.js'), 'error').then((e) => e.constructor.name)`),
    ).toBe('Event');
    expect(
      await page.run(`try { new Worker('https://example.com/w.js') } catch (e) { e.name }`),
    ).toBe('SecurityError');
  });

  test('a stuck worker holds nothing up, and terminate and close end one', async () => {
    const page = await open({
      'stuck.js': `postMessage('begun'); for (;;);`,
      'ticks.js': `const channel = new BroadcastChannel('ticks'); setInterval(() => channel.postMessage(name), 5);
        onmessage = () => (close(), postMessage('last'))`,
    });
    await page.run(`globalThis.ticks = new Set();
      new BroadcastChannel('ticks').onmessage = ({ data }) => ticks.add(data);
      globalThis.workers = [new Worker('stuck.js'), ...['a', 'b'].map((name) => new Worker('ticks.js', { name }))];
      next(workers[0]).then(() => 0)`);
    await eventually(() => page.run('[...ticks].sort()')).toEqual(['a', 'b']);
    await page.run(
      `workers[0].terminate(); workers[1].terminate(); workers[2].postMessage(0); next(workers[2]).then(() => 0)`,
    );
    await eventually(() =>
      page.run('ticks.clear(); new Promise((done) => setTimeout(() => done(ticks.size), 200))'),
    ).toBe(0);
    await page.close();
    expect([await page.exited, page.stderr()]).toEqual([0, '']);
  });

  test('under the virtual clock a race between workers ends the same way every time', async () => {
    const files = {
      'racer.js': `for (let i = 0; i < name * 100000; i++);
        postMessage([name, 0, Math.random(), Date.now()]);
        setTimeout(() => postMessage([name, performance.now()]), name * 1000);`,
    };
    async function race() {
      const page = await open(files, ['--clock', 'virtual']);
      await page.run(`globalThis.log = [];
        for (const name of '312') new Worker('racer.js', { name }).onmessage = (e) => log.push(e.data)`);
      await page.send({ cmd: 'wait', ms: 2500 });
      return page.run('log');
    }
    const [first, second] = await Promise.all([race(), race()]);
    expect(first.map((entry: any[]) => entry.slice(0, 2).join())).toEqual([
      '3,0',
      '1,0',
      '2,0',
      '1,1000',
      '2,2000',
    ]);
    expect(new Set(first.slice(0, 3).map((entry: any[]) => entry[2])).size).toBe(3);
    expect(second).toEqual(first);
  });

  test('structuredClone refuses what cannot be sent, and then takes nothing', async () => {
    const page = await open({});
    const seen = await page.run(() => {
      const failure = (value: unknown, transfer: any[] = []) => {
        try {
          return structuredClone(value, { transfer }) && 'cloned';
        } catch (error: any) {
          return error.name;
        }
      };
      const buffer = new ArrayBuffer(4);
      const bad = [
        () => {},
        Symbol(),
        document.body,
        new WeakMap(),
        Promise.resolve(),
        new MessageChannel().port1,
      ];
      const refused = [
        ...bad.map((it) => failure([it], [buffer])),
        failure(1, [buffer, buffer]),
        failure(1, [{}]),
      ];
      const kept = buffer.byteLength;
      const moved = structuredClone(buffer, { transfer: [buffer] });
      const sparse = structuredClone(Object.assign(new Array(3), { 1: 'a', extra: 1 }));
      const own = structuredClone(JSON.parse('{"__proto__": 1}'));
      return [
        [...new Set(refused)],
        kept,
        moved.byteLength,
        buffer.byteLength,
        failure(buffer),
        Object.keys(sparse),
        Object.keys(own),
      ];
    });
    expect(seen).toEqual([
      ['DataCloneError'],
      4,
      4,
      0,
      'DataCloneError',
      ['1', 'extra'],
      ['__proto__'],
    ]);
  });
});

test.for(ENGINES)(
  "a worker's queued writes finish though it is terminated, on %s",
  async (engine) => {
    const files = {
      'save.js': `onmessage = ({ data }) => {
      __rvst.fs.promises.writeBytes(data + '.big', new Uint8Array(2e7));
      __rvst.fs.promises.writeText(data, 'saved');
      postMessage(0);
      for (;;);
    }`,
    };
    const page = await pageOf({ engine, files, script: HELPERS });
    await page.run(`const worker = new Worker('save.js');
    worker.postMessage(${JSON.stringify(`${page.folder}/out`)});
    next(worker).then(() => worker.terminate())`);
    await eventually(() => readFileSync(`${page.folder}/out`, 'utf8')).toBe('saved');
  },
);
