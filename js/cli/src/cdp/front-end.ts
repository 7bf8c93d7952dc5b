// Opens Chrome's DevTools in an installed Chromium browser.
//
// A browser takes no `devtools:` address on its command line, where other users could read the
// secret too. So it starts with a profile of its own and a pipe, and is told the address over that.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { cacheFolder } from '../installation.ts';

type Send = (method: string, params: object) => Promise<Record<string, unknown>>;

const ON_LINUX = `google-chrome google-chrome-stable chromium chromium-browser microsoft-edge
  brave-browser`.split(/\s+/);
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge', 'Brave Browser'];
const ON_WINDOWS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'BraveSoftware/Brave-Browser/Application/brave.exe',
];
const FLAGS = [
  '--remote-debugging-pipe',
  '--no-startup-window',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  // A profile that holds no password must not ask for the keychain.
  '--password-store=basic',
  '--use-mock-keychain',
];

function findBrowser(): string | undefined {
  const { env, platform } = process;
  if (env.CHROME_PATH) return env.CHROME_PATH;
  const inEach = (folders: (string | undefined)[], names: string[]) =>
    names.flatMap((name) =>
      folders.flatMap((folder) =>
        folder && path.isAbsolute(folder) ? path.join(folder, name) : [],
      ),
    );
  const bundles = ON_MACOS.map((name) => `${name}.app/Contents/MacOS/${name}`);
  const candidates =
    platform === 'win32'
      ? inEach([env.LOCALAPPDATA, env.ProgramFiles, env['ProgramFiles(x86)']], ON_WINDOWS)
      : platform === 'darwin'
        ? inEach(['/Applications', `${env.HOME}/Applications`], bundles)
        : inEach(env.PATH?.split(path.delimiter) ?? [], ON_LINUX);
  return candidates.find((file) => existsSync(file));
}

/** The browser ends when its pipe closes, and so with the app. */
function startBrowser(onEnd: () => void): Send {
  const program = findBrowser();
  if (!program)
    throw new Error('no Chrome, Chromium, Edge or Brave was found. CHROME_PATH can name one');
  // One for each project, since a browser hands over to another that has its profile.
  const name = createHash('sha256').update(process.cwd()).digest('hex').slice(0, 16);
  const profile = path.join(cacheFolder(), 'devtools', name);
  mkdirSync(profile, { recursive: true, mode: 0o700 });
  const child = spawn(program, [...FLAGS, `--user-data-dir=${profile}`], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
  });
  // A browser says why it does not start, as when root runs it.
  let said = '';
  child
    .stderr!.setEncoding('utf8')
    .on('data', (text: string) => (said = (said + text).slice(-500)));
  const [toBrowser, fromBrowser] = child.stdio.slice(3) as [Writable, Readable];
  const ended = new Promise<never>((_, reject) => {
    child.on('error', reject).on('close', (status) => {
      const words = said
        .trim()
        .split('\n')
        .at(-1)!
        .replace(/^\[.*?\] /, '');
      reject(new Error(`${program} ended with status ${status}${words && `: ${words}`}`));
    });
  });
  ended.catch(onEnd);
  type Reply = { id?: number; result: Record<string, unknown>; error?: { message: string } };
  const waiting = new Map<number | undefined, (reply: Reply) => void>();
  let [unread, lastId] = ['', 0];
  for (const pipe of [toBrowser, fromBrowser]) pipe.on('error', () => {});
  fromBrowser.setEncoding('utf8').on('data', (chunk: string) => {
    const messages = (unread + chunk).split('\0');
    unread = messages.pop()!;
    for (const reply of messages.map((text) => JSON.parse(text) as Reply)) {
      waiting.get(reply.id)?.(reply);
      waiting.delete(reply.id);
    }
  });
  return async (method, params) => {
    const replied = new Promise<Reply>((resolve) => waiting.set(++lastId, resolve));
    toBrowser.write(`${JSON.stringify({ id: lastId, method, params })}\0`);
    const { result, error } = await Promise.race([replied, ended]);
    if (error) throw new Error(error.message);
    return result;
  };
}

let browser: Send | undefined;
const shown = new Map<string, unknown>();

/** Opens a window for the address, or raises the one that shows it. */
export async function openFrontEnd(url: string): Promise<void> {
  const send = (browser ??= startBrowser(() => (browser = undefined)));
  const create = async () => (await send('Target.createTarget', { url, newWindow: true })).targetId;
  const raise = async (earlier: unknown) => {
    const targetId = await earlier;
    return send('Target.activateTarget', { targetId }).then(() => targetId);
  };
  const opening = shown.has(url) ? raise(shown.get(url)).catch(create) : create();
  shown.set(url, opening);
  await opening;
}
