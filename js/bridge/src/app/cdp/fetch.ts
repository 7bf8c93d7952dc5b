// The Fetch domain, by which a client answers or changes the requests of the page's script.
import type { Protocol } from 'devtools-protocol';
import { lazily } from '../../host/parts.ts';
import { Encoding } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import type { Response } from '../../web/fetch/fetch.ts';
import type { Exchange } from '../../web/fetch/transfer.ts';
import { frameId } from './frame.ts';
import { type Domain, enable, fail, perSession, type Session, sessionsWith } from './session.ts';

export const fetchPart = lazily(() => import('../../web/fetch/fetch.ts'));

/** A response or an error ends the request. Anything else is a change to it. */
type Verdict = Response | Error | Partial<Exchange>;

const stateOf = perSession((session) => {
  const state = { patterns: [] as RegExp[], paused: new Map<string, (verdict: Verdict) => void>() };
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

function pause(
  session: Session,
  networkId: string,
  request: Protocol.Network.Request,
  { signal }: Exchange,
) {
  const [requestId, { paused }] = [`paused.${frameId}.${networkId}.${++lastId}`, stateOf(session)];
  return new Promise<Verdict>((resolve) => {
    const onAbort = () => paused.get(requestId)?.({});
    signal.addEventListener('abort', onAbort);
    paused.set(requestId, (verdict) => {
      paused.delete(requestId);
      signal.removeEventListener('abort', onAbort);
      resolve(verdict);
    });
    session.emit('Fetch.requestPaused', {
      requestId,
      networkId,
      request,
      frameId,
      resourceType: 'Fetch',
    });
  });
}

/** Offers a request to each client that has asked for its kind, and sends it unless one answers. */
export async function intercept(
  networkId: string,
  request: Protocol.Network.Request,
  exchange: Exchange,
  send: (exchange: Exchange) => Promise<Response>,
): Promise<Response> {
  for (const session of sessionsWith('Fetch')) {
    if (!stateOf(session).patterns.some((pattern) => pattern.test(request.url))) continue;
    const verdict = await pause(session, networkId, request, exchange);
    exchange.signal.throwIfAborted();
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
    const forScript = patterns.filter(({ resourceType: type = 'Fetch' }) =>
      /^(Fetch|XHR)$/.test(type),
    );
    stateOf(session).patterns = forScript.map(patternOf);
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
