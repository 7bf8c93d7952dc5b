// Who may speak the DevTools protocol, and when.
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { ENGINES, execute, projectWith, rvst, scratch } from '../support/command.ts';
import { addressIn, connect, debug, pagesAt, PATIENTLY } from '../support/debugging.ts';
import { develop } from '../support/dev.ts';

const PAGE = { 'index.html': '<title>Mine</title><p>Hello' };

describe('an app that listens', () => {
  let app: Awaited<ReturnType<typeof debug>>;
  let url: URL;

  beforeAll(async () => {
    app = await debug(PAGE, 'quickjs');
    url = new URL(app.address);
  });
  afterAll(() => app.close());

  /** The statuses of a request for a list and of one for a socket. */
  async function statuses(path: string, headers = {}) {
    const [response] = await once(
      get(`http://${url.host}${path}/json/list`, { headers }),
      'response',
    );
    const socket = new WebSocket(`ws://${url.host}${path}`, { headers });
    const upgrade = await new Promise((resolve) => {
      socket.on('open', () => resolve(101)).on('error', () => {});
      socket.on('unexpected-response', (_, refusal) => resolve(refusal.statusCode));
    });
    socket.terminate();
    return [response.resume().statusCode, upgrade];
  }

  test('is on loopback, behind a path that nothing gives away', async () => {
    expect(app.address).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\/devtools\/browser\/[-\da-f]{36}$/);
    expect(await statuses(url.pathname)).toEqual([200, 101]);
    for (const path of ['', '/devtools/browser', '/devtools/page/1', `${url.pathname}0`])
      expect(await statuses(path)).toEqual([404, 404]);
    expect((await fetch(`http://${url.host}/json/version`)).status).toBe(404);
    await expect.poll(() => pagesAt(app.address), PATIENTLY).toMatchObject([{ title: 'Mine' }]);
  });

  test('refuses web pages, by their origin and by the host that they ask for', async () => {
    for (const origin of ['https://example.com', `http://${url.host}`, 'null', 'devtools://other'])
      expect(await statuses(url.pathname, { origin })).toEqual([403, 403]);
    for (const host of ['example.com', `127.0.0.1.example.com:${url.port}`, 'app.localhost'])
      expect(await statuses(url.pathname, { host })).toEqual([403, 403]);
    expect(await statuses(url.pathname, { origin: 'devtools://devtools' })).toEqual([200, 101]);
  });

  test('answers a malformed message with an error, and goes on', async () => {
    const { socket, send } = await connect(app.address);
    const codes = [];
    for (const text of [
      '{',
      'null',
      '{"id":1}',
      '{"id":1,"method":"Page.enable","sessionId":"x"}',
    ]) {
      socket.send(text);
      codes.push(JSON.parse(`${(await once(socket, 'message'))[0]}`).error.code);
    }
    expect(codes).toEqual([-32700, -32600, -32600, -32001]);
    await expect(send('Page.enable')).rejects.toThrow("wasn't found");
    expect((await send('Browser.getVersion')).product).toMatch(/^RVST\//);
  });

  test('says why a port cannot be had', async () => {
    const run = (...flags: string[]) =>
      rvst(['test', 'launch', scratch(PAGE), '--headless', '--remote-debugging-port', ...flags]);
    expect(await run(url.port)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('EADDRINUSE'),
    });
    for (const flags of [['70000'], ['1.5'], ['0', '--engine', 'sandbox']])
      expect((await run(...flags)).status).toBe(2);
  });
});

test.for(ENGINES)('a package for %s has no part of it', async (engine) => {
  const app = scratch({ 'index.html': '<body>Packed<script>close()</script>' });
  const [program, home] = [`${scratch()}/program`, scratch()];
  const packed = await rvst(['package', app, '--terminal', '--engine', engine, '--out', program]);
  expect(packed.status, packed.stderr).toBe(0);
  const env = {
    HOME: home,
    XDG_CACHE_HOME: home,
    XDG_DATA_HOME: home,
    RVST_CONFIG: '{"debuggingPort":0}',
  };
  const { stdout, stderr } = await execute(program, ['--remote-debugging-port', '0'], { env });
  expect([stdout.trim(), stderr]).toEqual(['Packed', '']);
  const { stdout: unpacked } = await execute('find', [home, '-name', '*cdp-*']);
  expect(unpacked).toBe('');
  expect(readFileSync(program).includes('Debugger.setBlackboxPatterns')).toBe(false);
});

/** Stands in for a browser: writes down what it is asked over its pipe. */
const BROWSER = `#!${process.execPath}
const fs = require('node:fs');
fs.createReadStream('', { fd: 3 }).on('data', (chunk) => {
  const { id, params } = JSON.parse(chunk.toString().slice(0, -1));
  fs.writeFileSync(__dirname + '/asked', JSON.stringify({ ...params, args: process.argv }));
  fs.writeSync(4, JSON.stringify({ id, result: { targetId: 'one' } }) + '\\0');
});`;

test.for(ENGINES)('rvst dev on %s listens from F12 on, and opens DevTools', async (engine) => {
  const project = projectWith({ ...PAGE, 'tools/browser.cjs': BROWSER });
  const browser = `${project}/tools/browser.cjs`;
  vi.stubEnv('CHROME_PATH', browser).stubEnv('XDG_CACHE_HOME', scratch());
  const app = await develop(project, '--engine', engine).finally(vi.unstubAllEnvs);
  await app.run(`console.log('early')`);
  expect(app.stderr()).not.toContain('DevTools');

  // It cannot be run yet, so the address is printed.
  await app.send({ cmd: 'key', key: 'F12' });
  const [page] = await pagesAt(await addressIn(app.stderr));
  await expect.poll(app.stderr, PATIENTLY).toContain(page.devtoolsFrontendUrl);
  chmodSync(browser, 0o755);
  await app.send({ cmd: 'key', key: 'F12' });
  const asked = await vi.waitFor(
    () => JSON.parse(readFileSync(`${project}/tools/asked`, 'utf8')),
    PATIENTLY,
  );
  expect(asked.url).toBe(page.devtoolsFrontendUrl);
  expect(asked.args.join()).not.toContain(page.id);
  const tools = await connect(page.webSocketDebuggerUrl);
  await tools.send('Runtime.enable');
  await tools.next('Runtime.consoleAPICalled', ({ args }) => args[0].value === 'early');
});
