// What the window's `load` event waits for.
import type { ServerResponse } from 'node:http';
import { expect, test } from 'vitest';
import { ENGINES, pageOf, pngOf } from '../support/command.ts';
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

test.for(['<img src=URL>', '<video poster=URL></video>', '<link rel=stylesheet href=URL>'])(
  'it waits for %s, and not for a lazy picture',
  async (markup) => {
    const held = new Map<string, ServerResponse>();
    const host = await serve((request, response) => void held.set(request.url!, response));
    const html = `${markup.replace('URL', `http://${host}/slow`)}<img src=http://${host}/lazy loading=lazy>`;
    const page = await pageOf({ html, script: LOG, env: NO_PROXY });
    await expect.poll(() => held.has('/slow')).toBe(true);
    expect(await page.run('log')).toEqual(['DOMContentLoaded interactive']);
    held.get('/slow')!.end(markup.includes('link') ? 'p {}' : PICTURE);
    await expect.poll(() => page.run('log.at(-1)')).toBe('window complete');
  },
);
