// Responses as servers really send them, byte for byte.
import { createHash } from 'node:crypto';
import net from 'node:net';
import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';
import { listen, NO_PROXY, serve } from './servers.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const whole = (body: string | Buffer, fields = '', status = OK) =>
  `${status}${fields}content-length: ${body.length}\r\n\r\n${body.toString('latin1')}`;
const coded = (coding: string, body: Buffer) => whole(body, `content-encoding: ${coding}\r\n`);
const gzipped = zlib.gzipSync('plain');
const CHUNKED = `${OK}transfer-encoding: chunked\r\n\r\n`;

const READABLE = {
  deflate: coded('deflate', zlib.deflateSync('plain')),
  'bare deflate': coded('deflate', zlib.deflateRawSync('plain')),
  'upper case': coded('GZIP', gzipped),
  'an old name': coded('x-gzip', gzipped),
  'two codings': coded('gzip, identity, br', zlib.brotliCompressSync(gzipped)),
  'no real coding': coded('utf-8', Buffer.from('plain')),
  'early hints': `HTTP/1.1 103 Early Hints\r\nlink: </a>\r\n\r\n${whole('plain')}`,
  'many fields': whole('plain', 'x-a: 1\r\n'.repeat(2000)),
  'a long field': whole('plain', `x-a: ${'a'.repeat(200_000)}\r\n`),
  'a stray line': whole('plain', 'not a field\r\n'),
  'bare line feeds': 'HTTP/1.0 200 OK\nx-a: 1\n\nplain',
  chunks: `${CHUNKED}2;note\r\npl\r\n3\r\nain\r\n0\r\nx-a: 1\r\n\r\n`,
};
const BROKEN = {
  'a short body': `${OK}content-length: 50\r\n\r\nshort`,
  'no last chunk': `${CHUNKED}5\r\nshort\r\n`,
  'a bad chunk': `${CHUNKED}2\r\nshort\r\n0\r\n\r\n`,
  'short gzip': coded('gzip', gzipped.subarray(0, -9)),
  'short deflate': coded('deflate', zlib.deflateSync('plain').subarray(0, -7)),
  'short Brotli': coded('br', zlib.brotliCompressSync('plain').subarray(0, -2)),
  'two lengths': whole('plain', 'content-length: 3\r\n'),
  'a huge head': whole('plain', `x-a: ${'a'.repeat(300_000)}\r\n`),
  'no HTTP': 'SSH-2.0\r\n\r\n',
};

/** Answers each request with what `answer` makes of its head, and hangs up. */
const serveBytes = (answer: (head: string) => string) =>
  listen(
    net.createServer((socket) => {
      socket.on('error', () => {});
      socket.once('data', (head) => socket.end(answer(head.toString('latin1')), 'latin1'));
    }),
  );

const hashOf = (kind: string, text: string) =>
  `${kind}-${createHash(kind).update(text).digest('base64')}`;

describe.for(ENGINES)('on %s', (engine) => {
  async function reader() {
    const { run } = await pageOf({ engine, env: NO_PROXY });
    const read = ([url, init]: [string, object]) =>
      fetch(url, init)
        .then((response) => response.text())
        .catch(({ name }) => name);
    return (url: string, init = {}) => run(read, [url, init] as [string, object]);
  }

  test('odd responses are read, and broken ones fail', async () => {
    let response = '';
    const [read, url] = [await reader(), `http://${await serveBytes(() => response)}`];
    for (const [cases, expected] of [
      [READABLE, 'plain'],
      [BROKEN, 'TypeError'],
      [{ 'empty gzip': coded('gzip', Buffer.alloc(0)) }, ''],
    ] as const) {
      for (const [name, bytes] of Object.entries(cases)) {
        response = bytes;
        expect.soft(await read(url), name).toBe(expected);
      }
    }
  });

  test('a head keeps its own words, and a folded field is joined', async () => {
    const host = await serveBytes(() => whole('', 'X-A: 1\r\n  2\r\n', 'HTTP/1.1 200 Fine\r\n'));
    const { run } = await pageOf({ engine, env: NO_PROXY });
    const read = (url: string) => fetch(url).then((it) => [it.statusText, it.headers.get('x-a')]);
    expect(await run(read, `http://${host}`)).toEqual(['Fine', '1 2']);
  });

  test('a redirect keeps its bytes and drops every credential; a range is not compressed', async () => {
    const mirror = await serveBytes((head) => whole(head));
    const location = `location: http://${mirror}/caf\xc3\xa9\r\n`;
    const host = await serveBytes(() => whole('', location, 'HTTP/1.1 302 Found\r\n'));
    const secrets = { authorization: 'secret', cookie: 'secret', 'proxy-authorization': 'secret' };
    const read = await reader();
    const head = await read(`http://${host}`, { headers: { ...secrets, range: 'bytes=5-' } });
    expect(head).toMatch(/^GET \/caf%C3%A9 [^]*accept-encoding: identity/);
    expect(head).not.toContain('secret');
  });

  test('a connection is used again, and replaced once the server drops it', async () => {
    const sockets: net.Socket[] = [];
    const host = await serve(({ socket, url }, response) => {
      if (url === '/drop' && sockets.includes(socket)) return socket.destroy();
      if (!sockets.includes(socket)) sockets.push(socket);
      response.end(`${sockets.length}`);
    });
    const read = await reader();
    const seen = [];
    for (const path of ['', '', 'drop']) seen.push(await read(`http://${host}/${path}`));
    expect(seen).toEqual(['1', '1', '2']);
  });

  test('`integrity` goes by the strongest hash', async () => {
    const read = await reader();
    const [right, wrong] = ['plain', 'other'].map((text) => (kind: string) => hashOf(kind, text));
    for (const url of [`http://${await serveBytes(() => READABLE.deflate)}`, 'data:,plain']) {
      for (const [integrity, expected] of [
        [right('sha256'), 'plain'],
        [wrong('sha256'), 'TypeError'],
        [`${wrong('sha384')} ${right('sha384')}?note ${wrong('sha256')}`, 'plain'],
        [`${right('sha256')} ${wrong('sha512')}`, 'TypeError'],
        [wrong('md5'), 'plain'],
      ])
        expect.soft(await read(url, { integrity }), integrity).toBe(expected);
    }
  });

  test('a sheet that fails its `integrity` is not applied', async () => {
    const css = 'body { width: 70px }';
    const href = `http://${await serveBytes(() => whole(css))}/a.css`;
    const { run } = await pageOf({ engine, env: NO_PROXY });
    const link = (attributes: object) =>
      new Promise((resolve) => {
        const link = Object.assign(document.createElement('link'), attributes);
        link.onload = link.onerror = ({ type }: any) =>
          resolve([type, document.body.offsetWidth === 70]);
        document.head.append(link);
      });
    const linked = (text: string) =>
      run(link, { rel: 'stylesheet', href, integrity: hashOf('sha384', text) });
    expect(await linked('other')).toEqual(['error', false]);
    expect(await linked(css)).toEqual(['load', true]);
  });
});
