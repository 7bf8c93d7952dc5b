// A reload, a link or a form gives the window a fresh realm.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, scratch } from '../support/command.ts';

const OTHER = `<title>Other</title><h1>Other page</h1><script>sessionStorage.seen += '!'</script>`;
const CASES = [...ENGINES, 'sandbox'].flatMap((engine) =>
  ['real', 'virtual'].map((clock) => ({ engine, clock })),
);

describe.for(CASES)('on $engine, with the $clock clock', ({ engine, clock }) => {
  const open = (html: string, script = '', args: string[] = []) =>
    pageOf({
      engine,
      html,
      script,
      args: ['--clock', clock, ...args],
      files: { 'other.html': OTHER, 'docs/index.html': 'Docs' },
    });

  test('a reload keeps storage, history and the scroll position, and nothing else', async () => {
    const page = await open(
      '<div style="height: 5000px"></div>',
      `globalThis.id = crypto.randomUUID()`,
    );
    const before = await page.run(`globalThis.old = true;
      localStorage.kept = 'local';
      name = 'main';
      setInterval(() => (localStorage.ticks = Number(localStorage.ticks ?? 0) + 1), 10);
      onpagehide = () => (sessionStorage.kept = 'session');
      history.pushState(new Map([[1, 2]]), '', '/users/j.doe?tab=1');
      scrollTo(0, 700);
      location.reload();
      id`);
    const state = `[typeof old, localStorage.kept, sessionStorage.kept, name, location.href, history.length, history.state.get(1), scrollY]`;
    expect(await page.run(state)).toEqual([
      'undefined',
      'local',
      'session',
      'main',
      'http://app.localhost/users/j.doe?tab=1',
      2,
      2,
      700,
    ]);
    expect(await page.run('id')).not.toBe(before);
    const ticks = await page.run('localStorage.ticks');
    await page.send({ cmd: 'wait', ms: 100 });
    expect(await page.run('localStorage.ticks')).toBe(ticks);
  });

  test('links, forms and the history move between pages', async () => {
    const page = await open(`<a href="other.html">Link</a><a href="missing.html">Dead</a>
      <form action="/other"><input name="q" value="a b"><button>Send</button></form>`);
    const place = () => page.run('location.pathname + location.search + " " + sessionStorage.seen');
    await page.run(`sessionStorage.seen = ''`);
    await page.send({ cmd: 'click', text: 'Dead' });
    expect(await place()).toBe('/ ');
    await page.send({ cmd: 'click', text: 'Link' });
    expect([await place(), await page.run('document.title')]).toEqual(['/other.html !', 'Other']);
    await page.run('history.back()');
    await page.send({ cmd: 'click', text: 'Send' });
    expect(await place()).toBe('/other?q=a+b !!');
    await page.run(`location.replace('docs/')`);
    expect(await page.run('[document.body.textContent, history.length]')).toEqual(['Docs', 2]);
    expect(page.stderr()).toContain('missing.html: the app has no such page');
  });

  test('a form that posts loads its page, and keeps its fields out of the address', async () => {
    const page = await open(`<form method="post" action="other.html?step=2">
      <input name="password" value="secret"><button>Send</button></form>`);
    await page.send({ cmd: 'click', text: 'Send' });
    expect(await page.run('[location.search, document.title]')).toEqual(['?step=2', 'Other']);
  });

  test('a wait goes on in the page that a timer loads', async () => {
    const page = await open('', `setTimeout(() => (location = 'other.html'), 1500)`);
    await page.send({ cmd: 'wait', for: 'Other page', timeout_ms: 60_000 });
    const { error } = await page.ask({
      cmd: 'eval',
      js: 'location.reload(); new Promise(() => {})',
    });
    expect(error).toContain('the page was unloaded');
  });

  test('beforeunload keeps a page that the user has worked in, if the user says so', async () => {
    const page = await open('<a href="other.html">Link</a>', `onbeforeunload = () => 'unsaved'`);
    await page.send({ cmd: 'click', text: 'Link' });
    expect(await page.run('location.pathname')).toBe('/');
    expect((await page.send({ cmd: 'native_calls' })).calls).toEqual([
      { name: 'beforeunload', args: [] },
    ]);
    await page.send({ cmd: 'answer_dialog', answer: true });
    await page.send({ cmd: 'click', text: 'Link' });
    expect(await page.run('location.pathname')).toBe('/other.html');
  });

  if (engine === 'sandbox') return;

  test('the next page reads what the last one was still saving', async () => {
    const file = JSON.stringify(`${scratch()}/notes`);
    const page = await open('');
    await page.run(`async function save() {
        await __rvst.fs.promises.writeBytes(${file}, new Uint8Array(2e7));
        await new Promise((done) => setTimeout(done, 20));
        await __rvst.fs.promises.writeText(${file}, 'saved');
      }
      onpagehide = () => void save();
      location.reload()`);
    expect(await page.run(`__rvst.fs.readText(${file})`)).toBe('saved');
  });
});
