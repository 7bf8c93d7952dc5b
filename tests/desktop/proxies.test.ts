// Which way a connection goes. Only the proxies here ever hear of `site.test`.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import type { Duplex } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pngOf } from '../support/command.ts';
import { requireTools } from '../support/display.ts';
import { greet, listen, makeIdentity, NO_PROXY, serve } from './servers.ts';

const picture: http.RequestListener = (_, response) => response.end(pngOf([0, 128, 0]));
const portOf = (host: string) => Number(host.split(':')[1]);

function join(client: Duplex, site: string, greeting: string | Buffer) {
  const onward = net.connect(portOf(site), '127.0.0.1');
  client.write(greeting);
  client.pipe(onward).pipe(client);
  for (const each of [client, onward]) each.on('error', () => {});
}

/** Leads to one server, whatever it is asked for, and notes what that was. */
async function httpProxy(site: string, identity?: https.ServerOptions) {
  const asked: string[] = [];
  const note = ({ method, url, headers }: http.IncomingMessage) =>
    asked.push(`${method} ${url} ${atob(headers['proxy-authorization']?.slice(6) ?? '')}`.trim());
  const proxy = (identity ? https.createServer(identity) : http.createServer())
    .on('request', (request, response) => (note(request), picture(request, response)))
    .on('connect', (request, client) => {
      note(request);
      join(client, site, 'HTTP/1.1 200 OK\r\n\r\n');
    });
  return { host: await listen(proxy), asked };
}

async function socksProxy(site: string) {
  const asked: string[] = [];
  const proxy = net.createServer(async (client) => {
    const answer = async (...bytes: number[]): Promise<Buffer> => {
      client.write(Buffer.from(bytes));
      return (await once(client, 'data'))[0];
    };
    const hello = await answer();
    if (hello[0] === 4) {
      asked.push(`${hello.subarray(9, -1)}:${hello.readUint16BE(2)}`);
      return join(client, site, Buffer.from([0, 90, 0, 0, 0, 0, 0, 0]));
    }
    const login = hello.includes(2, 2) && (await answer(5, 2));
    const request = await answer(login ? 1 : 5, 0);
    const who = login
      ? ` ${login
          .subarray(2)
          .toString()
          .replace(/\p{Cc}/u, ':')}`
      : '';
    asked.push(`${request.subarray(5, -2)}:${request.readUint16BE(request.length - 2)}${who}`);
    join(client, site, Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
  });
  return { host: await listen(proxy), asked };
}

describe.for(ENGINES)('on %s', (engine) => {
  /** Tries `fetch`, a WebSocket and a picture. */
  async function reach(address: string, env: object) {
    const { run } = await pageOf({ engine, env: { ...NO_PROXY, ...env } });
    const decode = (src: string) =>
      Object.assign(new Image(), { src })
        .decode()
        .then(
          () => 'shown',
          () => 'broken',
        );
    return [...(await run(greet, address)), await run(decode, `http${address}/p`)];
  }
  const REACHED = [200, 'hello', 'shown'];

  test('an HTTP proxy is given plain requests whole, and tunnels the rest', async () => {
    const { host, asked } = await httpProxy(await serve(picture));
    const env = { http_proxy: `user:p%40ss@${host}`, ALL_PROXY: 'unused://' };
    expect(await reach('://site.test', env)).toEqual(REACHED);
    expect(asked.sort()).toEqual([
      'CONNECT site.test:80 user:p@ss',
      'GET http://site.test/ user:p@ss',
      'GET http://site.test/p user:p@ss',
    ]);
  });

  test('TLS passes through a proxy that speaks TLS itself', async (context) => {
    requireTools(context, ['openssl']);
    const { authority, key, cert } = makeIdentity();
    const { host, asked } = await httpProxy(await serve(picture, { key, cert }), { key, cert });
    const trust = { SSL_CERT_FILE: authority, SSL_CERT_DIR: undefined };
    const env = { ...trust, HTTPS_PROXY: `https://${host}`, HTTP_PROXY: 'unused://' };
    expect(await reach('s://site.test', env)).toEqual(REACHED);
    expect(new Set(asked)).toEqual(new Set(['CONNECT site.test:443']));
  });

  test.for([
    ['socks5://', 'site.test:81'],
    ['socks5h://me:word@', 'site.test:81 me:word'],
    ['socks4a://', 'site.test:81'],
  ])('%s is told the name', async ([start, told]) => {
    const { host, asked } = await socksProxy(await serve(picture));
    expect(await reach('://site.test:81', { ALL_PROXY: start + host })).toEqual(REACHED);
    expect(new Set(asked)).toEqual(new Set([told]));
  });

  test('loopback never goes through a proxy', async () => {
    const site = await serve(picture);
    const { host, asked } = await httpProxy(site);
    for (const name of ['127.0.0.1', 'localhost'])
      expect(await reach(`://${name}:${portOf(site)}`, { ALL_PROXY: host })).toEqual(REACHED);
    expect(asked).toEqual([]);
  });

  test('a proxy that refuses, or cannot be understood, fails the request', async () => {
    const rude = await listen(net.createServer((client) => client.end('\x05\xff', 'latin1')));
    for (const [ALL_PROXY, cause] of [
      [`socks5://${rude}`, 'the SOCKS proxy wants a login'],
      ['gopher://me:secret@proxy', 'ALL_PROXY is not the address'],
    ]) {
      const { run } = await pageOf({ engine, env: { ...NO_PROXY, ALL_PROXY } });
      const message = await run('fetch("http://site.test").catch(String)');
      expect(message).toContain(cause);
      expect(message).not.toContain('secret');
    }
  });
});
