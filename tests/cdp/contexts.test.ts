// Browser contexts, their cookies and their options, as an existing test suite uses them.
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../js/bridge/tests/support/index.ts';
import { ENGINES, output, pngOf, projectWith } from '../support/command.ts';
import { DASHBOARD, debug } from '../support/debugging.ts';

const HOME = 'http://app.localhost/';
const APP = {
  'index.html': `<link rel=stylesheet href=a.css><img src=a.png><img src=absent.png>
    <script type=module src=a.js></script>`,
  'a.css': 'img { margin: 1px }',
  'a.png': pngOf([1, 2, 3]),
  'a.js': 'localStorage.starts = Number(localStorage.starts ?? 0) + 1',
};

/** Answers with the request's headers, and sets a cookie. */
async function startEcho() {
  const server = createServer((request, response) =>
    response.setHeader('set-cookie', 'served=1').end(JSON.stringify(request.headers)),
  );
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as any).port}/`;
}

describe.for(ENGINES)('on %s', (engine) => {
  let app: Awaited<ReturnType<typeof debug>>;
  beforeAll(async () => void (app = await debug(APP as any, engine)));
  afterAll(() => app.close());

  test('a context has data of its own, which a storage state carries to another', async () => {
    const [browser, echo] = [await chromium.connectOverCDP(app.address), await startEcho()];
    onTestFinished(() => browser.close());
    const ask = `fetch('${echo}', { credentials: 'include' }).then((it) => it.json())`;
    const first = await browser.newContext({ baseURL: HOME, locale: 'de-DE', userAgent: 'A/1' });
    expect(first.pages()).toEqual([]);
    await first.addCookies([{ name: 'given', value: 'a', url: echo }]);
    const page = await first.newPage();
    const [loads, failures] = [new Map<string, any>(), [] as string[]];
    page.on('requestfinished', (it) => loads.set(`${it.resourceType()} ${it.url()}`, it));
    page.on('response', (it) => it.status() === 404 && failures.push(it.url()));
    await page.goto('/');
    await expect
      .poll(() => [[...loads.keys()].sort(), failures], { timeout: 30_000 })
      .toEqual([
        ['document ', 'image a.png', 'image absent.png', 'script a.js', 'stylesheet a.css'].map(
          (it) => it.replace(' ', ` ${HOME}`),
        ),
        [`${HOME}absent.png`],
      ]);
    expect(await (await loads.get(`image ${HOME}a.png`).response()).body()).toEqual(APP['a.png']);
    expect(
      await page.evaluate(`[localStorage.starts, navigator.language, navigator.userAgent,
        (1234.5).toLocaleString(), new Intl.NumberFormat('en').format(1234.5)]`),
    ).toEqual(['1', 'de-DE', 'A/1', '1.234,5', '1,234.5']);
    expect(await page.evaluate(ask)).toMatchObject({
      cookie: 'given=a',
      'user-agent': 'A/1',
      'accept-language': 'de-DE',
    });
    await expect(first.addCookies([{ name: 'a', value: 'b; Path=/c', url: echo }])).rejects.toThrow(
      'Invalid cookie fields',
    );
    expect(await browser.contexts()[0]!.cookies()).toEqual([]);
    const storageState = await first.storageState();
    // A dialog that nobody answers must not keep the context from ending.
    const dialog = page.waitForEvent('dialog');
    page.evaluate('alert(1)').catch(() => {});
    await dialog;
    await first.close();
    expect(app.stderr()).not.toContain('did not respond');
    expect(page.isClosed()).toBe(true);

    const second = await browser.newContext({ storageState });
    const other = await second.newPage();
    await other.goto(HOME);
    expect(await other.evaluate('localStorage.starts')).toBe('2');
    expect((await other.evaluate<any>(ask)).cookie.split('; ').sort()).toEqual([
      'given=a',
      'served=1',
    ]);
    await other.route(HOME, (route) => route.fulfill({ status: 404, body: '<h1>Given</h1>' }));
    expect((await other.reload())!.status()).toBe(404);
    expect(await other.evaluate('[document.body.innerText, localStorage.starts]')).toEqual([
      'Given',
      '2',
    ]);
    await other.route(HOME, (route) => route.abort());
    await expect(other.goto(HOME)).rejects.toThrow('net::ERR_FAILED');
    await second.clearCookies();
    expect(await second.cookies()).toEqual([]);
    await second.close();
    expect(await browser.contexts()[0]!.pages()[0]!.evaluate('localStorage.starts')).toBe('1');
  });

  test('Puppeteer has contexts too, which outlast their pages', async () => {
    const browser = await puppeteer.connect({ browserWSEndpoint: app.address });
    onTestFinished(() => browser.disconnect());
    const context = await browser.createBrowserContext();
    await context.setCookie({ name: 'a', value: 'b', domain: '.example.org', path: '/' });
    for (const starts of ['1', '2']) {
      const page = await context.newPage();
      await page.goto(HOME);
      expect(await page.evaluate('localStorage.starts')).toBe(starts);
      await page.close();
    }
    const cookies = await context.cookies();
    expect(cookies).toMatchObject([{ name: 'a', domain: '.example.org', session: true }]);
    await context.deleteCookie(...cookies);
    expect(await context.cookies()).toEqual([]);
    await context.close();
    expect(browser.browserContexts()).toHaveLength(1);
  });
});

test("Playwright Test runs the manual's example with a new project's options", async () => {
  const manual = readFileSync(path.join(ROOT, 'docs/testing.md'), 'utf8');
  const section = manual.slice(manual.indexOf('## Playwright and Puppeteer'));
  const [fixture, example] = [...section.matchAll(/```ts\n([^]*?)```/g)].map((it) => it[1]!);
  const project = projectWith({
    'playwright.config.ts': `import { devices } from '@playwright/test';
      export default { timeout: 0, expect: { timeout: 60_000 }, reporter: 'line',
        use: { ...devices['Desktop Chrome'], trace: 'on', screenshot: 'on' } };`,
    'tests/fixture.ts': fixture!,
    'tests/example.spec.ts': example!,
  });
  symlinkSync(DASHBOARD, `${project}/dist`, 'junction');
  const runner = `${ROOT}/node_modules/@playwright/test/cli.js`;
  expect(await output(process.execPath, [runner, 'test'], { cwd: project })).toContain('1 passed');
});
