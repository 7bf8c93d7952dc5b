// What the window's `load` event waits for.
import type { ServerResponse } from 'node:http';
import { expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, pngOf } from '../support/command.ts';
import { NO_PROXY, serve } from './servers.ts';

const PICTURE = pngOf([255, 0, 0], [0, 0, 255]);
const LOG = `globalThis.log = [];
  const note = ({ type, target }) => target.id === '' || log.push(type + ' ' + (target.id ?? document.readyState));
  for (const type of ['DOMContentLoaded', 'load', 'error']) document.addEventListener(type, note, true);
  addEventListener('load', () => log.push('window ' + document.readyState));`;

test.for(ENGINES)('it follows pictures that load and that fail on %s', async (engine) => {
  const page = await pageOf({
    engine,
    html: '<img id=first src=a.png>',
    files: { 'a.png': PICTURE },
    script: `${LOG}
      document.querySelector('img').onload = () =>
        document.body.append(Object.assign(new Image(), { id: 'second', src: 'missing.png' }));`,
  });
  await expect
    .poll(() => page.run('log'))
    .toEqual(['DOMContentLoaded interactive', 'load first', 'error second', 'window complete']);
});

test.for([
  '<img src=URL>',
  '<video poster=URL></video>',
  '<link rel=stylesheet href=URL>',
  '<svg><image href=URL /></svg>',
  '<p style="background: url(URL)">In view</p>',
  '<p style="margin-top: 9000px; mask-image: url(URL)">Out of view</p>',
  '<style>p::after { content: url(URL) }</style><p></p>',
])('it waits for %s, and not for a lazy picture', async (markup) => {
  const held = new Map<string, ServerResponse>();
  const host = await serve((request, response) => void held.set(request.url!, response));
  const html = `${markup.replace('URL', `http://${host}/slow`)}<img src=http://${host}/lazy loading=lazy>`;
  const page = await pageOf({ html, script: LOG, env: NO_PROXY });
  await expect.poll(() => held.has('/slow')).toBe(true);
  expect(await page.run('log')).toEqual(['DOMContentLoaded interactive']);
  held.get('/slow')!.end(markup.includes('link') ? 'p {}' : PICTURE);
  await expect.poll(() => page.run('log.at(-1)')).toBe('window complete');
});

async function servePictures() {
  const asked: string[] = [];
  const host = await serve(({ url }, response) => {
    asked.push(url!);
    response.writeHead(url === '/missing' ? 404 : 200).end(pngOf([255, 0, 0]));
  });
  return { host, asked };
}

test('a background is downloaded once, and not at all for what is not displayed', async () => {
  const { host, asked } = await servePictures();
  const html = `<p hidden style="background: url(http://${host}/hidden)"></p>
    <p style="margin: 9000px 0 0; height: 100vh; background: url(http://${host}/far)"></p>`;
  const page = await pageOf({ html, script: LOG, env: NO_PROXY });
  await expect.poll(() => page.run('log.at(-1)')).toBe('window complete');
  await page.run('scrollTo(0, 9000)');
  await expect.poll(async () => (await pictureOf(page)).at(50, 50)).toEqual([255, 0, 0]);
  expect(asked).toEqual(['/far']);
});

test.for(ENGINES)('an SVG image is found from the base, and fires events on %s', async (engine) => {
  const page = await pageOf({
    engine,
    html: `<svg><image id=good href=a.png width=99 height=99 />
      <image id=bad href=missing.png /></svg>`,
    files: { 'art/a.png': pngOf([255, 0, 0]) },
    script: `${LOG} history.pushState(null, '', '/art/'); document.body.innerHTML += ''`,
  });
  await expect.poll(() => page.run('log.at(-1)')).toBe('window complete');
  expect(await page.run('log')).toEqual(expect.arrayContaining(['load good', 'error bad']));
  expect((await pictureOf(page)).at(50, 50)).toEqual([255, 0, 0]);
});

test('a preload says how it went, and serves the first use', async () => {
  const { host, asked } = await servePictures();
  const html = `<link id=good rel=preload as=image href=http://${host}/a>
    <link id=bad rel=prefetch href=http://${host}/missing><link id=own rel=preload as=font href=no.ttf>
    <link id=useless rel=preload href=http://${host}/b>`;
  const page = await pageOf({ html, script: LOG, env: NO_PROXY });
  await expect
    .poll(() => page.run('log.filter((line) => !/interactive|complete/.test(line)).sort()'))
    .toEqual(['error bad', 'error own', 'load good']);
  await page.run(`Object.assign(new Image(), { src: 'http://${host}/a' }).decode()`);
  expect(asked.sort()).toEqual(['/a', '/missing']);
});
