// Starts an app with the DevTools protocol, and speaks that protocol as DevTools does.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { vi } from 'vitest';
import { WebSocket } from 'ws';
import { folderWith, launch, ROOT } from '../../js/bridge/tests/support/index.ts';

export const DASHBOARD = path.join(ROOT, 'templates/dashboard/dist');
export const PATIENTLY = { timeout: 60_000, interval: 20 };

export const addressIn = (stderr: () => string) =>
  vi.waitFor(() => {
    const address = /^DevTools listening on (ws:\S+)$/m.exec(stderr())?.[1];
    if (!address) throw new Error(`no address in: ${stderr()}`);
    return address;
  }, PATIENTLY);

/** Runs a built app, or one that is made of these files, with no window. */
export async function debug(app: string | Record<string, string>, engine: string) {
  const folder = typeof app === 'string' ? app : folderWith(app);
  const flags = ['--headless', '--size', '900x600', '--remote-debugging-port', '0'];
  const harness = launch([folder, '--engine', engine, ...flags]);
  if (folder !== app) void harness.exited.then(() => rmSync(folder, { recursive: true }));
  return { ...harness, address: await addressIn(harness.stderr) };
}

export async function pagesAt(address: string): Promise<any[]> {
  return (await fetch(`${address.replace('ws:', 'http:')}/json/list`)).json();
}

export async function connect(address: string, origin?: string) {
  const socket = new WebSocket(address, { origin });
  const waiting = new Map<number, (reply: any) => void>();
  const events: { method: string; params: any }[] = [];
  let lastId = 0;
  socket.on('message', (data) => {
    const message = JSON.parse(`${data}`);
    if (message.method) events.push(message);
    else waiting.get(message.id)?.(message);
  });
  await once(socket, 'open');
  const ask = (method: string, params = {}) =>
    new Promise<any>((resolve) => {
      waiting.set(++lastId, resolve);
      socket.send(JSON.stringify({ id: lastId, method, params }));
    });
  const send = async (method: string, params = {}) => {
    const { result, error } = await ask(method, params);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  };
  return {
    socket,
    events,
    ask,
    send,
    /** Takes the oldest event of a kind, once there is one. */
    next: (method: string, test: (params: any) => unknown = () => true) =>
      vi.waitFor(() => {
        const at = events.findIndex((each) => each.method === method && test(each.params));
        if (at < 0) throw new Error(`no ${method} came`);
        return events.splice(at, 1)[0]!.params;
      }, PATIENTLY),
    async value(expression: string) {
      const params = { expression, returnByValue: true, awaitPromise: true };
      const { result, exceptionDetails } = await send('Runtime.evaluate', params);
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    },
  };
}

/** Connects to the first window, as Chrome's DevTools does. */
export const inspect = async (address: string) =>
  connect((await pagesAt(address))[0].webSocketDebuggerUrl, 'devtools://devtools');

export function decodePicture(file: Uint8Array) {
  const { width, height, data } = PNG.sync.read(Buffer.from(file));
  const at = (x: number, y: number) => [...data.subarray((y * width + x) * 4).subarray(0, 3)];
  return { width, height, at };
}
