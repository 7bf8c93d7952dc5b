// `window.open` gives a page a window and a realm of its own.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';
import { eventually } from '../support/windows.ts';

const LOG = `globalThis.log = [];
  onmessage = (e) => log.push([e.data, e.source === (globalThis.other ?? opener)]);
  onstorage = (e) => log.push([e.key, e.oldValue, e.newValue, new URL(e.url).pathname, e.storageArea.length]);
  globalThis.channel = new BroadcastChannel('news');
  channel.onmessage = (e) => log.push(['broadcast', e.data]);`;
const files = {
  'second.html': `<title>Second</title><button onclick="x">Press</button><script>${LOG}</script>`,
};
const CASES = ENGINES.flatMap((engine) => ['real', 'virtual'].map((clock) => ({ engine, clock })));

describe.for(CASES)('on $engine, with the $clock clock', ({ engine, clock }) => {
  async function open(html = '') {
    const page = await pageOf({ engine, html, files, script: LOG, args: ['--clock', clock] });
    const windows = async () => (await page.send({ cmd: 'windows' })).windows;
    const within = (id: number, js: string) =>
      page.send({ cmd: 'use_window', id }).then(() => page.run(js));
    return { ...page, windows, within };
  }

  test('windows exchange messages, broadcasts and storage', async () => {
    const { run, windows, within } = await open();
    await run(`sessionStorage.copied = 'yes';
      globalThis.other = open('second.html?x', 'settings', 'width=300, height=200');
      other.postMessage('before it loaded')`);
    expect(await windows()).toEqual([
      { id: 1, title: 'RVST', url: 'http://app.localhost/' },
      { id: 2, title: 'Second', url: 'http://app.localhost/second.html?x' },
    ]);
    await run(`localStorage.theme = 'dark'; localStorage.theme = 'light'; channel.postMessage(1)`);
    await eventually(() => within(2, 'log')).toEqual([
      ['before it loaded', true],
      ['theme', null, 'dark', '/', 1],
      ['theme', 'dark', 'light', '/', 1],
      ['broadcast', 1],
    ]);
    const seen =
      '[name, innerWidth, innerHeight, localStorage.theme, sessionStorage.copied, typeof opener.document]';
    expect(await run(seen)).toEqual(['settings', 300, 200, 'light', 'yes', 'undefined']);
    await run(
      `localStorage.clear(); opener.postMessage('lost', 'https://example.com'); opener.postMessage('reply', '*')`,
    );
    await eventually(() => within(1, 'log')).toEqual([
      [null, null, null, '/second.html', 0],
      ['reply', true],
    ]);
  });

  test('a name is opened once, and either side can close a window', async () => {
    const { run, ask, windows, within, exited } = await open(
      '<a href="second.html" target="_blank">New</a>',
    );
    expect(await run(`globalThis.other = open('second.html', 'a'); open('/', 'a') === other`)).toBe(
      true,
    );
    await within(2, `onpagehide = () => (localStorage.left = 'yes')`);
    expect(await within(1, 'other.close(); other.closed')).toBe(true);
    await eventually(() => run('localStorage.left')).toBe('yes');
    expect((await ask({ cmd: 'use_window', id: 2 })).error).toContain('no window has the id 2');

    await ask({ cmd: 'click', text: 'New' });
    expect((await windows()).map(({ id }: any) => id)).toEqual([1, 3]);
    await run('close()');
    expect(await run('[document.title, opener]')).toEqual(['Second', null]);
    expect((await windows()).map(({ id }: any) => id)).toEqual([3]);
    await ask({ cmd: 'close' });
    expect(await exited).toBe(0);
  });

  test("a page's module may await its opener's message", async () => {
    const waits = `<script type=module>opener.postMessage(await new Promise((got) => (onmessage = (e) => got(e.data))))</script>`;
    const page = await pageOf({ engine, args: ['--clock', clock], files: { 'waits.html': waits } });
    const js = `open('waits.html').postMessage('back'); new Promise((got) => (onmessage = (e) => got(e.data)))`;
    expect(await page.run(js)).toBe('back');
  });

  test('a page that is missing or broken costs only its own window', async () => {
    const page = await pageOf({
      engine,
      args: ['--clock', clock],
      files: { 'bad.html': '<script type=module>throw Error("broken")</script>' },
    });
    expect(
      await page.run(`globalThis.bad = open('bad.html'); [open('missing.html'), open()]`),
    ).toEqual([null, null]);
    await eventually(() => page.run('bad.closed')).toBe(true);
    await eventually(page.stderr).toMatch(/bad.html could not start. Error: broken/);
    await page.close();
    expect(await page.exited).toBe(0);
  });

  if (clock === 'virtual') return;

  test.for([1, 2])(
    'window %i may be stuck, and the other goes on and can close it',
    async (stuck) => {
      const { run, send, within, windows, close, exited } = await open();
      await run(`globalThis.other = open('second.html')`);
      await within(stuck, `onmessage = () => { localStorage.stuck = 'yes'; for (;;); }`);
      await within(3 - stuck, `globalThis.other ??= opener; other.postMessage(0)`);
      await eventually(() => run('localStorage.stuck')).toBe('yes');
      await run(`other.close(); open('second.html')`);
      await send({ cmd: 'use_window', id: 3 });
      expect(await run('document.title')).toBe('Second');
      expect((await windows()).map(({ id }: any) => id)).toEqual([3 - stuck, 3]);
      await send({ cmd: 'wait', ms: 7000 });
      await close();
      expect(await exited).toBe(0);
    },
  );
});
