// `XMLHttpRequest`, against a server on loopback.
import type { RequestListener } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';
import { NO_PROXY, serve } from './servers.ts';

const answer: RequestListener = async (request, response) => {
  const body = await text(request);
  if (request.url === '/broken') request.socket.destroy();
  else if (request.url === '/latin')
    response.writeHead(404, { 'content-type': 'text/html; charset=latin1' }).end('<p>é', 'latin1');
  else if (request.url !== '/silent') response.end(JSON.stringify([body, request.headers.x]));
};

/** Posts, and gives the events in their order, the status and the response. */
const post = ([address, settings, aborts]: [string, object, boolean?]) =>
  new Promise((resolve) => {
    const [request, heard] = [new XMLHttpRequest(), [] as unknown[]];
    request.onreadystatechange = () => heard.push(request.readyState);
    for (const type of ['load', 'error', 'abort', 'timeout']) {
      request.addEventListener(type, () => heard.push(type));
      request.upload.addEventListener(type, () => heard.push(`upload ${type}`));
    }
    request.onloadend = () => {
      const { response, status } = request;
      resolve([heard.join(' '), status, response?.body?.innerHTML ?? response?.size ?? response]);
    };
    request.open('POST', address);
    Object.assign(request, settings).setRequestHeader('x', 'y');
    request.send('sent');
    if (aborts) request.abort();
  });

describe.for(ENGINES)('on %s', (engine) => {
  test('events come in order, with the response in the type asked for', async () => {
    const [host, page] = [await serve(answer), await pageOf({ engine, env: NO_PROXY })];
    const ask = (route: string, settings = {}, aborts = false) =>
      page.run(post, [`http://${host}${route}`, settings, aborts]);
    const whole = '1 upload load 2 3 4 load';
    expect(await ask('/', { responseType: 'json' })).toEqual([whole, 200, ['sent', 'y']]);
    expect(await ask('/', { responseType: 'blob' })).toEqual([whole, 200, 12]);
    expect(await ask('/latin')).toEqual([whole, 404, '<p>é']);
    expect(await ask('/latin', { responseType: 'json' })).toEqual([whole, 404, null]);
    expect(await ask('/latin', { responseType: 'document' })).toEqual([whole, 404, '<p>é</p>']);
    expect(await ask('/broken')).toEqual(['1 4 upload error error', 0, '']);
    expect(await ask('/silent', { timeout: 50 })).toEqual(['1 4 upload timeout timeout', 0, '']);
    expect(await ask('/silent', {}, true)).toEqual(['1 4 upload abort abort', 0, '']);
  });

  test('misuse throws', async () => {
    const page = await pageOf({ engine });
    const names = await page.run(() =>
      [
        (request: XMLHttpRequest) => request.send(),
        (request: XMLHttpRequest) => request.open('GET', '/', false),
        (request: XMLHttpRequest) => Object.assign(request, { responseType: 'json' }).responseText,
      ].map((misuse) => {
        try {
          return misuse(new XMLHttpRequest());
        } catch (error: any) {
          return error.name;
        }
      }),
    );
    expect(names).toEqual(['InvalidStateError', 'NotSupportedError', 'InvalidStateError']);
  });
});
