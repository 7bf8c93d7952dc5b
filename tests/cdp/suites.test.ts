// What end-to-end suites do beyond locators: mock the network, set content, and watch the console.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type Browser, chromium, type Page } from 'playwright-core';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, pngOf } from '../support/command.ts';
import { debug, PATIENTLY } from '../support/debugging.ts';

const HOME = 'http://app.localhost/';
const APP = {
  'index.html': '<title>One</title><a href=two.html target=_blank>Open</a>',
  'two.html': '<title>Two</title>',
  'broken.html': '<title>Broken</title><script type=module>throw new RangeError("early")</script>',
  'a.png': pngOf([1, 2, 3]),
  'outer.js': 'console.warn("outer %d", 1, { a: 2 }); new Worker("inner.js")',
  'inner.js': 'console.log("inner")',
};
const WIDE = pngOf([0, 0, 0], [0, 0, 0]);

const server = createServer(({ url, headers }, response) => {
  if (url === '/private' && headers.authorization !== `Basic ${btoa('me:secret')}`)
    response.writeHead(401, { 'www-authenticate': 'Basic realm="a"' }).end();
  else if (url!.startsWith('/absent')) response.writeHead(404).end();
  else response.end(url!.endsWith('.png') ? APP['a.png'] : headers.cookie);
});
let site = '';
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site = `http://127.0.0.1:${(server.address() as any).port}/`;
});
afterAll(() => void server.close().closeAllConnections());

const widthOf = (url: string) => `new Promise((done) => {
  const image = Object.assign(new Image(), { src: '${url}' });
  image.onload = image.onerror = () => done(image.naturalWidth);
})`;

describe.for(ENGINES)('on %s', (engine) => {
  let [app, browser] = [] as unknown as [Awaited<ReturnType<typeof debug>>, Browser];
  beforeAll(async () => {
    app = await debug(APP as any, engine);
    browser = await chromium.connectOverCDP(app.address);
  });
  afterAll(() => app.close());

  async function newPage(): Promise<Page> {
    const page = await browser.contexts()[0]!.newPage();
    onTestFinished(() => page.close());
    await page.goto(HOME);
    return page;
  }

  test('a link with a target makes a popup, which cannot reach its opener', async () => {
    const page = await newPage();
    const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('a')]);
    await popup.waitForLoadState();
    expect(await popup.evaluate('[document.title, opener]')).toEqual(['Two', null]);
    await popup.close();
  });

  test("a client can set the page's content, and the app cannot", async () => {
    const page = await newPage();
    await page.evaluate('var loads = 0; addEventListener("load", () => loads++)');
    await page.setContent(`<button>A</button><img src=a.png>
      <script>document.querySelector('button').onclick = () => (document.title = 'Clicked')</script>`);
    expect(await page.evaluate('[document.images[0].naturalWidth, loads]')).toEqual([1, 0]);
    await page.click('button');
    expect(await page.title()).toBe('Clicked');
    await page.setContent('<p>Again', { waitUntil: 'networkidle' });
    expect(await page.innerText('body')).toBe('Again');
    const later = `new Promise((done) => setTimeout(done)).then(() => document.write('a'))`;
    await expect(page.evaluate(later)).rejects.toThrow('cannot be written to');
  });

  test("workers' messages and a page's first error are heard, and the page stays", async () => {
    const page = await newPage();
    const heard: string[] = [];
    page.on('console', (message) => heard.push(`${message.type()}: ${message.text()}`));
    await page.evaluate('void new Worker("outer.js")');
    await expect.poll(() => heard, PATIENTLY).toEqual(['warning: outer 1 { a: 2 }', 'log: inner']);
    const [error] = await Promise.all([
      page.waitForEvent('pageerror'),
      page.goto(`${HOME}broken.html`),
    ]);
    expect([error.message, await page.title()]).toEqual(['early', 'Broken']);
  });

  test("pictures and servers' sheets can be routed", async () => {
    const page = await newPage();
    await page.route('**/*?refused', (route) => route.abort());
    await page.route('**/*?given', (route) => route.fulfill({ body: WIDE }));
    await page.route('**/*?moved', (route) => route.continue({ url: `${site}a.png` }));
    await page.route('**/b.css', (route) =>
      route.fulfill({ contentType: 'text/css', body: 'a { order: 3 }' }),
    );
    const names = ['a.png', 'a.png?refused', 'a.png?given', 'absent.png?moved'];
    for (const base of [HOME, site]) {
      const widths = await Promise.all(names.map((name) => page.evaluate(widthOf(base + name))));
      expect(widths).toEqual([1, 0, 2, 1]);
    }
    const [absent] = await Promise.all([
      page.waitForResponse('**/absent.png'),
      page.evaluate(widthOf(`${site}absent.png`)),
    ]);
    expect(absent.status()).toBe(404);
    // One that is never answered, as in a test of a placeholder, holds nothing else up.
    await page.route('**/*?never', () => {});
    const request = page.waitForRequest('**/*?never');
    await page.evaluate(
      'void document.body.append(Object.assign(new Image(), { src: "a.png?never" }))',
    );
    await request;
    expect((await page.screenshot()).length).toBeGreaterThan(0);
    await page.addStyleTag({ url: `${site}b.css` });
    expect(await page.evaluate('getComputedStyle(document.links[0]).order')).toBe('3');
  });

  test('a routed request can set a cookie, and a routed page can lead to another', async () => {
    const page = await newPage();
    const kinds: string[] = [];
    await page.route('**/login', (route, request) => {
      kinds.push(request.resourceType());
      return route.fulfill({ headers: { 'set-cookie': 'user=me' } });
    });
    const cookie = await page.evaluate(`new Promise((onloadend) => {
      const request = Object.assign(new XMLHttpRequest(), { onloadend });
      request.open('POST', '${site}login');
      request.send();
    }).then(() => fetch('${site}')).then((it) => it.text())`);
    expect([kinds, cookie]).toEqual([['xhr'], 'user=me']);
    await page.route('**/old', (it) =>
      it.fulfill({ status: 302, headers: { location: 'two.html' } }),
    );
    await page.goto(`${HOME}old`);
    expect([page.url(), await page.title()]).toEqual([`${HOME}two.html`, 'Two']);
    await page.route(HOME, (route) => route.continue({ url: `${HOME}two.html` }));
    await page.goto(HOME);
    expect([page.url(), await page.title()]).toEqual([HOME, 'Two']);
  });

  test('Puppeteer sets content, logs in and goes offline', async () => {
    await browser.close();
    const client = await puppeteer.connect({ browserWSEndpoint: app.address });
    onTestFinished(() => client.disconnect());
    const page = await client.newPage();
    await page.setBypassCSP(true);
    await page.setContent('<p>Set</p>');
    expect(await page.$eval('p', (it) => it.textContent)).toBe('Set');
    const status = () => page.evaluate(`fetch('${site}private').then((it) => it.status)`);
    await page.authenticate({ username: 'me', password: 'wrong' });
    expect(await status()).toBe(401);
    await page.authenticate({ username: 'me', password: 'secret' });
    expect(await status()).toBe(200);
    await page.evaluate('var gone = new Promise((done) => (onoffline = done)); 0');
    await page.setOfflineMode(true);
    expect(await page.evaluate('gone.then(() => navigator.onLine)')).toBe(false);
    expect(await page.evaluate(widthOf(`${site}offline.png`))).toBe(0);
    expect(await page.evaluate(widthOf(`${HOME}a.png`))).toBe(1);
    await page.setOfflineMode(false);
    expect(await page.evaluate(widthOf(`${site}online.png`))).toBe(1);
  });
});
