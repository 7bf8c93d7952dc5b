// Answers the app's requests with Vite's middlewares: `server.proxy`, SvelteKit and plugins' own.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { Duplex } from 'node:stream';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { DECLINED, RELAY_PATH } from './http-client.ts';

function isProxied(url: string, { server }: ResolvedConfig): boolean {
  return Object.keys(server.proxy ?? {}).some((key) =>
    key.startsWith('^') ? new RegExp(key).test(url) : url.startsWith(key),
  );
}

function proxiesSockets({ server }: ResolvedConfig): boolean {
  return Object.values(server.proxy ?? {}).some((each) => {
    const { ws, target } = typeof each === 'string' ? { ws: false, target: each } : (each ?? {});
    return ws || /^wss?:/.test(`${target}`);
  });
}

/** The runtime serves files, since it knows which to withhold. */
function namesFile(url: string, { root, publicDir }: ResolvedConfig): boolean {
  try {
    const name = decodeURIComponent(url.split('?')[0]!);
    if (/^\/@(fs|id)\/|[\\/]\.(?!well-known\/)/.test(name)) return true;
    return [root, publicDir].some((folder) =>
      statSync(path.join(folder || root, name), { throwIfNoEntry: false })?.isFile(),
    );
  } catch {
    return true;
  }
}

export class HttpServer {
  #vite?: ViteDevServer;
  #relay?: Promise<string>;
  /** Never listens. Vite hears of upgrades from it. */
  readonly server = createServer({ requestTimeout: 0 }, (request, response) =>
    this.#answer(request, response),
  );

  readonly accept = (connection: Duplex): void => void this.server.emit('connection', connection);

  plugin(): Plugin {
    return {
      name: 'rvst:http-server',
      configureServer: (vite) => {
        // Those of the server that this one follows.
        this.server.removeAllListeners('upgrade');
        this.#vite = vite;
      },
    };
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const { config, middlewares } = this.#vite!;
    const url = request.url!;
    const decline = () => void response.writeHead(404, { [DECLINED]: '1' }).end();
    if (url === RELAY_PATH) {
      if (!proxiesSockets(config)) return decline();
      (this.#relay ??= this.#openRelay()).then((address) => response.end(address), decline);
    } else if (!isProxied(url, config) && namesFile(url, config)) decline();
    else middlewares(request, response, decline);
  }

  /** The runtime's WebSockets need a real socket. It takes nothing else, and only under a secret path. */
  async #openRelay(): Promise<string> {
    const secret = `/${randomUUID()}`;
    const relay = createServer((_, response) => response.writeHead(404).end());
    relay.on('upgrade', (request, socket, head) => {
      const url = request.url!.slice(secret.length);
      if (!request.url!.startsWith(`${secret}/`) || !isProxied(url, this.#vite!.config))
        return void socket.destroy();
      this.server.emit('upgrade', Object.assign(request, { url }), socket, head);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    return `ws://127.0.0.1:${(relay.address() as AddressInfo).port}${secret}`;
  }
}
