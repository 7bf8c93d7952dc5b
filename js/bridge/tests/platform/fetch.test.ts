// `fetch`, against the app's own files and a server that the test starts.
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { pageOf, scratch } from '../../../../tests/support/command.ts';
import { ENGINES } from '../support/index.ts';

const server = createServer(async (request, response) => {
  if (request.url === '/moved') response.writeHead(302, { location: '/echo' }).end();
  else if (request.url === '/zipped')
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('unzipped'));
  else if (request.url === '/endless') response.write('first');
  else
    response
      .writeHead(201)
      .end(JSON.stringify([request.method, request.headers['x-note'], await text(request)]));
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const base = `http://127.0.0.1:${(server.address() as any).port}`;
afterAll(() => server.close().closeAllConnections());

describe.for(ENGINES)('on %s', (engine) => {
  test('bodies, headers, redirects and compression', async () => {
    const { run } = await pageOf({ engine, env: { NO_PROXY: '127.0.0.1' } });
    const seen = await run(async (base) => {
      const posted = await fetch(`${base}/echo`, {
        method: 'POST',
        body: 'é',
        headers: { 'X-Note': 'hi' },
      });
      const moved = await fetch(`${base}/moved`);
      return [
        posted.status,
        await posted.json(),
        moved.redirected,
        moved.url,
        await (await fetch(`${base}/zipped`)).text(),
      ];
    }, base);
    expect(seen).toEqual([201, ['POST', 'hi', 'é'], true, `${base}/echo`, 'unzipped']);
  });

  test('a body streams, and an abort ends it', async () => {
    const { run } = await pageOf({ engine, env: { NO_PROXY: '127.0.0.1' } });
    const seen = await run(async (base) => {
      const controller = new AbortController();
      const reader = (await fetch(`${base}/endless`, controller)).body!.getReader();
      const first = new TextDecoder().decode((await reader.read()).value);
      controller.abort();
      return [first, await reader.read().catch((error) => error.name)];
    }, base);
    expect(seen).toEqual(['first', 'AbortError']);
  });

  test("addresses reach the app's own files and nothing outside them", async () => {
    const outside = scratch({ 'private.txt': 'private' });
    const page = await pageOf({ engine, files: { 'data/a #1.json': '[1]' } });
    symlinkSync(outside, path.join(page.folder, 'link'));
    const up = `${path.basename(outside)}/private.txt`;
    const addresses = [
      'data/a%20%231.json',
      'missing',
      `../${up}`,
      `%2e%2e%2f${up}`,
      `..%2F${up}`,
      'link/private.txt',
      `file://${outside}/private.txt`,
    ];
    const statuses = await page.run(
      (all) =>
        Promise.all(
          all.map((url: string) =>
            fetch(url).then(
              ({ status }) => status,
              ({ name }) => name,
            ),
          ),
        ),
      addresses,
    );
    expect(statuses).toEqual([200, 404, 404, 404, 404, 404, 'TypeError']);
  });
});
