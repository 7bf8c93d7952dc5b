// The Fetch domain, by which a client answers or changes the requests for a page and of its script.
import type { Protocol } from 'devtools-protocol';
import { lazily } from '../../host/parts.ts';
import { Encoding } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import type { Response } from '../../web/fetch/fetch.ts';
import type { Exchange } from '../../web/fetch/transfer.ts';
import { frameId } from './frame.ts';
import { serveUntil } from './inbox.ts';
import { type Domain, enable, fail, perSession, type Session, sessionsWith } from './session.ts';

export const fetchPart = lazily(() => import('../../web/fetch/fetch.ts'));

/** A response or an error ends the request. Anything else is a change to it. */
type Verdict = Response | Error | Partial<Exchange>;

const stateOf = perSession((session) => {
  const state = {
    patterns: [] as Protocol.Fetch.RequestPattern[],
    paused: new Map<string, (verdict: Verdict) => void>(),
  };
  session.onDetach(() => letAllGo(session));
  return state;
});
let lastId = 0;

function letAllGo(session: Session): void {
  for (const decide of stateOf(session).paused.values()) decide({});
}

function patternOf({ urlPattern = '*' }: Protocol.Fetch.RequestPattern): RegExp {
  const wildcards: Record<string, string> = { '*': '.*', '?': '.?' };
  const literal = (text: string) => text.at(-1)!.replace(/\W/, '\\$&');
  return new RegExp(`^${urlPattern.replace(/\\?./g, (it) => wildcards[it] ?? literal(it))}$`);
}

function bytesIn(base64: string) {
  const text = call(Encoding.fromBase64, base64) ?? fail('Invalid base64');
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

const headersOf = (entries: Protocol.Fetch.HeaderEntry[]) =>
  new (fetchPart().Headers)(entries.map(({ name, value }) => [name, value]));

type Paused = Pick<Protocol.Fetch.RequestPausedEvent, 'networkId' | 'request' | 'resourceType'>;

/** Script's requests are all of the kind `Fetch`. */
const isWanted = (session: Session, { request, resourceType }: Paused) =>
  stateOf(session).patterns.some(
    (it) =>
      (it.resourceType?.replace('XHR', 'Fetch') ?? resourceType) === resourceType &&
      patternOf(it).test(request.url),
  );

/** Returns the function that lets the request go on unchanged. */
function pause(session: Session, event: Paused, hear: (verdict: Verdict) => void): () => void {
  const [requestId, { paused }] = [`paused.${event.networkId}.${++lastId}`, stateOf(session)];
  paused.set(requestId, (verdict) => {
    paused.delete(requestId);
    hear(verdict);
  });
  session.emit('Fetch.requestPaused', { ...event, requestId, frameId });
  return () => paused.get(requestId)?.({});
}

/** Offers the request for the page itself, and waits. Nothing is returned if it is to go on. */
export function interceptDocument(
  session: Session,
  networkId: string,
  request: Protocol.Network.Request,
): Response | Error | undefined {
  const event = { networkId, request, resourceType: 'Document' } as const;
  if (!session.enabled.has('Fetch') || !isWanted(session, event)) return undefined;
  const verdicts: Verdict[] = [];
  pause(session, event, (verdict) => verdicts.push(verdict));
  serveUntil(() => verdicts.length > 0);
  return verdicts.find((it) => it instanceof Error || it instanceof fetchPart().Response);
}

/** Offers a request to each client that has asked for its kind, and sends it unless one answers. */
export async function intercept(
  networkId: string,
  request: Protocol.Network.Request,
  exchange: Exchange,
  send: (exchange: Exchange) => Promise<Response>,
): Promise<Response> {
  for (const session of sessionsWith('Fetch')) {
    const [event, { signal }] = [{ networkId, request, resourceType: 'Fetch' } as const, exchange];
    if (!isWanted(session, event)) continue;
    const verdict = await new Promise<Verdict>((resolve) =>
      signal.addEventListener('abort', pause(session, event, resolve)),
    );
    signal.throwIfAborted();
    if (verdict instanceof Error) throw verdict;
    if (verdict instanceof fetchPart().Response) return verdict;
    exchange = { ...exchange, ...verdict };
  }
  return send(exchange);
}

const decide = (session: Session, requestId: string, verdict: Verdict) =>
  (stateOf(session).paused.get(requestId) ?? fail('Invalid InterceptionId.'))(verdict);

export const FETCH: Domain = {
  'Fetch.enable'({ patterns = [{}] }, session) {
    if (patterns.some(({ requestStage }) => requestStage === 'Response'))
      fail('RVST pauses a request only before it is sent');
    stateOf(session).patterns = patterns;
    enable(session, 'Fetch');
  },
  'Fetch.disable'(_, session) {
    session.enabled.delete('Fetch');
    letAllGo(session);
  },
  'Fetch.continueRequest': ({ requestId, url, method, postData, headers }, session) =>
    decide(session, requestId, {
      ...(url && { url }),
      ...(method && { method }),
      ...(postData !== undefined && { body: bytesIn(postData) }),
      ...(headers && { headers: headersOf(headers) }),
    }),
  'Fetch.fulfillRequest'(params, session) {
    const { responseCode: status, responsePhrase: statusText, responseHeaders = [] } = params;
    const body = params.body && ![204, 205, 304].includes(status) ? bytesIn(params.body) : null;
    const response = new (fetchPart().Response)(body, {
      status,
      statusText,
      headers: headersOf(responseHeaders),
    });
    decide(session, params.requestId, Object.assign(response, { type: 'basic' }));
  },
  'Fetch.failRequest'({ requestId, errorReason }, session) {
    const name = errorReason.replace(/\B[A-Z]/g, '_$&').toUpperCase();
    decide(session, requestId, new TypeError(`Failed to fetch: net::ERR_${name}`));
  },
};
