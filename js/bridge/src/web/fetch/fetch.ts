// `fetch`: the app's own files, inline data, blobs and the network.
import { debugHooks } from '../../base/debug-hooks.ts';
import { Runtime } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { decodeText } from '../encoding.ts';
import { parseAddress, APP_ORIGIN } from '../url.ts';
import { host, settings } from '../../host/host.ts';
import { askDelegate, isDelegated } from './delegate.ts';
import { askDevServer } from './dev-server.ts';
import { Headers } from './headers.ts';
import { REDIRECT_STATUSES, Request, type RequestInit, Response, sealed } from './messages.ts';
import { type Exchange, transfer } from './transfer.ts';
import { sending } from '../../base/loop/work.ts';

export { Headers, Request, Response };

type Send = (exchange: Exchange) => Promise<Response>;

/** Which API has made a request, as a debugger names it. */
export type RequestKind = 'Fetch' | 'XHR';

declare module '../../base/debug-hooks.ts' {
  interface DebugHooks {
    /** Stands between a request and each of its exchanges, or returns nothing. */
    fetch?(send: Send, followsRedirects: boolean, kind: RequestKind): Send | undefined;
  }
}

/** That of `fs.url`. */
const FILE_ORIGIN = 'http://file.localhost';
const LINE_FEED = 10;
const MAX_REDIRECTS = 20;
const BODY_HEADERS = /^content-(type|length|encoding|language|location)$/;
const CREDENTIAL_HEADERS = /^((proxy-)?authorization|cookie|host)$/;

function readLocal(request: Request | Exchange, isOwnFile: boolean): Response {
  const { url, method } = request;
  if (method !== 'GET' && url.startsWith('blob:'))
    throw new TypeError('Failed to fetch: a blob can be read only with GET');
  let response: Response;
  try {
    const answer = (request instanceof Request && request.$_blob) || call(Runtime.read, url);
    const split = answer.indexOf(LINE_FEED);
    const body = answer.subarray(split + 1);
    const type = decodeText(answer.subarray(0, split));
    const headers = { 'content-type': type, 'content-length': `${body.length}` };
    response = new Response(method === 'HEAD' ? null : body, { statusText: 'OK', headers });
  } catch (cause) {
    const { message } = cause as Error;
    if (!isOwnFile) throw new TypeError(`Failed to fetch: ${message}`, { cause });
    response = new Response(message, { status: 404, statusText: 'Not Found' });
  }
  return Object.assign(response, { type: 'basic', url: url.split('#')[0] });
}

/** The exchange that a redirect asks for, or why there can be none. */
function redirected(from: Exchange, status: number, location: string): Exchange | string {
  // A header has one character for each byte, and those of an address are UTF-8 already.
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const target = parseAddress(escaped, from.url);
  if (!target || !/^https?:$/.test(target.protocol)) return `it redirects to ${location}`;
  const becomesGet =
    status === 303 ? from.method !== 'HEAD' : status < 303 && from.method === 'POST';
  if (!becomesGet && from.body && !(from.body instanceof Uint8Array)) {
    return 'it redirects, and a streamed body cannot be sent twice';
  }
  const leavesOrigin = target.origin !== parseAddress(from.url)!.origin;
  const stays = (name: string) =>
    !(becomesGet && BODY_HEADERS.test(name)) && !(leavesOrigin && CREDENTIAL_HEADERS.test(name));
  const headers = new Headers([...from.headers].filter(([name]) => stays(name)));
  const url = target.href.split('#')[0]!;
  return { ...from, url, headers, ...(becomesGet && { method: 'GET', body: null }) };
}

async function send(exchange: Exchange): Promise<Response> {
  if (settings.isManaged && isDelegated(exchange.url)) return askDelegate(exchange);
  if (!host.devServer || parseAddress(exchange.url)!.origin !== APP_ORIGIN)
    return transfer(exchange);
  return (await askDevServer(exchange)) ?? readLocal(exchange, true);
}

/** A debugger may turn a request for one of the app's files into one for a server's. */
async function sendAnywhere(exchange: Exchange): Promise<Response> {
  const { origin } = parseAddress(exchange.url)!;
  if (origin !== APP_ORIGIN && origin !== FILE_ORIGIN) return send(exchange);
  await new Promise<void>((resolve) => queueTask(resolve));
  exchange.signal.throwIfAborted();
  return readLocal(exchange, true);
}

async function fetchRemote(request: Request, send: Send): Promise<Response> {
  const { method, headers, signal, redirect } = request;
  const url = request.url.split('#')[0]!;
  // With no same-origin policy, every server counts as the app's own.
  const cookies = request.credentials !== 'omit';
  let exchange: Exchange = { url, method, headers, signal, cookies, body: request.$_take() };
  for (let hops = 0; ; hops++) {
    const response = await send(exchange);
    const location =
      REDIRECT_STATUSES.includes(response.status) && response.headers.get('location');
    if (!location || redirect === 'manual') {
      return Object.assign(response, { url: exchange.url, redirected: hops > 0 });
    }
    response.body?.cancel().catch(() => {});
    let next = redirected(exchange, response.status, location);
    if (redirect === 'error') next = 'it redirects';
    if (hops === MAX_REDIRECTS) next = 'it redirects too often';
    if (typeof next === 'string') throw new TypeError(`Failed to fetch ${url}: ${next}`);
    exchange = next;
  }
}

async function respond(request: Request, kind: RequestKind): Promise<Response> {
  request.signal.throwIfAborted();
  const { origin, protocol } = parseAddress(request.url)!;
  const isHttp = protocol === 'http:' || protocol === 'https:';
  const isRemote = origin === APP_ORIGIN ? !!host.devServer : origin !== FILE_ORIGIN;
  const follows = request.redirect === 'follow';
  if (settings.isManaged ? isDelegated(request.url) || isHttp : isHttp && isRemote)
    return fetchRemote(request, debugHooks.fetch?.(send, follows, kind) ?? send);
  const watched = isHttp && debugHooks.fetch?.(sendAnywhere, follows, kind);
  if (watched) return fetchRemote(request, watched);
  try {
    return readLocal(request, isHttp);
  } finally {
    await new Promise<void>((resolve) => queueTask(resolve));
    request.signal.throwIfAborted();
  }
}

export function fetch(input: unknown, init?: RequestInit): Promise<Response> {
  return fetchAs('Fetch', input, init);
}

export async function fetchAs(kind: RequestKind, input: unknown, init?: RequestInit) {
  const request = new Request(input, init);
  const response = await respond(request, kind).finally(
    request.keepalive ? sending.begin() : undefined,
  );
  sealed(response);
  const metadata = `${request.integrity}`;
  if (!metadata) return response;
  // Nothing is handed over until all of it is checked: https://fetch.spec.whatwg.org/#main-fetch
  const bytes = response.$_content && (await response.clone().bytes());
  if (bytes && call(Runtime.hasIntegrity, metadata, bytes)) return response;
  throw new TypeError(`Failed to fetch ${request.url}: it does not match its integrity`);
}
