// With no window, what an app asks of the desktop is recorded, and a test can answer for the user.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, ROOT, scratch } from '../support/command.ts';
import { readFileSync } from 'node:fs';

declare const __rvst: any;

describe.for(ENGINES)('on %s', (engine) => {
  test('window calls, dialogs, notifications and links are recorded', async () => {
    const { run, send } = await pageOf({
      engine,
      html: `<header style="app-region: drag; height: 40px"><button>Menu</button></header>
        <a href="https://example.test/a?b=c">web</a> <a href="file:///etc">file</a>`,
    });
    const answers = await run(async () => {
      __rvst.setAlwaysOnTop(true);
      const shown = new Promise(
        (resolve) => (new Notification('Done', { body: 'All' }).onshow = resolve),
      );
      await navigator.clipboard.writeText('private');
      return [
        alert('Hello'),
        confirm('Sure?'),
        await __rvst.dialog.open({ multiple: true }),
        await __rvst.dialog.save({ name: 'a.txt' }),
        await __rvst.dialog.open({ filters: 'txt' }).catch(({ name }: Error) => name),
        ((await shown) as Event).type,
        await navigator.clipboard.readText(),
        __rvst.windowState(),
      ];
    });
    const state = { maximized: false, minimized: false, fullscreen: false };
    expect(answers).toEqual([null, false, [], null, 'TypeError', 'show', 'private', state]);
    for (const text of ['web', 'file', 'Menu']) await send({ cmd: 'click', text });
    await send({ cmd: 'click', x: 400, y: 20, count: 2 });
    const { calls } = await send({ cmd: 'native_calls' });
    expect(calls.map(({ name, args }: any) => [name, ...args])).toEqual([
      ['setAlwaysOnTop', true],
      ['notification', 'Done', { body: 'All', tag: '' }],
      ['alert', 'Hello'],
      ['confirm', 'Sure?'],
      ['openDialog', { multiple: true }],
      ['saveDialog', { name: 'a.txt' }],
      ['openUrl', 'https://example.test/a?b=c'],
      ['startDragging'],
      ['maximize'],
    ]);
  });

  test('the module exports the same API as the global', async () => {
    const { run } = await pageOf({
      engine,
      files: { 'native.js': readFileSync(path.join(ROOT, 'js/vite-plugin/dist/native.js')) },
      script: `import * as native from './native.js'; globalThis.native = native;`,
    });
    const same =
      '[native.rvst, native.default].every((api) => api === __rvst) && native.fs === __rvst.fs';
    expect(await run(same)).toBe(true);
  });

  test('a file input takes what the dialog answers, or a drop', async () => {
    const folder = scratch({ 'a.txt': 'first', 'album/inner/b.png': 'second' });
    const { run, send } = await pageOf({
      engine,
      html: '<input id=one type=file accept=".txt,image/jpeg"><input id=many type=file webkitdirectory>',
      script: `globalThis.log = [];
        const describe = async (file) => [file.webkitRelativePath || file.name, file.type, file.size, await file.text()];
        onchange = async ({ target }) => log.push(await Promise.all([...target.files].map(describe)));
        addEventListener('cancel', () => log.push('cancel'));`,
    });
    const choose = async (selector: string, answer: unknown) => {
      await send({ cmd: 'answer_dialog', answer });
      await send({ cmd: 'click', selector });
    };
    const next = () => expect.poll(() => run('log.shift()'), { timeout: 10_000 });
    await choose('#one', `${folder}/a.txt`);
    await next().toEqual([['a.txt', 'text/plain', 5, 'first']]);
    await choose('#one', null);
    await next().toBe('cancel');
    await choose('#many', `${folder}/album`);
    await next().toEqual([['album/inner/b.png', 'image/png', 6, 'second']]);
    await send({ cmd: 'drop_files', selector: '#one', paths: [`${folder}/album/inner/b.png`] });
    await next().toEqual([['b.png', 'image/png', 6, 'second']]);
    const [{ args }] = (await send({ cmd: 'native_calls' })).calls;
    expect(args[0].filters[0].extensions).toEqual(['txt', 'jpg', 'jpeg']);
    await send({ cmd: 'answer_dialog', answer: true });
    expect(await run('[confirm("One?"), confirm("Two?")]')).toEqual([true, false]);
  });

  test("an input method's text is underlined until it is committed", async () => {
    const page = await pageOf({
      engine,
      html: '<input value="nn">',
      css: 'input { all: unset; caret-color: transparent }',
    });
    await page.send({ cmd: 'focus', selector: 'input' });
    await page.send({ cmd: 'key', key: 'End' });
    await page.send({ cmd: 'compose', text: 'nnn' });
    const composing = await pictureOf(page);
    await page.send({ cmd: 'compose', text: 'nnn', commit: true });
    const committed = await pictureOf(page);
    const differing = [];
    for (let y = 0; y < 40; y++) {
      for (let x = 0; x < 100; x++) {
        if (`${composing.at(x, y)}` !== `${committed.at(x, y)}`) differing.push([x, y]);
      }
    }
    // Inter's n is 9.5 pixels wide here, and the baseline is at 16.
    expect(new Set(differing.map(([, y]) => y)).size).toBe(1);
    expect(differing[0][1]).toBeGreaterThanOrEqual(16);
    expect([differing[0][0], differing.length]).toEqual([19, 28]);
  });
});
