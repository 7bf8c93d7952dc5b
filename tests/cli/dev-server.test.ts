// What Vite's server does for an app under `rvst dev`: proxies, plugins and SvelteKit.
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { ENGINES, pngOf, projectWith, ROOT } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const PAGE = '<!doctype html><p>first</p><script type="module" src="/main.js"></script>';
const FONT = path.join(ROOT, 'fonts/InterVariable.ttf');
const read = (address: string, init = {}) =>
  `fetch('${address}', ${JSON.stringify(init)}).then(async (it) => it.ok ? it.text() : it.status)`;

function tcpSocketsOf(pid: number) {
  const table = readFileSync('/proc/net/tcp', 'utf8');
  return readdirSync(`/proc/${pid}/fd`)
    .flatMap((fd) => /socket:\[(\d+)/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [])
    .filter((inode) => table.includes(` ${inode} `));
}

test.for(ENGINES)(
  'plugins, defines and edits to the page work on %s, with no socket and no hidden file',
  async (engine) => {
    const { run, shows, save, child } = await develop(
      projectWith({
        'index.html': PAGE,
        '.secret': 'hidden',
        'prod.env': 'KEY=hidden',
        'data.json': '[1]',
        'main.js': `import.meta.hot.on('answer', (text) => document.body.append(text));
        import.meta.hot.send('question', __WORD__);`,
        'vite.config.js': `export default { define: { __WORD__: '"defined"' }, plugins: [{
        name: 'own',
        configureServer({ ws, middlewares }) {
          let pages = 0;
          ws.on('connection', () => pages++);
          ws.on('question', (word, client) => client.send('answer', word + ' ' + pages));
          middlewares.use('/mock', (request, response) => response.end(request.method));
        },
      }] };`,
      }),
      `--engine=${engine}`,
    );
    await shows(/first[^]*defined 1/);
    expect(await run(read('/mock', { method: 'PUT' }))).toBe('PUT');
    expect(await run(read('/data.json'))).toBe('[1]');
    for (const address of [
      '/.secret',
      '/%2Esecret?raw',
      '/prod.env',
      '/prod.env?import&raw',
      '/no',
    ])
      expect(await run(read(address)), address).toBe(404);
    expect(tcpSocketsOf(child.pid!)).toEqual([]);
    save('index.html', PAGE.replace('first', 'second'));
    await shows(/second[^]*defined 2/);
  },
);

test.for(ENGINES)(
  'server.proxy carries requests, streams, pictures, sheets, fonts and WebSockets on %s',
  async (engine) => {
    const api = createServer(async (request, response) => {
      if (request.url === '/stream') return void response.write('begun');
      if (request.url === '/moved')
        return void response.writeHead(302, { location: '/api/new' }).end();
      if (request.url === '/two.png') return void response.end(pngOf([0, 0, 0], [0, 0, 0]));
      if (request.url === '/font') return void response.end(readFileSync(FONT));
      if (request.url === '/sheet')
        return void response.writeHead(200, { 'content-type': 'text/css' }).end('p { order: 7 }');
      if (request.url === '/large') return void response.end('é'.repeat(1_000_000));
      response.end(`${request.method} ${request.url} ${await text(request)}`);
    });
    new WebSocketServer({ server: api }).on('connection', (socket, { url }) => socket.send(url!));
    await once(api.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void api.close().closeAllConnections());
    const target = `http://127.0.0.1:${(api.address() as AddressInfo).port}`;
    const { run } = await develop(
      projectWith({
        'index.html': PAGE,
        'main.js': '',
        'vite.config.js': `export default { server: { proxy: {
        '/api': { target: '${target}', ws: true, rewrite: (url) => url.slice(4) },
      } } };`,
      }),
      `--engine=${engine}`,
    );
    expect(await run(read('/api/x?y', { method: 'POST', body: 'é' }))).toBe('POST /x?y é');
    await run(
      `document.body.innerHTML += '<img src="/api/two.png"><link rel=stylesheet href="/api/sheet">'`,
    );
    await expect
      .poll(() =>
        run(
          `[document.images[0].naturalWidth, getComputedStyle(document.querySelector('p')).order]`,
        ),
      )
      .toEqual([2, '7']);
    expect(await run(`new FontFace('Far', 'url(/api/font)').load().then((it) => it.status)`)).toBe(
      'loaded',
    );
    expect(await run(read('/api/moved'))).toBe('GET /new ');
    expect(await run(`${read('/api/large')}.then((text) => text.length)`)).toBe(1_000_000);
    expect(
      await run(`fetch('/api/stream').then(async ({ body }) => {
      const reader = body.getReader();
      const { value } = await reader.read();
      await reader.cancel();
      return new TextDecoder().decode(value);
    })`),
    ).toBe('begun');
    expect(
      await run(`new Promise((done, fail) => Object.assign(new WebSocket('/api/live'),
      { onmessage: ({ data }) => done(data), onerror: fail }))`),
    ).toBe('/live');
  },
);

test.for(ENGINES)("a page goes through Vite's plugins on %s, as in a build", async (engine) => {
  const { run, shows, save } = await develop(
    projectWith({
      'index.html': `<!doctype html><link rel="stylesheet" href="./own.css"><p>%MODE% MARK</p>
        <script type="module">import { word } from './word.ts'; document.body.append(word);</script>`,
      'other.html': '<p>other MARK</p>',
      'public/plain.html': `<p>plain MARK</p><script type="module">
        import { word } from '/word.ts'; document.body.append(word);</script>`,
      'own.css': '@custom-media --any (width > 0); @media (--any) { p { order: 1 } }',
      'word.ts': `export const word: string = 'inline';`,
      'vite.config.js': `import { rvstPlugin } from '@rvst/vite-plugin';
        export default { plugins: [rvstPlugin(), {
          name: 'own', transformIndexHtml: (html) => html.replace('MARK', 'marked') }] };`,
    }),
    `--engine=${engine}`,
  );
  const order = () => run(`getComputedStyle(document.querySelector('p')).order + globalThis.kept`);
  await shows(/development marked[^]*inline/);
  await run(`globalThis.kept = ' kept'`);
  expect(await order()).toBe('1 kept');
  save('own.css', 'p { order: 2 }');
  await expect.poll(order, { timeout: 60_000 }).toBe('2 kept');
  await run(`location.href = '/other.html'`);
  await shows(/other marked/);
  await run(`location.href = '/plain.html'`);
  await shows(/plain MARK[^]*inline/);
});

test.for(ENGINES)(
  'SvelteKit takes hot updates on %s, and has the native API',
  { timeout: 300_000 },
  async (engine) => {
    const cwd = projectWith({
      'static/fruit.txt': 'pear',
      'src/routes/fruit/+page.server.js': `export const prerender = true, ssr = true;
      export const load = () => ({ fruit: 'plum' });`,
      'src/routes/fruit/+page.svelte': `<script>const { data } = $props();</script><p>A {data.fruit}</p>`,
    });
    cpSync(path.join(ROOT, 'templates/sveltekit'), cwd, { recursive: true });
    const layout = readFileSync(path.join(cwd, 'src/routes/+layout.svelte'), 'utf8');
    const about = 'src/routes/about/+page.svelte';
    const { run, send, shows, save, child } = await develop(cwd, `--engine=${engine}`);
    await shows(/Hello from SvelteKit/);
    await send({ cmd: 'click', role: 'button' });
    save('src/routes/+layout.svelte', layout.replace('gap: 8px', 'gap: 9px'));
    await expect
      .poll(() => run(`getComputedStyle(document.querySelector('nav')).rowGap`), {
        timeout: 60_000,
      })
      .toBe('9px');
    expect(await run(`document.querySelector('output').textContent`)).toBe('1');
    expect(await run(read('/fruit.txt'))).toBe('pear');

    await send({ cmd: 'click', role: 'link', name: 'About' });
    await shows(/keeps its data in/);
    await run('globalThis.isSamePage = true');
    save(about, '<p>{#if}</p>');
    await shows(/alert.*\+page\.svelte:1/);
    save(about, '<a href="/fruit">Fruit</a>');
    await shows(/link "Fruit"/);
    await send({ cmd: 'click', role: 'link', name: 'Fruit' });
    await shows(/A plum/);
    expect(await run('globalThis.isSamePage')).toBe(true);

    let log = '';
    child.stderr.on('data', (chunk) => (log += chunk));
    save('src/app.html', '<p>No placeholders</p>');
    await expect.poll(() => log, { timeout: 60_000 }).toContain('is missing %sveltekit.head%');
    save('src/app.html', '%sveltekit.head%<p>Shell</p><div>%sveltekit.body%</div>');
    await shows(/Shell[^]*A plum/);
    expect(tcpSocketsOf(child.pid!)).toEqual([]);
  },
);
