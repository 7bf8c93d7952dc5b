// Sends a realm's requests for its own origin to Vite's server.
import { randomUUID } from 'node:crypto';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { ServerAnswer, ServerRequest } from '../hosts/protocol.ts';
import type { Tunnel } from './tunnel.ts';

/** The header of an answer that leaves the address to the runtime. */
export const DECLINED = 'x-rvst-declined';
/** Answers where proxied WebSockets are to connect. */
export const RELAY_PATH = '/@rvst/socket-relay';

type Answer = ServerAnswer & { body: IncomingMessage };

export function ask(
  tunnel: Tunnel,
  { url, method, headers, body, onAbort }: ServerRequest,
): Promise<Answer | undefined> {
  return new Promise((resolve, reject) => {
    const createConnection = () => tunnel.connect(randomUUID());
    const options = { method, headers: Object.fromEntries(headers), createConnection };
    const outgoing = request(url, { ...options, defaultPort: 80 }, (incoming) => {
      if (DECLINED in incoming.headers) return resolve(void incoming.resume());
      resolve({
        status: incoming.statusCode!,
        statusText: incoming.statusMessage!,
        headers: Object.entries(incoming.headersDistinct).flatMap(([name, values]) =>
          values!.map((value): [string, string] => [name, value]),
        ),
        body: incoming.on('error', () => {}),
      });
    });
    onAbort?.(() => outgoing.destroy());
    outgoing.on('error', reject).end(body);
  });
}

export async function get(tunnel: Tunnel, url: string, accept: string) {
  const answer = await ask(tunnel, { url, method: 'GET', headers: [['accept', accept]] });
  return answer && { ...answer, text: await text(answer.body) };
}
