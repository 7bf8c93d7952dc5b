// Opens the suite's pages in RVST or in Chromium. Some tests name outside hosts, which neither may reach.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { HarnessClient } from '../../js/cli/src/harness-client.ts';
import { callOf, collectResults, loadInto } from './in-page.ts';
import { readResource } from './suite.ts';

export interface Tab {
  evaluate(code: string): Promise<unknown>;
  screenshot(): Promise<Buffer>;
}

export interface Browser {
  /** Loads a page, and closes it once `look` has finished. */
  visit<T>(url: string, look: (tab: Tab) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

const RVST = path.join(import.meta.dirname, '../../js/cli/bin/rvst.cjs');
const [WIDTH, HEIGHT] = [800, 600];
/** In real time, for a page that hangs. The harness's own limits run on the page's clock. */
const PATIENCE_MS = 30_000;
const REPORTER = callOf(collectResults);

async function inTime<T>(work: Promise<T>): Promise<T> {
  let timer;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('the page did not answer')), PATIENCE_MS);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** A proxy that refuses every connection. */
async function startDeadEnd() {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { address, close: () => void server.close() };
}

export async function startRvst(root: string, engine: string): Promise<Browser> {
  const proxy = await startDeadEnd();
  for (const name of Object.keys(process.env))
    if (/_proxy$/i.test(name)) Reflect.deleteProperty(process.env, name);
  process.env.ALL_PROXY = proxy.address;
  // RVST serves the folder of its first page, which so has to lie at the top of the checkout.
  const entry = path.join(root, `rvst-${process.pid}.html`);
  writeFileSync(entry, '<!doctype html>');
  process.once('exit', () => rmSync(entry, { force: true }));
  const flags = ['--headless', '--size', `${WIDTH}x${HEIGHT}`, '--clock', 'virtual'];

  async function visit<T>(url: string, look: (tab: Tab) => Promise<T>): Promise<T> {
    const { type, body } = readResource(root, url);
    const app = new HarnessClient(RVST, [...flags, '--engine', engine, entry], () => {});
    const send = async (command: object) => {
      const reply = await app.send(command);
      if (!reply.ok) throw new Error(reply.error);
      return reply;
    };
    const evaluate = async (js: string) =>
      (await send({ cmd: 'eval', js, timeout_ms: 70_000 })).value;
    const screenshot = async () => {
      const folder = mkdtempSync(path.join(tmpdir(), 'rvst-wpt-'));
      try {
        await send({ cmd: 'screenshot', path: path.join(folder, 'page.png') });
        return readFileSync(path.join(folder, 'page.png'));
      } finally {
        rmSync(folder, { recursive: true });
      }
    };
    try {
      const loaded = evaluate(
        callOf(loadInto, url, new TextDecoder().decode(body), type, REPORTER),
      );
      return await inTime(loaded.then(() => look({ evaluate, screenshot })));
    } finally {
      await app.close();
    }
  }

  return { visit, close: () => Promise.resolve(proxy.close()) };
}

export async function startChromium(root: string, executablePath: string): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  const proxy = await startDeadEnd();
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-lcd-text'],
    proxy: { server: proxy.address },
  });
  const context = await browser.newContext({ viewport: { width: WIDTH, height: HEIGHT } });
  // No server is behind it. The name makes the pages a secure context, as an app's are.
  const origin = 'http://suite.localhost';
  await context.route('**', (route) => {
    const url = route.request().url();
    if (!url.startsWith(`${origin}/`)) return route.abort();
    if (url.endsWith('/testharnessreport.js'))
      return route.fulfill({ contentType: 'text/javascript', body: REPORTER });
    try {
      const { type: contentType, body } = readResource(root, url);
      return route.fulfill({ contentType, body });
    } catch {
      return route.fulfill({ status: 404 });
    }
  });

  async function visit<T>(url: string, look: (tab: Tab) => Promise<T>): Promise<T> {
    const page = await context.newPage();
    const tab: Tab = {
      evaluate: (code) => page.evaluate(code),
      screenshot: () => page.screenshot(),
    };
    try {
      return await inTime(page.goto(origin + url).then(() => look(tab)));
    } finally {
      await page.close();
    }
  }

  return { visit, close: () => browser.close().finally(proxy.close) };
}
