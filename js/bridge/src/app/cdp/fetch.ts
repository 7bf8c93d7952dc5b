// The Fetch domain, by which a client answers or changes the page's requests.
import type { Protocol } from 'devtools-protocol';
import { lazily } from '../../host/parts.ts';
import { Encoding, Network, Runtime } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { parseUrl } from '../../web/address.ts';
import { encodeText, toBase64 } from '../../web/encoding.ts';
import type { Response } from '../../web/fetch/fetch.ts';
import type { Exchange } from '../../web/fetch/transfer.ts';
import { frameId } from './frame.ts';
import { serveUntil } from './inbox.ts';
import { type Domain, enable, fail, perSession, type Session, sessionsWith } from './session.ts';

export const fetchPart = lazily(() => import('../../web/fetch/fetch.ts'));

/** A response or an error ends the request. Anything else is a change to it. */
export type Verdict = Response | Error | Partial<Exchange>;

const stateOf = perSession((session) => {
  const state = {
    patterns: [] as Protocol.Fetch.RequestPattern[],
    paused: new Map<string, (verdict: Verdict) => void>(),
    answersChallenges: false,
  };
  session.onDetach(() => letAllGo(session));
  return state;
});
let lastId = 0;

const holders = new Set<object>();

/** Pictures, fonts and sheets wait for the page only while something may decide about them. */
export function holdLoadsFor(holder: object, holds: boolean): void {
  holders[holds ? 'add' : 'delete'](holder);
  call(Runtime.holdLoads, holders.size > 0);
}

function letAllGo(session: Session): void {
  session.enabled.delete('Fetch');
  for (const decide of stateOf(session).paused.values()) decide({});
  holdLoadsFor(session, false);
}

/** That of a response which a client has given. */
export const bodyOf = ({ $_content: content }: Response) =>
  content instanceof Uint8Array ? content : new Uint8Array();

/** Where a response redirects to, if it does. */
export function locationOf({ status, headers }: Response, base: string): string | undefined {
  const location = /^30[12378]$/.test(`${status}`) && headers.get('location');
  return location ? parseUrl(location, base)?.href : undefined;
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

const isWanted = (session: Session, { request, resourceType }: Paused) =>
  stateOf(session).patterns.some(
    (it) => (it.resourceType ?? resourceType) === resourceType && patternOf(it).test(request.url),
  );

const nextId = ({ networkId }: Paused) => `paused.${networkId}.${++lastId}`;

/** Returns the function that lets the request go on unchanged. */
function expectVerdict(session: Session, requestId: string, hear: (verdict: Verdict) => void) {
  const { paused } = stateOf(session);
  paused.set(requestId, (verdict) => {
    paused.delete(requestId);
    hear(verdict);
  });
  return () => paused.get(requestId)?.({});
}

function awaitVerdict(session: Session, requestId: string, signal?: Exchange['signal']) {
  return new Promise<Verdict>((resolve) => {
    const letGo = expectVerdict(session, requestId, resolve);
    signal?.addEventListener('abort', letGo);
  });
}

/** Offers the request for the page itself, and waits. */
export function interceptDocument(
  session: Session,
  networkId: string,
  request: Protocol.Network.Request,
): Verdict | undefined {
  const event = { networkId, request, resourceType: 'Document' } as const;
  if (!session.enabled.has('Fetch') || !isWanted(session, event)) return undefined;
  const [requestId, verdicts] = [nextId(event), [] as Verdict[]];
  expectVerdict(session, requestId, (verdict) => verdicts.push(verdict));
  session.emit('Fetch.requestPaused', { ...event, requestId, frameId });
  serveUntil(() => verdicts.length > 0);
  return verdicts[0];
}

/** Offers a request to each client that has asked for its kind, until one answers it. */
export async function offer(event: Paused, signal?: Exchange['signal']): Promise<Verdict> {
  const changes: Partial<Exchange> = {};
  for (const session of sessionsWith('Fetch')) {
    if (!session.enabled.has('Fetch') || !isWanted(session, event)) continue;
    const requestId = nextId(event);
    session.emit('Fetch.requestPaused', { ...event, requestId, frameId });
    const verdict = await awaitVerdict(session, requestId, signal);
    signal?.throwIfAborted();
    if (verdict instanceof Error || verdict instanceof fetchPart().Response) return verdict;
    Object.assign(changes, verdict);
  }
  return changes;
}

type Send = (exchange: Exchange) => Promise<Response>;

/** Sends a request again for as long as a client answers the server's Basic challenge. */
async function sendWithCredentials(event: Paused, exchange: Exchange, send: Send) {
  const [{ url, body, signal }, requestId] = [exchange, nextId(event)];
  for (let response = await send(exchange); ;) {
    const challenge = response.status === 401 && response.headers.get('www-authenticate');
    const session = sessionsWith('Fetch').find((each) => stateOf(each).answersChallenges);
    const canRepeat = !body || body instanceof Uint8Array;
    if (!challenge || !/(^|,)\s*basic\b/i.test(challenge) || !session || !canRepeat)
      return response;
    const realm = /realm="?([^",]*)/i.exec(challenge)?.[1] ?? '';
    const { origin } = parseUrl(url)!;
    const authChallenge = { source: 'Server', origin, scheme: 'basic', realm } as const;
    const [request, { resourceType }] = [{ ...event.request, url }, event];
    session.emit('Fetch.authRequired', {
      requestId,
      frameId,
      request,
      resourceType,
      authChallenge,
    });
    const verdict = await awaitVerdict(session, requestId, signal);
    signal.throwIfAborted();
    const authorization = 'headers' in verdict && verdict.headers?.get('authorization');
    if (!authorization) return response;
    response.body?.cancel().catch(() => {});
    const headers = new (fetchPart().Headers)(exchange.headers);
    headers.set('authorization', authorization);
    response = await send({ ...exchange, headers });
  }
}

/** Sends a request of the page's script, unless a client answers it. */
export async function intercept(event: Paused, exchange: Exchange, send: Send): Promise<Response> {
  const verdict = await offer(event, exchange.signal);
  if (verdict instanceof Error) throw verdict;
  if (!(verdict instanceof fetchPart().Response))
    return sendWithCredentials(event, { ...exchange, ...verdict }, send);
  for (const header of exchange.cookies ? verdict.headers.getSetCookie() : [])
    call(Network.setCookie, exchange.url, header);
  return verdict;
}

const decide = (session: Session, requestId: string, verdict: Verdict) =>
  (stateOf(session).paused.get(requestId) ?? fail('Invalid InterceptionId.'))(verdict);

export const FETCH: Domain = {
  'Fetch.enable'({ patterns = [{}], handleAuthRequests = false }, session) {
    if (patterns.some(({ requestStage }) => requestStage === 'Response'))
      fail('RVST pauses a request only before it is sent');
    Object.assign(stateOf(session), { patterns, answersChallenges: handleAuthRequests });
    enable(session, 'Fetch');
    holdLoadsFor(session, true);
  },
  'Fetch.disable'(_, session) {
    letAllGo(session);
  },
  'Fetch.continueRequest': ({ requestId, url, method, postData, headers }, session) =>
    decide(session, requestId, {
      ...(url && { url }),
      ...(method && { method }),
      ...(postData !== undefined && { body: bytesIn(postData) }),
      ...(headers && { headers: headersOf(headers) }),
    }),
  'Fetch.continueWithAuth'({ requestId, authChallengeResponse: answer }, session) {
    const { response, username = '', password = '' } = answer;
    const value = `Basic ${toBase64(encodeText(`${username}:${password}`))}`;
    const headers = headersOf([{ name: 'authorization', value }]);
    decide(session, requestId, response === 'ProvideCredentials' ? { headers } : {});
  },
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
