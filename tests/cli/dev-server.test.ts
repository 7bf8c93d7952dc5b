// What Vite's server does for an app under `rvst dev`: proxies, plugins and SvelteKit.
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { projectWith, ROOT } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const PAGE = '<!doctype html><p>first</p><script type="module" src="/main.js"></script>';
const read = (address: string, init = {}) =>
  `fetch('${address}', ${JSON.stringify(init)}).then(async (it) => it.ok ? it.text() : it.status)`;

function tcpSocketsOf(pid: number) {
  const table = readFileSync('/proc/net/tcp', 'utf8');
  return readdirSync(`/proc/${pid}/fd`)
    .flatMap((fd) => /socket:\[(\d+)/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [])
    .filter((inode) => table.includes(` ${inode} `));
}

test('plugins, defines and edits to the page work, with no socket and no hidden file', async () => {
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
  );
  await shows(/first[^]*defined 1/);
  expect(await run(read('/mock', { method: 'PUT' }))).toBe('PUT');
  expect(await run(read('/data.json'))).toBe('[1]');
  for (const address of ['/.secret', '/%2Esecret?raw', '/prod.env', '/prod.env?import&raw', '/no'])
    expect(await run(read(address)), address).toBe(404);
  expect(tcpSocketsOf(child.pid!)).toEqual([]);
  save('index.html', PAGE.replace('first', 'second'));
  await shows(/second[^]*defined 2/);
});

test('server.proxy carries requests, streams and WebSockets', async () => {
  const api = createServer(async (request, response) => {
    if (request.url === '/stream') return void response.write('begun');
    if (request.url === '/moved')
      return void response.writeHead(302, { location: '/api/new' }).end();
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
  );
  expect(await run(read('/api/x?y', { method: 'POST', body: 'é' }))).toBe('POST /x?y é');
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
});

test('SvelteKit takes hot updates, and has the native API', { timeout: 300_000 }, async () => {
  const cwd = projectWith({
    'static/fruit.txt': 'pear',
    'src/routes/fruit/+page.server.js': `export const prerender = true, ssr = true;
      export const load = () => ({ fruit: 'plum' });`,
    'src/routes/fruit/+page.svelte': `<script>const { data } = $props();</script><p>A {data.fruit}</p>`,
  });
  cpSync(path.join(ROOT, 'templates/sveltekit'), cwd, { recursive: true });
  const layout = readFileSync(path.join(cwd, 'src/routes/+layout.svelte'), 'utf8');
  const about = 'src/routes/about/+page.svelte';
  const { run, send, shows, save, child } = await develop(cwd);
  await shows(/Hello from SvelteKit/);
  await send({ cmd: 'click', role: 'button' });
  save('src/routes/+layout.svelte', layout.replace('gap: 8px', 'gap: 9px'));
  await expect
    .poll(() => run(`getComputedStyle(document.querySelector('nav')).rowGap`), { timeout: 60_000 })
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
});
