// The page as the protocol names it: one frame, one loader, and its execution contexts.
import type { Protocol } from 'devtools-protocol';
import { document } from '../../dom/document.ts';
import { settings } from '../../host/host.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { fail, perSession, type Session } from './session.ts';

/** As in Chromium, the id of the main frame is that of its target. */
export let frameId = '';
let load = 0;

export function nameFrame(targetId: string, loadCount: number): void {
  [frameId, load] = [targetId, loadCount];
}

/** Whether the server has let the page load. */
export let hasBegun = false;

export function begin(): void {
  hasBegun = true;
}

export const loaderId = () => `${frameId}.${load}`;
export const nextLoaderId = () => `${frameId}.${load + 1}`;

/** No id of this page's is one that a client may still hold from another. */
export const FIRST_ID = settings.realm * 10_000_000;
export const MAIN_CONTEXT = FIRST_ID;

export function describeFrame(): Protocol.Page.Frame {
  const [url = '', ...fragment] = document.$_url.split('#');
  return {
    id: frameId,
    loaderId: loaderId(),
    name: settings.window!.name,
    url,
    urlFragment: fragment.length > 0 ? `#${fragment.join('#')}` : undefined,
    domainAndRegistry: '',
    securityOrigin: APP_ORIGIN,
    mimeType: 'text/html',
    secureContextType: 'SecureLocalhost',
    crossOriginIsolatedContextType: 'NotIsolated',
    gatedAPIFeatures: [],
  };
}

let lastContext = MAIN_CONTEXT;

/** A client's isolated worlds, by name. A realm has one global object, which they all share. */
export const worldsOf = perSession(() => new Map<string, number>());

export function announceContext(session: Session, id: number, name = ''): void {
  const isDefault = id === MAIN_CONTEXT;
  const auxData = { isDefault, type: isDefault ? 'default' : 'isolated', frameId };
  const context = { id, origin: APP_ORIGIN, name, uniqueId: `${frameId}.${id}`, auxData };
  session.emit('Runtime.executionContextCreated', { context });
}

export function announceContexts(session: Session): void {
  announceContext(session, MAIN_CONTEXT);
  for (const [name, id] of worldsOf(session)) announceContext(session, id, name);
}

export function worldNamed(session: Session, name: string): number {
  const worlds = worldsOf(session);
  if (!worlds.has(name)) {
    worlds.set(name, ++lastContext);
    if (session.enabled.has('Runtime')) announceContext(session, lastContext, name);
  }
  return worlds.get(name)!;
}

/** Fails for a context of an earlier page. */
export function checkContext(id = MAIN_CONTEXT, uniqueId?: string): void {
  const wanted = uniqueId === undefined ? id : Number(uniqueId.split('.')[1]);
  if (!(wanted >= MAIN_CONTEXT && wanted <= lastContext))
    fail('Cannot find context with specified id');
}
