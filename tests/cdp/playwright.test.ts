// Playwright, as it comes, drives the dashboard.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { ENGINES, scratch } from '../support/command.ts';
import { DASHBOARD, debug, decodePicture } from '../support/debugging.ts';

describe.for(ENGINES)('on %s', (engine) => {
  let app: Awaited<ReturnType<typeof debug>>;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    app = await debug(DASHBOARD, engine);
    browser = await chromium.connectOverCDP(app.address);
    page = browser.contexts()[0]!.pages()[0]!;
  });
  afterAll(() => app.close());

  /** Lays markup over the app until the test ends. */
  async function show(html: string) {
    await page.evaluate((html) => {
      const style = 'position: fixed; inset: 0; overflow: auto; background: white; z-index: 9';
      document.body.insertAdjacentHTML('beforeend', `<div id=over style="${style}">${html}</div>`);
    }, html);
    onTestFinished(() => page.evaluate(() => document.querySelector('#over')!.remove()));
  }

  test('finds by role and text, clicks, types and waits', async () => {
    await page.getByRole('link', { name: 'Services' }).click();
    await page.waitForURL(/#\/services$/);
    await page.getByRole('button', { name: 'Service', exact: true }).click();
    expect(await page.getByRole('cell').first().textContent()).toBe('Accounts');
    await page.getByLabel('Filter').pressSequentially('tokyo');
    expect(await page.getByRole('cell').first().innerText()).toBe('Reports');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type('Zz');
    await page.getByText('No service matches.').waitFor();
    expect(await page.getByPlaceholder('Filter by').inputValue()).toBe('Zz');
    expect(await page.getByRole('navigation').ariaSnapshot()).toContain('link "Settings"');
  });

  test('fills a form, and finds it saved after a reload', async () => {
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByLabel('Workspace').fill('Étape 2');
    await page.getByRole('combobox', { name: 'Theme' }).selectOption('Dark');
    await page.getByRole('checkbox').uncheck();
    await page.getByLabel('Workspace').press('Enter');
    await page.getByText('Saved').waitFor();
    await page.addInitScript(() => Object.assign(window, { early: document.body.children.length }));
    await page.exposeFunction('double', (number: number) => number * 2);
    expect((await page.reload())!.status()).toBe(200);
    expect(await page.getByRole('banner').textContent()).toContain('Étape 2');
    expect(await page.getByRole('checkbox').isChecked()).toBe(false);
    expect(await page.evaluate('double(21).then((twice) => [twice, early])')).toEqual([42, 0]);
  });

  test('navigates within the app, and nowhere else', async () => {
    await page.goto('http://app.localhost/?first#/activity', { waitUntil: 'networkidle' });
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Activity');
    await page.goBack();
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Settings');
    await expect(page.goto('http://127.0.0.1:1/')).rejects.toThrow('ERR_BLOCKED_BY_CLIENT');
    expect((await app.send({ cmd: 'native_calls' })).calls).toEqual([]);
  });

  test('evaluates, and hears the console and errors', async () => {
    const given = { when: new Date(5), big: 7n, list: [NaN, -0, undefined], pattern: /a/g };
    expect(await page.evaluate(async (value) => value, given)).toEqual(given);
    await expect(page.evaluate('Promise.reject(new RangeError("no"))')).rejects.toThrow('no');
    const heard = page.waitForEvent('console', (message) => message.type() === 'warning');
    const failed = page.waitForEvent('pageerror');
    await page.evaluate(() => {
      console.warn('careful', { a: 1 }, [2]);
      setTimeout(() => Promise.reject(new TypeError('late')));
    });
    expect((await heard).text()).toBe('careful {a: 1} [2]');
    expect(await (await heard).args()[1]!.jsonValue()).toEqual({ a: 1 });
    expect(await failed).toMatchObject({ name: 'TypeError', message: 'late' });
    await page.waitForFunction(() => performance.now() > 0);
  });

  test('waits for a covered element, scrolls to it, hovers and drags', async () => {
    await show(`<p draggable=true>Card</p><p id=bin>Bin</p><div style="height: 2000px"></div>
      <button>Far</button><div id=cover style="position: fixed; inset: 0"></div>`);
    await page.evaluate(() => {
      const [card, bin, far] = document.querySelectorAll<HTMLElement>('#over > p, #over > button');
      card!.ondragstart = (event) => event.dataTransfer!.setData('text/plain', 'carried');
      bin!.ondragover = (event) => event.preventDefault();
      bin!.ondrop = (event) => (bin!.title = event.dataTransfer!.getData('text/plain'));
      far!.ondblclick = (event) => (far!.title = `${event.isTrusted} ${event.shiftKey}`);
    });
    const far = page.getByRole('button', { name: 'Far' });
    await expect(far.click({ timeout: 3000 })).rejects.toThrow('Timeout');
    await page.locator('#cover').evaluate((cover) => cover.remove());
    await far.dblclick({ modifiers: ['Shift'] });
    expect(await far.getAttribute('title')).toBe('true true');
    expect(await far.evaluate((button) => button.matches(':hover'))).toBe(true);
    await page.getByText('Card').dragTo(page.locator('#bin'));
    expect(await page.locator('#bin').getAttribute('title')).toBe('carried');
  });

  test('finds by XPath, clicks a shape, and turns the wheel', async () => {
    await show(`<p title=outer><b>Bold</b></p><svg><circle cx=20 cy=20 r=9 /><g display=none><rect
      width=5 height=5 /></g></svg><div style="height: 2000px"></div>`);
    expect(await page.getByText('Bold').locator('..').getAttribute('title')).toBe('outer');
    expect(await page.locator('//p[@title="outer"]/b[contains(., "old")]').count()).toBe(1);
    const counted = `document.evaluate('count(//B)', document).numberValue`;
    expect(await page.evaluate(counted)).toBe(await page.locator('b').count());
    const [circle, hidden] = [page.locator('#over circle'), page.locator('#over rect')];
    await circle.click();
    expect(await circle.evaluate((shape) => shape.matches(':hover'))).toBe(true);
    expect([(await circle.boundingBox())!.width, await hidden.boundingBox()]).toEqual([18, null]);
    await page.mouse.wheel(0, 120);
    await page.waitForFunction(() => document.querySelector('#over')!.scrollTop === 120);
  });

  test('takes screenshots, at the size and in the scheme that it asks for', async () => {
    await page.setViewportSize({ width: 500, height: 400 });
    await page.emulateMedia({ colorScheme: 'dark' });
    const asked = `[innerWidth, matchMedia('(prefers-color-scheme: dark)').matches]`;
    expect(await page.evaluate(asked)).toEqual([500, true]);
    await show('<div style="margin: 30px; width: 40px; height: 20px; background: lime"></div>');
    const whole = decodePicture(await page.screenshot());
    expect([whole.width, whole.height, whole.at(31, 31), whole.at(29, 29)]).toEqual([
      ...[500, 400],
      [0, 255, 0],
      [255, 255, 255],
    ]);
    const part = decodePicture(await page.locator('#over div').screenshot());
    expect([part.width, part.height, part.at(39, 19)]).toEqual([40, 20, [0, 255, 0]]);
  });

  test('answers dialogs, chooses files and takes downloads', async () => {
    page.once('dialog', (dialog) => dialog.accept(`${dialog.message()}!`));
    expect(await page.evaluate(() => prompt('Name'))).toBe('Name!');
    expect(await page.evaluate(() => confirm('Nobody listens'))).toBe(false);
    await show('<input type=file><a download=out.txt href="data:text/plain,kept">Export</a>');
    const opened = page.waitForEvent('filechooser');
    await page.locator('[type=file]').click();
    await (await opened).setFiles(`${scratch({ 'in.txt': 'chosen' })}/in.txt`);
    const read = (input: HTMLInputElement) => input.files![0]!.text();
    expect(await page.locator('[type=file]').evaluate(read)).toBe('chosen');
    const begun = page.waitForEvent('download');
    await page.getByText('Export').click();
    expect((await begun).suggestedFilename()).toBe('out.txt');
    expect(readFileSync(await (await begun).path(), 'utf8')).toBe('kept');
  });

  test('sees requests and sockets, and answers requests itself', async () => {
    const server = createServer((request, response) => {
      if (request.url === '/old') response.writeHead(307, { location: '/new' }).end();
      else request.pipe(response.setHeader('content-type', 'text/plain'));
    });
    new WebSocketServer({ server }).on('connection', (socket) => socket.close(1000, 'bye'));
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${(server.address() as any).port}`;
    const post = (url: string) =>
      page.evaluate(
        (url) => fetch(url, { method: 'POST', body: 'sent' }).then((it) => it.text()),
        url,
      );
    const answered = page.waitForResponse(`${origin}/new`);
    expect(await post(`${origin}/old`)).toBe('sent');
    expect(await (await answered).text()).toBe('sent');
    expect((await answered).request().redirectedFrom()!.postData()).toBe('sent');
    await page.route('**/mocked', (route) => route.fulfill({ json: { ok: 1 } }));
    await page.route('**/changed', (route) => route.continue({ postData: 'other' }));
    await page.route('**/refused', (route) => route.abort());
    expect([await post('/mocked'), await post(`${origin}/changed`)]).toEqual(['{"ok":1}', 'other']);
    await expect(post(`${origin}/refused`)).rejects.toThrow('Failed to fetch');
    await page.unrouteAll();
    const closed = new Promise<string>((resolve) =>
      page.once('websocket', (socket) => socket.on('close', () => resolve(socket.url()))),
    );
    await page.evaluate((url) => void new WebSocket(url), origin.replace('http', 'ws'));
    expect(await closed).toMatch(/^ws:\/\/127/);
  });

  test('drives several windows', async () => {
    const context = page.context();
    await context.addInitScript(() => Object.assign(window, { prepared: true }));
    const opened = page.waitForEvent('popup');
    await page.evaluate(() => void window.open('/#/services', 'second', 'width=700,height=500'));
    const second = await opened;
    await second.getByLabel('Filter').fill('tokyo');
    expect(await second.getByRole('cell').first().textContent()).toBe('Reports');
    expect(await second.evaluate('[prepared, innerWidth]')).toEqual([true, 700]);
    expect(await second.opener()).toBe(page);
    const third = await context.newPage();
    expect([third.url(), await third.evaluate('document.body.innerHTML')]).toEqual([
      'about:blank',
      '',
    ]);
    await third.goto('http://app.localhost/');
    await third.getByRole('heading', { name: 'Overview' }).waitFor();
    await third.goto('about:blank');
    expect(await third.getByRole('heading').count()).toBe(0);
    expect(context.pages()).toHaveLength(3);
    await third.close();
    await Promise.all([second.waitForEvent('close'), second.evaluate('setTimeout(close)')]);
    expect(context.pages()).toEqual([page]);
  });

  test('leaves the app as it was when it disconnects', async () => {
    await browser.close();
    const read = async () => (await app.ask({ cmd: 'eval', js: 'innerWidth' })).value;
    await expect.poll(read, { timeout: 30_000 }).toBe(900);
  });
});
