// The Page domain: loading, navigation, and the scripts that run before the app's.
import { debugHooks } from '../../base/debug-hooks.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import type { Event } from '../../base/events/event.ts';
import { now } from '../../base/loop/clock.ts';
import { reportError } from '../../base/loop/errors.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { loading } from '../../base/loop/work.ts';
import { document } from '../../dom/document.ts';
import { mirroredCount } from '../../dom/mirror.ts';
import { settings } from '../../host/host.ts';
import { Windows } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { navigationPart, sessionPart } from '../../html/lazy-parts.ts';
import { requestClose } from '../../html/window/unload.ts';
import { parseUrl } from '../../web/address.ts';
import { runScript } from './evaluation.ts';
import { announceContexts, describeFrame, frameId, hasBegun, loaderId } from './frame.ts';
import { nextLoaderId, worldNamed } from './frame.ts';
import { contentOf, readOwnFile } from './network.ts';
import { installPageContent } from './page-content.ts';
import { BLANK, reportDocument, whyNotShown } from './page-request.ts';
import { broadcast, disable, type Domain, enable, expectTypes, fail } from './session.ts';
import { perSession, type Session, sessionsWith, timestamp } from './session.ts';

/** How long nothing must have been loading for the network to count as idle. */
const IDLE_MS = 500;
const IDLE_CHECK_MS = 100;

/** The steps of loading that the page has passed, with their times. */
const milestones = new Map([['init', timestamp()]]);
const scriptsOf = perSession(() => new Map<string, string>());

function announce(session: Session, name: string): void {
  const event = { frameId, loaderId: loaderId(), name, timestamp: milestones.get(name)! };
  session.emit('Page.lifecycleEvent', event);
}

function reach(name: string): void {
  milestones.set(name, timestamp());
  for (const session of sessionsWith('lifecycle')) announce(session, name);
}

let isAwaitingIdle = false;

/** Looks only while a client cares, since an idle page is otherwise never woken. */
function awaitIdleNetwork(): void {
  if (isAwaitingIdle || !milestones.has('load') || milestones.has('networkIdle')) return;
  let busyAt = now();
  const check = () => {
    if (!milestones.has('load')) return void (isAwaitingIdle = false);
    if (!loading.isIdle) busyAt = now();
    const isIdle = now() - busyAt >= IDLE_MS;
    if (isIdle) ['networkAlmostIdle', 'networkIdle'].forEach(reach);
    isAwaitingIdle = !isIdle && sessionsWith('lifecycle').length > 0;
    if (isAwaitingIdle) queueTask(check, IDLE_CHECK_MS);
  };
  check();
}

function runEarlyScript(source: string): void {
  try {
    if (source) runScript(source);
  } catch (error) {
    reportError(error);
  }
}

/** Tells a client that was attached to the window's last page that this one has replaced it. */
export function commitPage(session: Session): void {
  const has = (domain: string) => session.enabled.has(domain);
  if (has('Page')) session.emit('Page.frameStartedLoading', { frameId });
  const finish = has('Network') ? reportDocument(session) : undefined;
  if (has('lifecycle')) announce(session, 'init');
  if (has('Runtime')) session.emit('Runtime.executionContextsCleared');
  if (has('Page'))
    session.emit('Page.frameNavigated', { frame: describeFrame(), type: 'Navigation' });
  if (has('Runtime')) announceContexts(session);
  if (has('DOM')) session.emit('DOM.documentUpdated');
  finish?.();
  scriptsOf(session).forEach(runEarlyScript);
}

/** Reports one of the page's events once the app's own listeners have run. */
function after(type: string, report: () => void): void {
  const listener = ({ isTrusted }: Event) => isTrusted && queueTask(report);
  windowTarget.addEventListener(type, listener, true);
}

function followLoading(): void {
  after('DOMContentLoaded', () => {
    broadcast('DOM.documentUpdated');
    broadcast('Page.domContentEventFired', { timestamp: timestamp() });
    reach('DOMContentLoaded');
  });
  after('load', () => {
    broadcast('Page.loadEventFired', { timestamp: timestamp() });
    reach('load');
    broadcast('Page.frameStoppedLoading', { frameId });
    awaitIdleNetwork();
  });
}

export function installPage(onUrlChange: () => void): void {
  followLoading();
  installPageContent(() => {
    milestones.clear();
    reach('init');
    followLoading();
  });
  let last = settings.url;
  debugHooks.urlChanged = () => {
    const url = document.$_url;
    const navigationType = url !== last && isFragmentOf(url, last) ? 'fragment' : 'historyApi';
    last = url;
    broadcast('Page.navigatedWithinDocument', { frameId, url, navigationType });
    onUrlChange();
  };
  debugHooks.navigationRequested = (url) => {
    if (isClientNavigating) return;
    const event = { frameId, url, reason: 'scriptInitiated', disposition: 'currentTab' } as const;
    broadcast('Page.frameRequestedNavigation', event);
  };
}

const isFragmentOf = (url: string, base: string) =>
  url.includes('#') && url.split('#')[0] === base.split('#')[0];

let isClientNavigating = false;

function asClient(navigate: () => void): void {
  isClientNavigating = true;
  try {
    navigate();
  } finally {
    isClientNavigating = false;
  }
}

export const PAGE: Domain = {
  'Page.enable': (_, session) => void enable(session, 'Page'),
  'Page.disable': disable('Page'),
  'Page.setLifecycleEventsEnabled'({ enabled }, session) {
    if (!enabled) return void session.enabled.delete('lifecycle');
    enable(session, 'lifecycle');
    for (const name of milestones.keys()) announce(session, name);
    awaitIdleNetwork();
  },
  'Page.getFrameTree': () => ({ frameTree: { frame: describeFrame() } }),
  'Page.getResourceTree': () => ({ frameTree: { frame: describeFrame(), resources: [] } }),
  'Page.getResourceContent'({ url }) {
    const { type, bytes } = readOwnFile(url);
    const { body, base64Encoded } = contentOf(type, bytes);
    return { content: body, base64Encoded };
  },
  'Page.createIsolatedWorld': ({ worldName = '' }, session) => ({
    executionContextId: worldNamed(session, worldName),
  }),
  'Page.addScriptToEvaluateOnNewDocument'({ source, worldName, runImmediately }, session, id) {
    expectTypes('string', { source });
    scriptsOf(session).set(`${id}`, source);
    // A page that has yet to load is a new document too.
    const isNew = session.isRestoring || !hasBegun;
    if (worldName && (isNew || runImmediately)) worldNamed(session, worldName);
    if (!session.isRestoring && (isNew || runImmediately)) runEarlyScript(source);
    return { identifier: `${id}` };
  },
  'Page.removeScriptToEvaluateOnNewDocument'({ identifier }, session) {
    if (!scriptsOf(session).delete(identifier)) fail('Script not found');
  },
  'Page.navigate'({ url }) {
    const href = parseUrl(url)?.href ?? fail('Cannot navigate to invalid URL');
    const staysInPage = isFragmentOf(href, document.$_url);
    const errorText = staysInPage || href === document.$_url ? undefined : whyNotShown(href);
    if (errorText) return { frameId, errorText };
    const { loadAddress, location } = navigationPart();
    const go = () => (href === BLANK ? loadAddress(href, false) : location.assign(href));
    // After the reply, since a client may only then begin to listen.
    queueTask(() => asClient(go));
    return { frameId, loaderId: staysInPage ? undefined : nextLoaderId() };
  },
  // RVST enforces no policy, so there is none in a client's way.
  'Page.setBypassCSP'() {},
  'Page.reload': () => asClient(() => navigationPart().reload()),
  'Page.getNavigationHistory'() {
    const { entries, index } = sessionPart().session;
    const describe = ({ url }: { url: string }, id: number) =>
      ({ id, url, userTypedURL: url, title: '', transitionType: 'link' }) as const;
    return { currentIndex: index, entries: entries.map(describe) };
  },
  'Page.navigateToHistoryEntry'({ entryId }) {
    const { entries, index } = sessionPart().session;
    if (!entries[entryId]) fail('No entry with passed id');
    navigationPart().history.go(entryId - index);
  },
  'Page.bringToFront': () => void call(Windows.focus, settings.window!.id),
  'Page.close': () => void queueTask(() => requestClose()),
  'Performance.enable': (_, session) => void enable(session, 'Performance'),
  'Performance.disable': disable('Performance'),
  'Performance.getMetrics'(_, session) {
    const figures = { Timestamp: timestamp(), Documents: 1, Frames: 1, Nodes: mirroredCount() };
    const metrics = Object.entries(figures).map(([name, value]) => ({ name, value }));
    return { metrics: session.enabled.has('Performance') ? metrics : [] };
  },
};
