// The Network domain: what the page's script fetches.
import type { Protocol } from 'devtools-protocol';
import { debugHooks } from '../../base/debug-hooks.ts';
import { document } from '../../dom/document.ts';
import { Runtime } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { decodeText, joinBytes, toBase64 } from '../../web/encoding.ts';
import type { RequestKind, Response } from '../../web/fetch/fetch.ts';
import type { Exchange } from '../../web/fetch/transfer.ts';
import { makeStream } from '../../web/streams.ts';
import { stackOf } from './exceptions.ts';
import { fetchPart, intercept, locationOf } from './fetch.ts';
import { FIRST_ID, frameId, loaderId } from './frame.ts';
import { OFFLINE, refusalOffline } from './offline.ts';
import { broadcast, disable, type Domain, enable, fail, perSession } from './session.ts';
import { sessionsWith, timestamp } from './session.ts';
import { offerStream, STREAMS } from './streams.ts';

type Send = (exchange: Exchange) => Promise<Response>;
type Watched = { requestId: string; kind: RequestKind; exchange: Exchange };

/** The largest body that is kept for a client to read, and how much is kept in all. */
const [MAX_BODY_BYTES, MAX_KEPT_BYTES] = [10 << 20, 100 << 20];
const LINE_FEED = 10;
const TEXT_TYPE = /^text\/|json|javascript|xml|urlencoded/;

const bodies = new Map<string, { type: string; bytes: Uint8Array }>();
/** The addresses of requests whose bodies can be read again, and so need not be kept. */
export const ownFiles = new Map<string, string>();
export const conditionsOf = perSession(() => ({
  headers: {} as Protocol.Network.Headers,
  /** Those that an emulated browser would send. */
  identity: {} as Protocol.Network.Headers,
}));
let keptBytes = 0;
let lastId = FIRST_ID;

export const nextRequestId = () => `${++lastId}`;

export function keep(requestId: string, type: string, bytes: Uint8Array): void {
  bodies.set(requestId, { type, bytes });
  keptBytes += bytes.length;
  for (const [id, oldest] of bodies) {
    if (keptBytes <= MAX_KEPT_BYTES && bodies.size <= 1000) break;
    keptBytes -= oldest.bytes.length;
    bodies.delete(id);
  }
}

export function readOwnFile(url: string): { type: string; bytes: Uint8Array } {
  const answer = call(Runtime.read, url);
  const split = answer.indexOf(LINE_FEED);
  return { type: decodeText(answer.subarray(0, split)), bytes: answer.subarray(split + 1) };
}

export function contentOf(type: string, bytes: Uint8Array) {
  const isText = TEXT_TYPE.test(type) && !/charset=(?!"?utf-8)/i.test(type);
  return { body: isText ? decodeText(bytes) : toBase64(bytes), base64Encoded: !isText };
}

export function describeRequest(exchange: Pick<Exchange, 'url' | 'method'> & Partial<Exchange>) {
  const { url, method, headers = [], body } = exchange;
  const bytes = body instanceof Uint8Array && body.length <= MAX_BODY_BYTES ? body : undefined;
  return {
    ...{ url, method, headers: Object.fromEntries(headers) },
    hasPostData: body ? true : undefined,
    postData: bytes && decodeText(bytes),
    postDataEntries: bytes && [{ bytes: toBase64(bytes) }],
    initialPriority: 'High',
    referrerPolicy: 'no-referrer',
  } satisfies Protocol.Network.Request;
}

type Head = { status: number; statusText: string; headers: Iterable<string[]> };

export function describeResponse(url: string, { status, statusText, headers: given }: Head) {
  const headers = Object.fromEntries(given) as Record<string, string>;
  const [mimeType = '', ...parameters] = (headers['content-type'] ?? '').split(';');
  return {
    ...{ url, status, statusText, headers, mimeType: mimeType.trim(), protocol: 'http/1.1' },
    charset: /charset="?([-\w]+)/i.exec(parameters.join(';'))?.[1] ?? '',
    connectionReused: false,
    connectionId: 0,
    encodedDataLength: 0,
    securityState: url.startsWith('https:') ? 'secure' : 'neutral',
  } satisfies Protocol.Network.Response;
}

/** What every event about a request says. */
export function about(requestId: string, type: Protocol.Network.ResourceType) {
  return { requestId, loaderId: loaderId(), frameId, type, timestamp: timestamp() };
}

export function beginning(requestId: string, type: Protocol.Network.ResourceType) {
  const fields = {
    documentURL: document.$_url,
    wallTime: timestamp(),
    redirectHasExtraInfo: false,
  };
  return { ...about(requestId, type), ...fields };
}

export function errorTextOf(error: unknown): string {
  const message = error instanceof Error ? error.message : '';
  return /net::\w+/.exec(message)?.[0] ?? `net::ERR_FAILED (${message})`;
}

function reportFailure({ requestId, kind, exchange: { signal } }: Watched, error: unknown): void {
  const errorText = signal.aborted ? 'net::ERR_ABORTED' : errorTextOf(error);
  broadcast('Network.loadingFailed', {
    ...about(requestId, kind),
    errorText,
    canceled: signal.aborted,
  });
}

/** Reads a body ahead of the app, so that one which it ignores still ends, up to what is kept. */
function followBody(watched: Watched, response: Response): void {
  const { requestId, exchange } = watched;
  const [content, type] = [response.$_content, response.headers.get('content-type') ?? ''];
  let [chunks, size, isOver] = [[] as Uint8Array[], 0, false];
  const add = (chunk: Uint8Array) => {
    const { length } = chunk;
    chunks = (size += length) <= MAX_BODY_BYTES ? (chunks.push(chunk.slice()), chunks) : [];
    const event = {
      requestId,
      timestamp: timestamp(),
      dataLength: length,
      encodedDataLength: length,
    };
    broadcast('Network.dataReceived', event);
  };
  const finish = () => {
    isOver = true;
    if (size <= MAX_BODY_BYTES) keep(requestId, type, joinBytes(chunks));
    broadcast('Network.loadingFinished', {
      requestId,
      timestamp: timestamp(),
      encodedDataLength: size,
    });
  };
  if (!content || content instanceof Uint8Array) {
    if (content) add(content);
    return finish();
  }
  const reader = content.getReader();
  const read = async () => {
    const step = await reader.read().catch((error: unknown) => {
      if (!isOver) reportFailure(watched, error);
      isOver = true;
      throw error;
    });
    if (isOver) return step;
    if (step.done) finish();
    else add(step.value);
    return step;
  };
  const ahead: ReturnType<typeof read>[] = [];
  const readAhead = async () => {
    while (!isOver && size <= MAX_BODY_BYTES) await ahead[ahead.push(read()) - 1];
  };
  readAhead().catch(() => {});
  response.$_content = makeStream({
    async pull(controller) {
      const step = await (ahead.shift() ?? read());
      exchange.signal.throwIfAborted();
      if (step.done) controller.close();
      else controller.enqueue(step.value);
    },
    cancel(reason) {
      if (!isOver) reportFailure(watched, new Error('net::ERR_ABORTED'));
      isOver = true;
      return reader.cancel(reason);
    },
  });
}

/** Follows one request through its redirects. */
function watch(send: Send, followsRedirects: boolean, kind: RequestKind): Send | undefined {
  const watchers = sessionsWith('Network');
  if (watchers.length + sessionsWith('Fetch').length === 0) return undefined;
  const [requestId, stack] = [nextRequestId(), stackOf(new Error())];
  const conditions = watchers.map(conditionsOf);
  let redirectResponse: Protocol.Network.Response | undefined;
  return async (given) => {
    const exchange = { ...given, headers: new (fetchPart().Headers)(given.headers) };
    for (const { identity, headers } of conditions) {
      for (const [name, value] of Object.entries({ ...identity, ...headers }))
        exchange.headers.set(name, value);
    }
    const [watched, request] = [{ requestId, kind, exchange }, describeRequest(exchange)];
    const initiator = { type: 'script', stack } as const;
    const event = { ...beginning(requestId, kind), request, initiator, redirectResponse };
    broadcast('Network.requestWillBeSent', event);
    let response: Response;
    try {
      response = await intercept(
        { networkId: requestId, request, resourceType: kind },
        exchange,
        (final) => {
          const refusal = refusalOffline(final.url);
          if (refusal) throw new TypeError(`Failed to fetch ${final.url}: ${refusal}`);
          return send(final);
        },
      );
    } catch (error) {
      reportFailure(watched, error);
      throw error;
    }
    const described = describeResponse(exchange.url, response);
    redirectResponse =
      followsRedirects && locationOf(response, exchange.url) ? described : undefined;
    if (redirectResponse) return response;
    broadcast('Network.responseReceived', {
      ...about(requestId, kind),
      response: described,
      hasExtraInfo: false,
    });
    followBody(watched, response);
    return response;
  };
}

export function installNetwork(): void {
  debugHooks.fetch = watch;
}

export const NETWORK: Domain = {
  ...OFFLINE,
  ...STREAMS,
  'Network.enable': (_, session) => void enable(session, 'Network'),
  'Network.disable': disable('Network'),
  'Network.getResponseBody'({ requestId }) {
    const file = requestId === loaderId() ? document.$_url : ownFiles.get(requestId);
    const kept = bodies.get(requestId) ?? (file ? readOwnFile(file) : undefined);
    const { type, bytes } = kept ?? fail('No resource with given identifier found');
    return contentOf(type, bytes);
  },
  'Network.setExtraHTTPHeaders'({ headers }, session) {
    conditionsOf(session).headers = Object.fromEntries(new (fetchPart().Headers)(headers));
  },
  // RVST has no HTTP cache and no service workers, so every request already goes past them.
  'Network.setCacheDisabled'() {},
  'Network.setBypassServiceWorker'() {},
  /** DevTools reads source maps this way. */
  'Network.loadNetworkResource'({ url }, session) {
    try {
      const stream = offerStream(session, readOwnFile(url).bytes);
      return { resource: { success: true, httpStatusCode: 200, stream } };
    } catch {
      return { resource: { success: false, httpStatusCode: 404 } };
    }
  },
};
