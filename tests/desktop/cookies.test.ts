// The cookie jar. One server on loopback plays every site, as their proxy.
import { readdirSync, readFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { ENGINES, pageOf, scratch } from '../support/command.ts';
import { listen, NO_PROXY } from './servers.ts';

const FILE = 'cookies.sqlite3';
/** Its cookies end in 2200, which is later than any that a server can set. */
const sample = () =>
  readFileSync(path.join(import.meta.dirname, 'samples/cookies-format-1.sqlite3'));

/** Sets the cookies that the query lists, and answers with those that it was sent. */
async function open(engine: string, folder?: string) {
  const server = http.createServer((request, response) => {
    const query = new URL(request.url!, 'http://site.test').searchParams;
    response.setHeader('set-cookie', query.getAll('set'));
    if (query.has('to')) response.writeHead(302, { location: query.get('to')! });
    response.end(request.headers.cookie ?? '');
  });
  new WebSocketServer({ server })
    .on('headers', (headers: string[]) => headers.push('Set-Cookie: socket=1'))
    .on('connection', (socket: any, request: any) => socket.send(request.headers.cookie));
  const host = await listen(server);
  const page = await pageOf({
    engine,
    args: folder ? ['--data-dir', folder] : [],
    env: { ...NO_PROXY, http_proxy: `http://${host}` },
  });
  const visit = (address: string, cookies: string[] = [], init = {}) => {
    const url = new URL(`http://${address}`);
    cookies.forEach((cookie) => url.searchParams.append('set', cookie));
    return page.run(
      `fetch(${JSON.stringify(url)}, ${JSON.stringify(init)}).then((it) => it.text())`,
    );
  };
  return { ...page, host, visit };
}

test('cookies go to the hosts and paths that they are for', async () => {
  const { visit } = await open('node');
  await visit('www.site.test/docs/page', [
    'host=1; Path=/',
    'site=é; Domain=.SITE.test; Path=/',
    'folder="3"',
    'suffix=no; Domain=test; Path=/',
    'other=no; Domain=other.test; Path=/',
    'secure=no; Secure; Path=/',
    '__Host-bound=no; Path=/',
    `large=${'x'.repeat(4096)}; Path=/`,
  ]);
  expect(await visit('www.site.test/docs/')).toBe('folder="3"; host=1; site=é');
  expect(await visit('www.site.test/docsy')).toBe('host=1; site=é');
  expect(await visit('a.www.site.test/')).toBe('site=é');
  expect([await visit('other.test/'), await visit('mysite.test/')]).toEqual(['', '']);
  expect(await visit('www.site.test/?to=http://other.test/')).toBe('');
});

test.for(ENGINES)('on %s, they follow redirects and sockets, unless omitted', async (engine) => {
  const { visit, host, run } = await open(engine);
  expect(await visit(`${host}/?to=/home`, ['login=1; Secure; HttpOnly'])).toBe('login=1');
  expect(await visit(`${host}/`, ['omitted=1'], { credentials: 'omit' })).toBe('');
  expect(await visit(`${host}/`, [], { headers: { cookie: 'own=1' } })).toBe('own=1');
  const heard = `new Promise((resolve) => (new WebSocket('ws://${host}').onmessage = (e) => resolve(e.data)))`;
  expect(await run(heard)).toBe('login=1');
  expect(await visit(`${host}/`, [], { credentials: 'include' })).toBe('login=1; socket=1');
});

test('those with an end are there in the next run, until it comes', async () => {
  const folder = scratch();
  const first = await open('node', folder);
  await first.visit('site.test/', ['passing=1']);
  expect(readdirSync(folder)).toEqual([]);
  const lasting = ['aged', 'dropped', 'ended', 'demoted'].map((name) => `${name}=1; Max-Age=600`);
  await first.visit('site.test/', [...lasting, 'dated=1; expires=Friday, 1-Jan-2100 0:00:00 GMT']);
  await first.visit('site.test/', [
    'aged=2; Max-Age=600; Expires=Thu, 01 Jan 1970 00:00:00 GMT',
    'dropped=; Max-Age=0',
    'ended=; Expires=Thu Jan  1 00:00:01 70 UTC',
    'demoted=2',
  ]);
  expect(await first.visit('site.test/')).toBe('passing=1; aged=2; demoted=2; dated=1');
  await first.close();
  expect(await (await open('quickjs', folder)).visit('site.test/')).toBe('aged=2; dated=1');
});

test('the sample of format 1 opens', async () => {
  const { visit } = await open('node', scratch({ [FILE]: sample() }));
  expect(await visit('www.site.test/docs')).toBe('folder=2; host=1; site=é');
  expect(await visit('site.test/docs')).toBe('site=é');
});

test('a file from a newer version is left as it is, and cookies stay in memory', async () => {
  const bytes = sample().fill(2, 63, 64);
  const folder = scratch({ [FILE]: bytes });
  const page = await open('node', folder);
  expect(await page.visit('site.test/?to=/', ['new=1; Max-Age=600'])).toBe('new=1');
  await page.close();
  expect(page.stderr()).toMatch(/^rvst: cannot keep cookies in .* newer version of RVST\n$/);
  expect(readFileSync(path.join(folder, FILE)).equals(bytes)).toBe(true);
});
