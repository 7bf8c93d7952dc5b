// The loopback server, and the checks that keep web pages and other users away from it.
import { randomUUID, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { Client } from './client.ts';
import type { Target } from './target.ts';
import type { Targets } from './targets.ts';

const LOOPBACK = '127.0.0.1';
/** Chrome's own DevTools. No web page can send this origin, and a program sends none. */
const FRONT_END_ORIGIN = 'devtools://devtools';
const MAX_MESSAGE_BYTES = 256 << 20;
const NOT_FOUND = 'Use the whole address that rvst printed after "DevTools listening on".\n';

function isSame(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export class Endpoint {
  readonly #path = `/devtools/browser/${randomUUID()}`;
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  #port = 0;

  constructor(private readonly targets: Targets) {}

  async listen(port: number): Promise<void> {
    const server = createServer((request, response) => this.#answer(request, response));
    server.on('upgrade', (request, socket, head) => this.#upgrade(request, socket, head));
    await once(server.listen(port, LOOPBACK), 'listening');
    this.#port = (server.address() as AddressInfo).port;
  }

  get browserAddress(): string {
    return `ws://${LOOPBACK}:${this.#port}${this.#path}`;
  }

  frontEndAddress(target: Target): string {
    return `${FRONT_END_ORIGIN}/bundled/devtools_app.html?ws=${this.#placeOf(target)}`;
  }

  #placeOf(target: Target): string {
    return `${LOOPBACK}:${this.#port}/devtools/page/${target.id}`;
  }

  /** A page sends its origin, and one that has rebound its name to loopback sends that name. */
  #isAllowed({ headers: { host = '', origin } }: IncomingMessage): boolean {
    // The port is not checked, since a tunnel may have another.
    const isLocal = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host);
    return isLocal && (origin === undefined || origin === FRONT_END_ORIGIN);
  }

  /** Chromium's lists, which here lie behind the secret path, since they give the addresses away. */
  #listAt(url: string): object | undefined {
    const [, path = '', name] = /^(.*)\/json(?:\/(version|list))?\/?$/.exec(url) ?? [];
    if (!isSame(path, this.#path)) return undefined;
    if (name === 'version') {
      const { product, protocolVersion, userAgent } = this.targets.version;
      const fields = {
        Browser: product,
        'Protocol-Version': protocolVersion,
        'User-Agent': userAgent,
      };
      return { ...fields, webSocketDebuggerUrl: this.browserAddress };
    }
    return this.targets.all.map((target) => ({
      ...{ id: target.id, type: 'page', title: target.title, url: target.url },
      devtoolsFrontendUrl: this.frontEndAddress(target),
      webSocketDebuggerUrl: `ws://${this.#placeOf(target)}`,
    }));
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    if (!this.#isAllowed(request)) return void response.writeHead(403).end();
    const list = this.#listAt(request.url!);
    const type = list ? 'application/json' : 'text/plain';
    response.writeHead(list ? 200 : 404, {
      'content-type': type,
      'x-content-type-options': 'nosniff',
    });
    response.end(list ? JSON.stringify(list) : NOT_FOUND);
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refuse = (status: string, text = '') =>
      void socket.end(
        `HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: ${text.length}\r\n\r\n${text}`,
      );
    socket.on('error', () => socket.destroy());
    if (!this.#isAllowed(request)) return refuse('403 Forbidden');
    const target = this.targets.all.find(({ id }) => isSame(request.url!, `/devtools/page/${id}`));
    if (!target && !isSame(request.url!, this.#path)) return refuse('404 Not Found', NOT_FOUND);
    const isFrontEnd = request.headers.origin === FRONT_END_ORIGIN;
    this.#sockets.handleUpgrade(request, socket, head, (connection) => {
      new Client(connection, this.targets, isFrontEnd, target);
    });
  }
}
