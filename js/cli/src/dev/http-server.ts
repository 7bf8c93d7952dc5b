// Answers the app's requests with Vite's middlewares: `server.proxy`, SvelteKit and plugins' own.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import type { Request, ResponsePart } from '../../../bridge/src/host/dev-protocol.ts';
import { messageOf } from '../errors.ts';
import { connectedPair } from './connection.ts';

/** The header of an answer that leaves the address to the runtime. */
const DECLINED = 'x-rvst-declined';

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

  /** The steps of the answer to one of the app's requests. */
  async *respond(
    { url, method, headers, body }: Omit<Request, 'id'>,
    signal?: AbortSignal,
  ): AsyncGenerator<Omit<ResponsePart, 'id'>> {
    const [near, far] = connectedPair();
    try {
      this.server.emit('connection', far);
      const options = { method, headers: Object.fromEntries(headers), signal, defaultPort: 80 };
      const outgoing = request(url, { ...options, createConnection: () => near });
      outgoing.on('error', () => {}).end(body && Buffer.from(body, 'base64'));
      const [incoming] = (await once(outgoing, 'response')) as [IncomingMessage];
      if (DECLINED in incoming.headers) return yield {};
      const given = Object.entries(incoming.headersDistinct).flatMap(([name, values]) =>
        values!.map((value): [string, string] => [name, value]),
      );
      yield {
        head: { status: incoming.statusCode!, statusText: incoming.statusMessage!, headers: given },
      };
      for await (const chunk of incoming) yield { bytes: (chunk as Buffer).toString('base64') };
      yield {};
    } catch (error) {
      yield { error: messageOf(error) };
    } finally {
      near.destroy();
    }
  }

  /** Where proxied WebSockets are to connect, if there are any. */
  async socketRelay(): Promise<string | undefined> {
    return proxiesSockets(this.#vite!.config) ? (this.#relay ??= this.#openRelay()) : undefined;
  }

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
    if (!isProxied(url, config) && namesFile(url, config)) decline();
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
