// The request for the page itself, which a client hears of and may answer.
import { debugHooks } from '../../base/debug-hooks.ts';
import { delayLoadEvent } from '../../base/loop/load-delays.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { document } from '../../dom/document.ts';
import { Page } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { navigationPart } from '../../html/lazy-parts.ts';
import { parseUrl } from '../../web/address.ts';
import { decodeText } from '../../web/encoding.ts';
import type { Response } from '../../web/fetch/fetch.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { bodyOf, fetchPart, interceptDocument, locationOf, type Verdict } from './fetch.ts';
import { loaderId } from './frame.ts';
import { about, beginning, describeRequest, describeResponse, errorTextOf } from './network.ts';
import { keep, readOwnFile } from './network.ts';
import { fail, type Session, timestamp } from './session.ts';

export const BLANK = 'about:blank';

/** Why an address cannot be shown in one of the app's windows, in Chromium's terms. */
export function whyNotShown(url: string): string | undefined {
  const address = parseUrl(url) ?? fail('Cannot navigate to invalid URL');
  if (address.href === BLANK) return undefined;
  if (address.origin !== APP_ORIGIN || address.protocol === 'blob:')
    return `net::ERR_BLOCKED_BY_CLIENT (a window shows only pages of ${APP_ORIGIN})`;
  return call(Page.exists, address.href) ? undefined : 'net::ERR_FILE_NOT_FOUND';
}

/** The page has its address already, so it stays empty and gives way to the next. */
function redirect(url: string): Error | undefined {
  const refusal = whyNotShown(url);
  if (refusal) return new Error(refusal);
  delayLoadEvent(redirect);
  queueTask(() => navigationPart().loadAddress(url, true));
}

/** What takes the place of the app's own page, if anything does. */
function answerOf(verdict: Verdict, url: string): Response | Error | undefined {
  if (verdict instanceof Error) return verdict;
  if (verdict instanceof fetchPart().Response) {
    const location = locationOf(verdict, url);
    return location ? (redirect(location) ?? new (fetchPart().Response)(null, verdict)) : verdict;
  }
  if (!verdict.url || verdict.url === url) return undefined;
  try {
    const refusal = whyNotShown(verdict.url);
    if (refusal) return new Error(refusal);
    const { type, bytes } = readOwnFile(verdict.url);
    return new (fetchPart().Response)(bytes, { headers: { 'content-type': type } });
  } catch (error) {
    return error as Error;
  }
}

/** Reports the page's own loading, and returns the function that reports its end. */
export function reportDocument(session: Session): (() => void) | undefined {
  const [requestId, url] = [loaderId(), document.$_url.split('#')[0]!];
  if (!url.startsWith('http')) return undefined;
  const request = describeRequest({ url, method: 'GET' });
  const event = { ...beginning(requestId, 'Document'), request };
  session.emit('Network.requestWillBeSent', { ...event, initiator: { type: 'other' } });
  const verdict = interceptDocument(session, requestId, request);
  const answer = verdict && answerOf(verdict, url);
  if (answer) {
    const bytes = answer instanceof Error ? new Uint8Array() : bodyOf(answer);
    debugHooks.markup = decodeText(bytes);
    keep(requestId, 'text/html', bytes);
  }
  if (answer instanceof Error) {
    const errorText = errorTextOf(answer);
    return void session.emit('Network.loadingFailed', {
      ...about(requestId, 'Document'),
      errorText,
    });
  }
  const head = { status: 200, statusText: 'OK', headers: [['content-type', 'text/html']] };
  session.emit('Network.responseReceived', {
    ...about(requestId, 'Document'),
    response: describeResponse(url, answer ?? head),
    hasExtraInfo: false,
  });
  return () =>
    session.emit('Network.loadingFinished', {
      requestId,
      timestamp: timestamp(),
      encodedDataLength: 0,
    });
}
