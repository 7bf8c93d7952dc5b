// Starts the test app on a private desktop, with a server and stand-ins for the desktop's programs.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { onTestFinished, type TestContext } from 'vitest';
import { launch, scratch } from '../../tests/support/command.ts';
import { eventually, startBus, startDesktop } from '../../tests/support/windows.ts';

export const programOf = (name: string) => path.join(process.env.TAURI_PROGRAMS!, name);

/** An app saves as it ends, so its folders are removed only after that. */
export function endAfterTest(child: ChildProcess): void {
  const closed = once(child, 'close');
  onTestFinished(async () => void (child.kill(), await closed));
}

/** Notes what it is asked for. */
export async function startServer() {
  const asked: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    asked.push(url);
    if (url === '/allowed/away') response.writeHead(302, { location: '/elsewhere' });
    if (url.endsWith('.js')) response.setHeader('content-type', 'text/javascript');
    const update = { version: '2.0.0', url: `${address}/app`, signature: '' };
    response.end(url === '/update' ? JSON.stringify(update) : `log.push('${url}')`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { address, asked };
}

export async function startSession(context: TestContext) {
  const [desktop, bus, server] = [
    await startDesktop(context),
    await startBus(context),
    await startServer(),
  ];
  const record = '#!/bin/sh\necho "$@" >> "$(dirname "$0")/calls"\n';
  const programs = scratch({
    calls: '',
    'xdg-open': record,
    zenity: `${record}echo /chosen/file.txt\n`,
  });
  for (const name of ['xdg-open', 'zenity']) chmodSync(path.join(programs, name), 0o755);
  const env = {
    ...desktop.env,
    ...bus,
    PATH: `${programs}:${process.env.PATH}`,
    TEST_SERVER: server.address,
  };
  const data = scratch();

  async function open(flags: string[], args: string[] = []) {
    const page = launch(
      [...flags, '--renderer=cpu', `--data-dir=${data}`, programOf('test-app'), '--', ...args],
      env,
    );
    endAfterTest(page.child);
    await page.send({ cmd: 'wait', ms: 0 });
    return {
      ...page,
      /** Waits for Rust to have noted this. */
      heard: (text: string) => eventually(page.stderr).toContain(`heard: ${text}\n`),
      /** Waits for the page to have logged this. */
      logged: (entry: unknown) => eventually(() => page.run('log')).toContainEqual(entry),
      /** What an expression is rejected with, as text. */
      refusal: (js: string) => page.run(`(async () => ${js})().then(() => 'no error', String)`),
    };
  }
  const calls = () => readFileSync(path.join(programs, 'calls'), 'utf8');
  return { ...desktop, env, data, server, open, calls };
}
