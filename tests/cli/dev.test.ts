// `rvst dev` applies edits to the running app.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { harnessOf } from '../../js/bridge/tests/support/index.ts';
import { pngOf, projectWith, ROOT } from '../support/command.ts';

const APP = `<script>
  import Label from './Label.svelte';
  import picture from './two.png';
  let count = $state(0);
</script>
<button onclick={() => count++}>Count {count}</button>
<Label />
<img alt="" src={picture} /><img alt="" src="/one.png" />
<style>button { color: red }</style>`;

function project() {
  const template = (file: string) => readFileSync(path.join(ROOT, 'templates/default', file));
  const cwd = projectWith({
    'vite.config.ts': template('vite.config.ts'),
    'src/entry.ts': template('src/entry.ts'),
    'src/App.svelte': APP,
    'src/Label.svelte': '<p>first</p>',
    'src/two.png': pngOf([0, 0, 0], [0, 0, 0]),
    'public/one.png': pngOf([0, 0, 0]),
  });
  const app = harnessOf(['dev', '--harness', '--headless'], {
    cwd,
    env: { NODE_ENV: undefined, VITEST: undefined },
  });
  onTestFinished(() => app.close());
  const tree = async () => (await app.ask({ cmd: 'ascii' })).output;
  return {
    ...app,
    save: (file: string, text: string) => writeFileSync(path.join(cwd, 'src', file), text),
    shows: (pattern: RegExp) => expect.poll(tree, { timeout: 60_000 }).toMatch(pattern),
    entry: `${template('src/entry.ts')}`,
  };
}

test(
  'edits keep the state that they can, and errors show until they are mended',
  { timeout: 300_000 },
  async () => {
    const { send, run, save, shows, stderr, entry, child, exited } = project();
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

    await send({ cmd: 'hover', text: 'second' });
    await send({ cmd: 'key', key: 'F12' });
    await shows(/src\/Label\.svelte:1/);
    await send({ cmd: 'key', key: 'F12' });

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

    const appProcess = await run('process.pid');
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
