// Puppeteer, as it comes, drives the dashboard.
import puppeteer, { type Browser, type ConsoleMessage, type Page } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ENGINES } from '../support/command.ts';
import { DASHBOARD, debug, decodePicture } from '../support/debugging.ts';

describe.for(ENGINES)('on %s', (engine) => {
  let app: Awaited<ReturnType<typeof debug>>;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    app = await debug(DASHBOARD, engine);
    browser = await puppeteer.connect({ browserWSEndpoint: app.address });
    [page] = (await browser.pages()) as [Page];
  });
  afterAll(() => app.close());

  const firstCell = (of: Page) => of.$eval('td', (cell) => cell.textContent);

  test('finds by role and text, clicks, types and waits', async () => {
    await page.locator('::-p-aria(Services[role="link"])').click();
    await page.locator('th ::-p-text(Service)').click();
    expect(await firstCell(page)).toBe('Accounts');
    await page.type('input', 'tokyo');
    await page.waitForFunction(() => document.querySelector('td')!.textContent === 'Reports');
    await page.locator('::-p-aria(Filter)').fill('nothing');
    await page.waitForSelector('::-p-text(No service matches)', { visible: true });
    const field = await page.accessibility.snapshot({ root: (await page.$('input'))! });
    expect(field).toMatchObject({ role: 'textbox', name: 'Filter', value: 'nothing' });
  });

  test('fills a form, and keeps its own set-up over a reload', async () => {
    await Promise.all([page.waitForNavigation(), page.click('a[href="#/settings"]')]);
    expect(await page.select('select', 'dark')).toEqual(['dark']);
    await page.click('[type=text]', { count: 3 });
    await page.keyboard.type('Staging');
    await page.keyboard.press('Enter');
    await page.waitForSelector('output');
    await page.exposeFunction('double', (number: number) => number * 2);
    await page.evaluateOnNewDocument('window.early = document.body.children.length');
    expect((await page.reload({ waitUntil: 'networkidle0' }))!.ok()).toBe(true);
    expect(await page.$eval('[type=text]', (input: any) => input.value)).toBe('Staging');
    const asked = 'double(4).then((twice) => [twice, early, innerWidth])';
    expect(await page.evaluate(asked)).toEqual([8, 0, 800]);
  });

  test('evaluates, and hears the console, errors and dialogs', async () => {
    const handle = await page.evaluateHandle(() => ({ body: document.body, big: 2n }));
    expect((await handle.getProperty('body')).asElement()).not.toBeNull();
    expect(await page.evaluate((held) => held.big, handle)).toBe(2n);
    await expect(page.evaluate('null.field')).rejects.toMatchObject({ name: 'TypeError' });
    const heard = new Promise<ConsoleMessage>((resolve) => page.once('console', resolve));
    const failed = new Promise((resolve) => page.once('pageerror', resolve));
    page.once('dialog', (dialog) => dialog.accept());
    await page.evaluate(`console.info('sure', confirm('Sure?'));
      setTimeout(() => { throw new RangeError('late'); }); undefined`);
    expect([(await heard).type(), (await heard).text()]).toEqual(['info', 'sure true']);
    expect(await failed).toMatchObject({ name: 'RangeError', message: 'late' });
  });

  test('pictures the whole page, and parts that are out of view', async () => {
    await page.setViewport({ width: 500, height: 400, deviceScaleFactor: 2 });
    await page.evaluate(() => {
      const style = 'position: absolute; top: 200vh; left: 0; width: 30px; height: 20px';
      document.body.insertAdjacentHTML('beforeend', `<p id=low style="${style}; background: red">`);
      for (const each of [document.documentElement, document.body]) each.style.overflow = 'visible';
      document.querySelector<HTMLElement>('#low')!.style.margin = '0';
      scrollTo(0, 100);
    });
    const whole = decodePicture(await page.screenshot({ fullPage: true }));
    expect([whole.width, whole.height, whole.at(10, 1620)]).toEqual([1000, 1640, [255, 0, 0]]);
    expect(await page.evaluate('scrollY')).toBe(100);
    const part = decodePicture(await (await page.$('#low'))!.screenshot());
    expect([part.width, part.height, part.at(59, 39)]).toEqual([60, 40, [255, 0, 0]]);
    expect([...(await page.screenshot({ type: 'jpeg' })).subarray(0, 2)]).toEqual([0xff, 0xd8]);
  });

  test('drives several windows, and ends the app', async () => {
    const opened = new Promise<Page | null>((resolve) => page.once('popup', resolve));
    await page.evaluate(() => void window.open('/#/services'));
    const second = (await opened)!;
    await second.locator('input').fill('tokyo');
    expect(await firstCell(second)).toBe('Reports');
    const third = await browser.newPage();
    await third.goto('http://app.localhost/?third#/activity');
    expect(await third.$eval('h1', (heading) => heading.textContent)).toBe('Activity');
    await second.close();
    expect(await browser.pages()).toEqual([page, third]);
    await browser.close();
    expect(await app.exited).toBe(0);
  });
});
