// `fetch`, `WebSocket`, `EventSource` and remote resources, against servers on loopback.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { RequestListener, ServerResponse } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { brotliCompressSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, pngOf, ROOT } from '../support/command.ts';
import { requireTools } from '../support/display.ts';
import { greet, makeIdentity, NO_PROXY, serve } from './servers.ts';

const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 });

const echo: RequestListener = async (request, response) => {
  const { pathname, searchParams } = new URL(request.url!, 'http://server');
  const body = await text(request);
  const { authorization = null, 'content-type': type = null } = request.headers;
  if (pathname === '/loop') response.writeHead(302, { location: '/loop' }).end();
  else if (pathname === '/brotli')
    response.writeHead(200, { 'content-encoding': 'br' }).end(brotliCompressSync('small'));
  else if (pathname === '/large') response.end(Buffer.alloc(5e6, 7));
  else if (pathname === '/form') response.writeHead(200, { 'content-type': type! }).end(body);
  else if (searchParams.has('to'))
    response
      .writeHead(Number(pathname.slice(1)), { location: searchParams.get('to')! })
      .end('moved');
  else response.end(JSON.stringify([request.method, body, type, authorization]));
};

describe.for(ENGINES)('on %s', (engine) => {
  const open = (env?: object) => pageOf({ engine, env: { ...NO_PROXY, ...env } });

  test('redirects keep or drop the method, the body and the credentials as the standard says', async () => {
    const [here, there] = [await serve(echo), await serve(echo)];
    const seen = await (
      await open()
    ).run(
      async ([here, there]) => {
        const post = (route: string, more?: object) =>
          fetch(`http://${here}${route}`, {
            method: 'POST',
            body: 'b',
            headers: { authorization: 'me' },
            ...more,
          });
        const fails = (route: string, more?: object) => post(route, more).catch(({ name }) => name);
        return [
          await (await post('/307?to=/echo')).json(),
          await (await post('/303?to=/echo')).json(),
          await (await post(`/308?to=http://${there}/echo`)).json(),
          (await post('/302?to=/echo', { redirect: 'manual' })).headers.get('location'),
          await fails('/302?to=/echo', { redirect: 'error' }),
          await fails('/302?to=data:,text'),
          await fails('/loop'),
        ];
      },
      [here, there],
    );
    const type = 'text/plain;charset=UTF-8';
    expect(seen).toEqual([
      ['POST', 'b', type, 'me'],
      ['GET', '', null, 'me'],
      ['POST', 'b', type, null],
      '/echo',
      ...Array(3).fill('TypeError'),
    ]);
  });

  test('forms, Brotli and large bodies arrive whole', async () => {
    const seen = await (
      await open()
    ).run(
      async (host) => {
        const body = new FormData();
        body.append('name', 'é');
        body.append('file', new File(['content'], 'a.txt', { type: 'text/plain' }));
        const form = await (
          await fetch(`http://${host}/form`, { method: 'POST', body })
        ).formData();
        const large = new Uint8Array(await (await fetch(`http://${host}/large`)).arrayBuffer());
        const file = form.get('file') as File;
        const small = await (await fetch(`http://${host}/brotli`)).text();
        return [form.get('name'), file.name, await file.text(), small, large.length, large.at(-1)];
      },
      await serve(echo),
    );
    expect(seen).toEqual(['é', 'a.txt', 'content', 'small', 5e6, 7]);
  });

  test('a request body streams, frames go on meanwhile, and an abort hangs up', async () => {
    let [received, closed] = ['', false];
    const host = await serve((request, response) => {
      request.on('data', (chunk) => (received += chunk)).on('end', () => (received += '.'));
      response.on('close', () => (closed = true));
    });
    const { run } = await open();
    await run((host) => {
      const page = globalThis as any;
      const body = new ReadableStream({ start: (controller) => void (page.upload = controller) });
      page.aborter = new AbortController();
      const init = { method: 'POST', body, duplex: 'half', signal: page.aborter.signal };
      page.outcome = fetch(`http://${host}`, init).catch(({ name }) => name);
      page.upload.enqueue(new TextEncoder().encode('one'));
    }, host);
    await eventually(() => received).toBe('one');
    await run('new Promise(requestAnimationFrame)');
    await run('upload.enqueue(new TextEncoder().encode("two")), upload.close()');
    await eventually(() => [received, closed]).toEqual(['onetwo.', false]);
    expect(await run('aborter.abort(), outcome')).toBe('AbortError');
    await eventually(() => closed).toBe(true);
  });

  test('a body that is dropped unread hangs up once it is collected', async () => {
    let closed = false;
    const host = await serve((_, response) => {
      response.on('close', () => (closed = true)).write(Buffer.alloc(5e6));
    });
    const { run } = await open();
    expect(await run(`fetch('http://${host}').then(({ status }) => status)`)).toBe(200);
    const churn =
      'Array.from({ length: 3e5 }, () => { const it = {}; return (it.self = it) }).length';
    await eventually(async () => (await run(churn), closed)).toBe(true);
  });

  test("TLS trusts the system's authorities and no others", async (context) => {
    requireTools(context, ['openssl']);
    const { authority, stranger, ...identity } = makeIdentity();
    const address = `s://${await serve(echo, identity)}`;
    const trusting = await open({ SSL_CERT_FILE: authority, SSL_CERT_DIR: undefined });
    expect(await trusting.run(greet, address)).toEqual([200, 'hello']);
    const wary = await open({ SSL_CERT_FILE: stranger, SSL_CERT_DIR: undefined });
    expect(await wary.run(greet, address)).toEqual(['TypeError', 1006]);
  });

  test('a WebSocket carries text and bytes, and tells how it closed', async () => {
    const seen = await (
      await open()
    ).run(
      async (host) => {
        const next = (socket: WebSocket, type: string): Promise<any> =>
          new Promise((resolve) => socket.addEventListener(type, resolve, { once: true }));
        const ending = async (end: (socket: WebSocket) => void, waits = true) => {
          const socket = new WebSocket(`ws://${host}`);
          if (waits) await next(socket, 'open');
          end(socket);
          const { code, reason, wasClean } = await next(socket, 'close');
          return [code, reason, wasClean, socket.readyState];
        };
        const socket = new WebSocket(`http://${host}/chat`, ['old', 'new']);
        const say = async (data: any) => (socket.send(data), (await next(socket, 'message')).data);
        const early = await say('x').catch(({ name }) => name);
        await next(socket, 'open');
        const texts = [await say('é😀'), await say(''), await say('ping')];
        const blob = await (await say(new Blob(['blob']))).text();
        socket.binaryType = 'arraybuffer';
        const large = await say(new Uint8Array(3e6));
        return [
          [early, socket.protocol, ...texts, blob, large.byteLength, socket.bufferedAmount],
          await ending((socket) => socket.close(3000, 'done')),
          await ending((socket) => socket.send('leave')),
          await ending((socket) => socket.send('vanish')),
          await ending((socket) => socket.close(), false),
        ];
      },
      await serve(echo),
    );
    expect(seen).toEqual([
      ['InvalidStateError', 'new', 'é😀', '', 'ponged', 'blob', 3e6, 0],
      [3000, 'done', true, 3],
      [4001, 'tschüß', true, 3],
      [1006, '', false, 3],
      [1006, '', false, 3],
    ]);
  });

  test('an EventSource delivers events, resumes after a break and stops when told', async () => {
    const streams: ServerResponse[] = [];
    const host = await serve((request, response) => {
      if (request.url === '/page') return response.end('not events');
      streams.push(response.writeHead(200, { 'content-type': 'text/event-stream' }));
      const resumesAt = request.headers['last-event-id'];
      if (resumesAt) response.write(`event: note\r\ndata: after ${resumesAt}\r\n\r\n`);
      else response.end(': comment\nretry: 10\nid: 7\ndata: é\ndata: two\n\ndata: cut short');
    });
    const { run } = await open();
    await run((host) => {
      const page = Object.assign(globalThis, { log: [] as unknown[] }) as any;
      page.source = new EventSource(`http://${host}/events`);
      page.wrong = new EventSource(`http://${host}/page`);
      for (const type of ['open', 'message', 'note', 'error']) {
        page.source.addEventListener(type, ({ data, lastEventId }: MessageEvent) =>
          page.log.push(data ? [type, data, lastEventId] : [type, page.source.readyState]),
        );
      }
    }, host);
    await eventually(() => run('[wrong.readyState, ...log]')).toEqual([
      2,
      ['open', 1],
      ['message', 'é\ntwo', '7'],
      ['error', 0],
      ['open', 1],
      ['note', 'after 7', '7'],
    ]);
    await Promise.all([once(streams[1], 'close'), run('source.close()')]);
    expect(await run('[source.readyState, log.length]')).toEqual([2, 5]);
  });

  test('stalled pictures hold up no others, and are called off when they go', async () => {
    let open = 0;
    const stalled = await serve((_, response) => (open++, response.on('close', () => open--)));
    const other = await serve((_, response) => response.end(pngOf([0, 128, 0])));
    const images = Array.from({ length: 8 }, (_, at) => `<img src="http://${stalled}/${at}">`);
    const page = await pageOf({ engine, env: NO_PROXY });
    const show = async (html: string) => {
      await page.run((html) => void (document.body.innerHTML = html), html);
      await page.run('new Promise(requestAnimationFrame)');
    };
    await show(images.join(''));
    await eventually(() => open).toBe(6);
    const widthOf = async (src: string) => {
      const image = Object.assign(new Image(), { src });
      return image.decode().then(() => image.naturalWidth > 0);
    };
    const own = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
    for (const src of [own, `http://${other}/`]) expect(await page.run(widthOf, src)).toBe(true);
    await show('');
    await eventually(() => open).toBe(0);
    await show(`<p style="height: 9px; background: url(http://${stalled}/back)">`);
    await pictureOf(page);
    await eventually(() => open).toBe(1);
    await show('');
    await pictureOf(page);
    await eventually(() => open).toBe(0);
  });

  test('a stalled picture that is removed no longer delays the `load` event', async () => {
    const html = `<img src="http://${await serve(() => {})}/">`;
    const script = 'setTimeout(() => document.images[0].remove(), 50)';
    const { run } = await pageOf({ engine, env: NO_PROXY, html, script });
    await eventually(() => run('document.readyState')).toBe('complete');
  });

  test('remote pictures and fonts load while frames go on', async () => {
    const held: (() => void)[] = [];
    const font = readFileSync(path.join(ROOT, 'fonts/JetBrainsMono-Regular.ttf'));
    const host = await serve((request, response) => {
      held.push(() => response.end(request.url === '/font' ? font : pngOf([0, 128, 0])));
    });
    const page = await pageOf({
      engine,
      env: NO_PROXY,
      html: `<img src="http://${host}/picture" width=50 height=50><span>iiiiiiiiii</span>`,
      css: `@font-face { font-family: Remote; src: url(http://${host}/font) } span { font: 20px Remote, Inter }`,
    });
    const width = () => page.run('document.querySelector("span").offsetWidth');
    expect(await width()).toBeLessThan(100);
    await eventually(() => held.length).toBe(2);
    await page.run('new Promise(requestAnimationFrame)');
    held.forEach((answer) => answer());
    await eventually(width).toBe(120);
    expect((await pictureOf(page)).at(25, 25)).toEqual([0, 128, 0]);
  });
});
