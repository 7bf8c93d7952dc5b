// Reports to the Network domain the pictures, fonts, sheets and scripts that the page loads.
import type { Protocol } from 'devtools-protocol';
import type { LoadStep } from '../../host/protocol/index.ts';
import { onMessage } from '../../host/services.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { about, beginning, describeRequest, describeResponse } from './network.ts';
import { nextRequestId, ownFiles } from './network.ts';
import { broadcast, sessionsWith } from './session.ts';

type Kind = Protocol.Network.ResourceType;

const KINDS: [RegExp, Kind][] = [
  [/^image\//, 'Image'],
  [/font/, 'Font'],
  [/^text\/css/, 'Stylesheet'],
  [/javascript/, 'Script'],
];

const kindOf = (mediaType: string) => KINDS.find(([form]) => form.test(mediaType))?.[1] ?? 'Other';

const underWay = new Map<number, { requestId: string; url: string; kind: Kind }>();

function report([id, timestamp, step]: [number, number, LoadStep]): void {
  if (step.type === 'began') {
    if (sessionsWith('Network').length === 0) return;
    const [requestId, url, kind] = [nextRequestId(), step.url, kindOf(step.mediaType)];
    underWay.set(id, { requestId, url, kind });
    return broadcast('Network.requestWillBeSent', {
      ...{ ...beginning(requestId, kind), timestamp, wallTime: timestamp },
      request: describeRequest({ url, method: 'GET' }),
      initiator: { type: 'other' },
    });
  }
  const load = underWay.get(id);
  if (!load) return;
  underWay.delete(id);
  const { requestId, url, kind } = load;
  if (step.type === 'failed') {
    const errorText = `net::ERR_FAILED (${step.cause})`;
    return broadcast('Network.loadingFailed', { ...about(requestId, kind), timestamp, errorText });
  }
  const { mediaType, size } = step;
  if (url.startsWith(`${APP_ORIGIN}/`)) ownFiles.set(requestId, url);
  const head = { status: 200, statusText: 'OK', headers: [['content-type', mediaType]] };
  broadcast('Network.responseReceived', {
    ...{ ...about(requestId, kindOf(mediaType)), timestamp },
    response: describeResponse(url, head),
    hasExtraInfo: false,
  });
  const end = { requestId, timestamp, encodedDataLength: size };
  broadcast('Network.dataReceived', { ...end, dataLength: size });
  broadcast('Network.loadingFinished', end);
}

export const installLoads = () => onMessage('loadStep', report);
