// `rvst dev` applies edits to the running app.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ENGINES, pngOf, projectWith, ROOT } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const APP = `<script>
  import Label from './Label.svelte';
  import picture from './two.png';
  let count = $state(0);
</script>
<button onclick={() => count++}>Count {count}</button>
<Label />
<img alt="" src={picture} /><img alt="" src="/one.png" />
<style>button { color: red }</style>`;

describe.for(ENGINES)('on %s', (engine) => {
  async function project(files: Record<string, string | Buffer> = {}) {
    const template = (file: string) => readFileSync(path.join(ROOT, 'templates/default', file));
    const cwd = projectWith({
      'vite.config.ts': template('vite.config.ts'),
      'src/entry.ts': template('src/entry.ts'),
      'src/App.svelte': APP,
      'src/Label.svelte': '<p>first</p>',
      'src/two.png': pngOf([0, 0, 0], [0, 0, 0]),
      'public/one.png': pngOf([0, 0, 0]),
      ...files,
    });
    const app = await develop(cwd, '--engine', engine);
    return {
      ...app,
      save: (file: string, text: string) => app.save(`src/${file}`, text),
      config: `${template('vite.config.ts')}`,
      entry: `${template('src/entry.ts')}`,
    };
  }

  /** A running app whose count is 1, and is 0 again if its state is ever lost. */
  async function clickedProject(files?: Record<string, string>) {
    const app = await project(files);
    await app.shows(/Count 0/);
    await app.send({ cmd: 'click', role: 'button' });
    return app;
  }

  test('a font in public/fonts is known by its name', async () => {
    const wide = (text: string) => [...text].map((letter) => `\0${letter}`).join('');
    const font = readFileSync(path.join(ROOT, 'fonts/JetBrainsMono-Regular.ttf'), 'latin1');
    const app = await project({
      'public/fonts/own.ttf': Buffer.from(font.replaceAll(wide('Jet'), wide('Own')), 'latin1'),
      'src/App.svelte': `<span style="font: 100px 'OwnBrains Mono', Inter">iiiii</span>`,
    });
    await app.shows(/iiiii/);
    expect(await app.run(`document.querySelector('span').offsetWidth`)).toBe(300);
  });

  test(
    'edits keep the state that they can, and errors show until they are mended',
    { timeout: 300_000 },
    async () => {
      const { send, run, save, shows, stderr, entry, child, exited } = await project();
      await shows(/Count 0/);
      await expect
        .poll(() => run('[...document.images].map((image) => image.naturalWidth)'))
        .toEqual([2, 1]);
      await send({ cmd: 'click', role: 'button' });

      save('App.svelte', APP.replace('red', 'blue; colour: wrong'));
      await expect
        .poll(() => run(`getComputedStyle(document.querySelector('button')).color`), {
          timeout: 60_000,
        })
        .toBe('rgb(0, 0, 255)');
      await expect.poll(stderr, { timeout: 10_000 }).toContain('colour');
      save('Label.svelte', '<p>second</p>');
      await shows(/Count 1[^]*second/);

      expect((await send({ cmd: 'explain', selector: 'p' })).source).toMatch(
        /src\/Label\.svelte:1/,
      );

      save('Label.svelte', '<p>\n{#if}</p>');
      await shows(/alert.*Label\.svelte:2/);
      save('Label.svelte', '<script>\n\nthrow new Error("broken");</script>');
      await shows(/alert.*broken.*Label\.svelte:3/);
      expect(stderr()).toMatch(/> +3 \| throw new Error/);
      save('Label.svelte', '<p>third</p>');
      await shows(/^button "Count 1".*\nparagraph "third"\n(none\n)*$/);

      save('entry.ts', `${entry}document.title = 'Again';`);
      await expect
        .poll(() => run('[document.title, document.querySelectorAll("button").length]'), {
          timeout: 60_000,
        })
        .toEqual(['Again', 1]);

      const appProcess = readFileSync(
        `/proc/${child.pid}/task/${child.pid}/children`,
        'utf8',
      ).trim();
      expect(readdirSync('/proc')).toContain(`${appProcess}`);
      child.kill('SIGINT');
      await exited;
      await expect
        .poll(
          () =>
            readdirSync('/proc').includes(`${appProcess}`) &&
            readFileSync(`/proc/${appProcess}/cmdline`, 'utf8'),
        )
        .toBeFalsy();
    },
  );

  test('what the config and its plugins print stays out of the replies', async () => {
    const { run, stderr } = await project({
      'vite.config.ts': `console.log('logged'); process.stdout.write('written'); export default {};`,
      'src/entry.ts': 'export default () => {};',
    });
    expect(await run('1 + 1')).toBe(2);
    await expect.poll(stderr, { timeout: 10_000 }).toContain('logged\nwritten');
  });

  test('a file that is emptied and then written is one save, and style edits keep the state', async () => {
    const { run, save, shows } = await clickedProject();
    for (const pause of [2, 20, 80]) {
      save('App.svelte', '');
      await sleep(pause);
      save('App.svelte', APP.replace('red', `rgb(0, 0, ${pause})`));
      await expect
        .poll(
          () => run(`getComputedStyle(document.querySelector('button') ?? document.body).color`),
          {
            timeout: 60_000,
          },
        )
        .toBe(`rgb(0, 0, ${pause})`);
    }
    await shows(/Count 1/);
  });

  test('the app ends when the command is killed', async () => {
    const { child, exited, run, stderr } = await clickedProject();
    await run(`addEventListener('pagehide', () => console.error('hidden'))`);
    child.kill('SIGKILL');
    // The app shares the command's streams, which close with the last of the two.
    await exited;
    expect(stderr()).toContain('hidden');
  });

  test('a file that stays empty is applied', async () => {
    const { save, shows } = await clickedProject();
    save('Label.svelte', '');
    await shows(/^button "Count 1".*\n(none\n)*$/);
  });

  test('the last of saves that come close together is shown', async () => {
    const { save, shows } = await clickedProject();
    for (const pause of [2, 10, 20, 30, 40]) {
      save('Label.svelte', '<p>typed</p>');
      await sleep(pause);
      save('Label.svelte', `<p>formatted ${pause}</p>`);
      await shows(new RegExp(`Count 1[^]*"formatted ${pause}"`));
    }
  });

  test('undoing a mistake takes its error away', async () => {
    const { save, shows } = await clickedProject();
    save('Label.svelte', '<p>\n{#if}</p>');
    await shows(/alert.*Label\.svelte:2/);
    save('Label.svelte', '<p>first</p>');
    await shows(/^button "Count 1".*\nparagraph "first"\n(none\n)*$/);
  });

  test('a module that does not compile is named, and mending it keeps the state', async () => {
    const { save, shows, stderr } = await clickedProject({
      'src/Label.svelte': `<script>import { text } from './text.ts';</script><p>{text}</p>`,
      'src/text.ts': `export const text = 'first';`,
    });
    save('text.ts', `\nexport const text = ;`);
    await shows(/alert.*text\.ts:2/);
    save('text.ts', `export const text = 'second';`);
    await shows(/^button "Count 1".*\nparagraph "second"\n(none\n)*$/);
    expect(stderr()).not.toContain('undefined');
  });

  test('a sheet that does not compile is named, and mending it keeps the state', async () => {
    const { run, save, shows } = await clickedProject({
      'src/Label.svelte': `<script>import './label.module.css';</script><p>first</p>`,
      'src/label.module.css': 'p { color: red }',
    });
    save('label.module.css', '\np { color: blue');
    await shows(/alert.*label\.module\.css:2/);
    save('label.module.css', 'p { color: blue }');
    await shows(/^button "Count 1".*\nparagraph "first"\n(none\n)*$/);
    await expect
      .poll(() => run(`getComputedStyle(document.querySelector('p')).color`), { timeout: 60_000 })
      .toBe('rgb(0, 0, 255)');
  });

  test('an app that did not compile at the start runs once it is mended', async () => {
    const { save, shows } = await project({ 'src/Label.svelte': '<p>\n{#if}</p>' });
    await shows(/alert.*Label\.svelte:2/);
    save('Label.svelte', '<p>first</p>');
    await shows(/^button "Count 0"\nparagraph "first"\n(none\n)*$/);
  });

  test('a changed config ends the app and starts it over, and edits go on', async () => {
    const { send, run, save, shows, config } = await clickedProject({
      'src/Label.svelte': `<svelte:window onpagehide={() => (sessionStorage.ended = 'yes')} />`,
    });
    await shows(/Count 1/);
    save('../vite.config.ts', `${config}\n// Changed.`);
    await shows(/^button "Count 0"\n(none\n)*$/);
    expect(await run('sessionStorage.ended')).toBe('yes');
    await send({ cmd: 'click', role: 'button' });
    save('Label.svelte', '<p>second</p>');
    await shows(/^button "Count 1".*\nparagraph "second"\n(none\n)*$/);
  });

  test('workers and other windows load through Vite, and a full reload leaves no timer', async () => {
    const { send, run, save, shows, entry } = await project({
      'src/word.ts': `export const word: string = 'one';`,
      'src/worker.ts': `import { word } from './word'; onmessage = ({ data }) => postMessage(data + word);`,
      'src/classic.ts': `onmessage = ({ data }: MessageEvent) => postMessage(data);`,
      'src/Label.svelte': `<script>
      import Imported from './worker.ts?worker';
      const heard = $state([]);
      const workers = [
        new Imported(),
        new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
        new Worker(new URL('./classic.ts', import.meta.url)),
      ];
      workers.forEach((worker, at) => {
        worker.onmessage = ({ data }) => (heard[at] = data);
        worker.postMessage(at);
      });
    </script><p>{heard.join(' ')}</p>`,
    });
    await shows(/0one 1one 2/);
    await run(`setInterval(() => (localStorage.ticks = Date.now()), 5); open('#second'); 0`);
    save('word.ts', `export const word: string = 'two';`);
    await shows(/0two 1two 2/);
    const ticks = await run('localStorage.ticks');
    await send({ cmd: 'use_window', id: 2 });
    await shows(/0two 1two 2/);
    save('entry.ts', `${entry}\ndocument.title = 'Again';`);
    await expect
      .poll(() => run('document.title + location.hash'), { timeout: 60_000 })
      .toBe('Again#second');
    save('App.svelte', APP.replace('Count', 'Total'));
    await shows(/Total 0/);
    expect(await run('localStorage.ticks')).toBe(ticks);
  });
});
