// A client may take the page off the network. The app's own files stay within reach.
import { fire } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { readGlobal } from '../../base/globals.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { holdLoadsFor } from './fetch.ts';
import { hasBegun } from './frame.ts';
import { type Domain, fail, perSession, type Session } from './session.ts';

const askers = new Set<Session>();

export const refusalOffline = (url: string) =>
  askers.size > 0 && !/^http:\/\/(app|file)\.localhost\//.test(url)
    ? 'net::ERR_INTERNET_DISCONNECTED'
    : undefined;

function setOffline(session: Session, isAsked: boolean): void {
  const wasOnline = askers.size === 0;
  askers[isAsked ? 'add' : 'delete'](session);
  const onLine = askers.size === 0;
  if (onLine === wasOnline) return;
  holdLoadsFor(askers, !onLine);
  Object.assign(readGlobal<object>('navigator'), { onLine });
  if (hasBegun) queueTask(() => void fire(windowTarget, onLine ? 'online' : 'offline'));
}

const endOnDetach = perSession((session) => session.onDetach(() => setOffline(session, false)));

export const OFFLINE: Domain = {
  'Network.emulateNetworkConditions'({ offline, latency, ...rates }, session) {
    if (latency > 0 || rates.downloadThroughput > 0 || rates.uploadThroughput > 0)
      fail('RVST can go offline, and does not slow the network down');
    endOnDetach(session);
    setOffline(session, offline);
  },
};
