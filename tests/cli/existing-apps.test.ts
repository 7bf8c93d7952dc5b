// Apps that were not made for RVST: a stock Vite project, a library build and static SvelteKit.
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ENGINES, launch, output, pngOf, projectWith, ROOT, RVST } from '../support/command.ts';

const COUNTER = `<script>let count = $state(0);</script>
<button onclick={() => count++}>count is {count}</button>
<style>button { color: teal }</style>`;

const viteConfig = (settings = '') => `import { svelte } from '@sveltejs/vite-plugin-svelte';
import { rvstPlugin } from '@rvst/vite-plugin';
export default { plugins: [svelte({ configFile: false })], ${settings} };`;

const build = (cwd: string) =>
  output(process.execPath, [path.join(ROOT, 'node_modules/vite/bin/vite.js'), 'build'], { cwd });

function open(engine: string, app: string) {
  const page = launch(['--headless', '--engine', engine, app]);
  onTestFinished(page.close);
  const shows = (text: string) =>
    expect.poll(() => page.run('document.body.innerText'), { timeout: 20_000 }).toContain(text);
  return { ...page, shows };
}

async function expectCounter(page: ReturnType<typeof open>) {
  await page.send({ cmd: 'click', role: 'button' });
  await page.shows('count is 1');
  expect(await page.run(`getComputedStyle(document.querySelector('button')).color`)).toBe(
    'rgb(0, 128, 128)',
  );
}

async function packagedTree(cwd: string, ...app: string[]): Promise<string> {
  await output(RVST, ['package', ...app, '--out', 'program'], { cwd });
  const once = { settle: 1000, command: { cmd: 'ascii' }, print: 'output' };
  const RVST_CONFIG = JSON.stringify({ headless: true, clock: 'virtual', control: { once } });
  return output(path.join(cwd, 'program'), [], { env: { RVST_CONFIG } });
}

test('the build of a stock Vite project runs, and is packaged', async () => {
  const cwd = projectWith({
    'vite.config.js': viteConfig(),
    'index.html': `<!doctype html><html lang="en"><head><meta charset="UTF-8" /><title>Stock</title></head>
      <body><div id="app"></div><img src="/logo.png" alt="Logo" /><script type="module" src="/src/main.js"></script></body></html>`,
    'src/main.js': `import { mount } from 'svelte';
      import App from './App.svelte';
      export default mount(App, { target: document.getElementById('app') });`,
    'src/App.svelte': COUNTER,
    'public/logo.png': pngOf([0, 0, 0], [0, 0, 0]),
  });
  await build(cwd);
  for (const engine of ENGINES) {
    const page = open(engine, path.join(cwd, 'dist'));
    await expectCounter(page);
    expect(await page.run('[document.title, document.images[0].naturalWidth]')).toEqual([
      'Stock',
      2,
    ]);
  }
  expect(await packagedTree(cwd, 'dist')).toContain('button "count is 0"');
});

test.for(['', 'rvstPlugin()'])(
  'a library build that exports rvst_mount runs: %s',
  async (plugin) => {
    const lib = `build: { lib: { entry: 'src/entry.js', formats: ['es'], fileName: 'app' } }`;
    const cwd = projectWith({
      'package.json': '{ "name": "counter", "type": "module" }',
      'vite.config.js': viteConfig(lib).replace('})]', `}), ${plugin}]`),
      'src/entry.js': `import { mount } from 'svelte';
      import App from './App.svelte';
      export const rvst_mount = (target) => mount(App, { target });`,
      'src/App.svelte': COUNTER,
    });
    await build(cwd);
    for (const engine of ENGINES) await expectCounter(open(engine, path.join(cwd, 'dist/app.js')));
  },
);

const kit = (adapterOptions: string, pageOptions: string) => ({
  'vite.config.js': `import { sveltekit } from '@sveltejs/kit/vite';
    export default { plugins: [sveltekit()] };`,
  'svelte.config.js': `import adapter from '@sveltejs/adapter-static';
    export default { kit: { adapter: adapter(${adapterOptions}) } };`,
  'src/app.html': `<!doctype html><html><head>%sveltekit.head%</head>
    <body data-sveltekit-preload-data="hover"><div style="display: contents">%sveltekit.body%</div></body></html>`,
  'src/routes/+layout.js': pageOptions,
  'src/routes/+layout.svelte': `<script>
      import { goto } from '$app/navigation';
      import { page } from '$app/state';
      const { children } = $props();
    </script>
    <a href="/fruit/pear">Pear</a> <a href="/fruit/plum" hidden>Plum</a>
    <input type="checkbox" onclick={() => goto('/fruit/plum')} />
    <p>At {page.url.pathname}.</p>
    {@render children()}`,
  'src/routes/+page.svelte': COUNTER,
  'src/routes/fruit/[name]/+page.js': `export async function load({ fetch, params }) {
      return { color: (await (await fetch('/fruit.json')).json())[params.name] };
    }`,
  'src/routes/fruit/[name]/+page.svelte': `<script>const { data } = $props();</script>
    <svelte:head><title>{data.color}</title></svelte:head>
    <h1>It is {data.color}</h1><style>h1 { margin: 7px }</style>`,
  'static/fruit.json': '{ "pear": "green", "plum": "purple" }',
});

test.for([
  ['prerendered', kit('', 'export const prerender = true;')],
  ['single-page', kit(`{ fallback: 'index.html' }`, 'export const ssr = false;')],
] as const)('%s SvelteKit navigates, and is packaged', { timeout: 400_000 }, async ([, files]) => {
  const cwd = projectWith(files);
  await build(cwd);
  for (const engine of ENGINES) {
    const page = open(engine, path.join(cwd, 'build'));
    // SvelteKit adds this once it has started.
    await expect
      .poll(() => page.run(`!!document.getElementById('svelte-announcer')`), { timeout: 30_000 })
      .toBe(true);
    await expectCounter(page);

    await page.send({ cmd: 'click', role: 'link', name: 'Pear' });
    await page.shows('It is green');
    expect(
      await page.run(`[document.title, getComputedStyle(document.querySelector('h1')).margin]`),
    ).toEqual(['green', '7px']);
    await page.send({ cmd: 'click', role: 'checkbox' });
    await page.shows('It is purple');
    await page.run('history.go(-2)');
    await page.shows('count is 0');
    await page.run('history.forward()');
    await page.shows('At /fruit/pear.');
    expect(page.stderr()).toBe('');
  }
  expect(await packagedTree(cwd)).toContain('button "count is 0"');
});
