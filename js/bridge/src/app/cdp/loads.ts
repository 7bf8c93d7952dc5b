// The pictures, fonts, sheets and scripts that the page loads, which clients hear of and may answer.
import type { Protocol } from 'devtools-protocol';
import { type LoadStep, type LoadVerdict, Runtime } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import type { Response } from '../../web/fetch/fetch.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { bodyOf, fetchPart, locationOf, offer, type Verdict } from './fetch.ts';
import { about, beginning, describeRequest, describeResponse, errorTextOf } from './network.ts';
import { keep, nextRequestId, ownFiles } from './network.ts';
import { refusalOffline } from './offline.ts';
import { broadcast, sessionsWith } from './session.ts';

type Kind = Protocol.Network.ResourceType;

interface Load {
  requestId: string;
  url: string;
  kind: Kind;
  /** What a client has given in the server's place. */
  answer?: Response;
}

const KINDS: [RegExp, Kind][] = [
  [/^image\//, 'Image'],
  [/font/, 'Font'],
  [/^text\/css/, 'Stylesheet'],
  [/javascript/, 'Script'],
];

const kindOf = (mediaType: string) => KINDS.find(([form]) => form.test(mediaType))?.[1] ?? 'Other';

const underWay = new Map<number, Load>();

function judge(load: Load, verdict: Verdict): LoadVerdict {
  if (verdict instanceof Error) return { type: 'fail', cause: errorTextOf(verdict) };
  const isAnswer = verdict instanceof fetchPart().Response;
  const url = isAnswer ? locationOf(verdict, load.url) : (verdict.url ?? load.url);
  if (url) {
    const cause = refusalOffline(url);
    return cause ? { type: 'fail', cause } : { type: 'proceed', url };
  }
  const { ok, status, headers } = (load.answer = verdict as Response);
  const mediaType = headers.get('content-type') ?? '';
  keep(load.requestId, mediaType, bodyOf(load.answer));
  return ok ? { type: 'fulfil', mediaType } : { type: 'fail', cause: `the answer was ${status}` };
}

function begin(id: number, timestamp: number, step: Extract<LoadStep, { type: 'began' }>): void {
  const [requestId, url, kind] = [nextRequestId(), step.url, kindOf(step.mediaType)];
  const load: Load = { requestId, url, kind };
  const request = describeRequest({ url, method: 'GET' });
  underWay.set(id, load);
  broadcast('Network.requestWillBeSent', {
    ...{ ...beginning(requestId, kind), timestamp, wallTime: timestamp, request },
    initiator: { type: 'other' },
  });
  if (!step.isHeld) return;
  void offer({ networkId: requestId, request, resourceType: kind }).then((verdict) =>
    call(Runtime.releaseLoad, id, judge(load, verdict), load.answer && bodyOf(load.answer)),
  );
}

function report([id, timestamp, step]: [number, number, LoadStep]): void {
  if (step.type === 'began') return begin(id, timestamp, step);
  const { requestId, url, kind, answer } = underWay.get(id)!;
  underWay.delete(id);
  // As in Chromium, a request that is answered with an error has not failed.
  if (step.type === 'failed' && !step.status && !answer) {
    const errorText = errorTextOf(new Error(step.cause));
    return broadcast('Network.loadingFailed', { ...about(requestId, kind), timestamp, errorText });
  }
  const { mediaType, size } = step.type === 'ended' ? step : { mediaType: '', size: 0 };
  const head =
    step.type === 'ended'
      ? { status: 200, statusText: 'OK', headers: [['content-type', mediaType]] }
      : { status: step.status ?? 0, statusText: '', headers: [] };
  const isHeard = sessionsWith('Network').length > 0;
  if (isHeard && url.startsWith(`${APP_ORIGIN}/`)) ownFiles.set(requestId, url);
  broadcast('Network.responseReceived', {
    ...{ ...about(requestId, kind === 'Other' ? kindOf(mediaType) : kind), timestamp },
    response: describeResponse(url, answer ?? head),
    hasExtraInfo: false,
  });
  const end = { requestId, timestamp, encodedDataLength: size };
  broadcast('Network.dataReceived', { ...end, dataLength: size });
  broadcast('Network.loadingFinished', end);
}

export const installLoads = () => onMessage('loadStep', report);
