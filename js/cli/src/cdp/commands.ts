// The commands of the Target, Browser and Storage domains, which the server answers for every session.
import type { Protocol } from 'devtools-protocol';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import { ProtocolError } from '../../../bridge/src/host/debugging-protocol.ts';
import type { Context } from './context.ts';
import { infoOf, passes, type Session, type Subject } from './session.ts';
import type { Target } from './target.ts';
import { isShown } from './targets.ts';

type Mapping = ProtocolMapping.Commands;
type First<List extends unknown[]> = List extends [] ? object : NonNullable<List[0]>;
type Commands = {
  [Method in keyof Mapping]?: (
    params: First<Mapping[Method]['paramsType']>,
    session: Session,
  ) => Mapping[Method]['returnType'] | Promise<Mapping[Method]['returnType'] | object>;
};

const OPENING_TIMEOUT_MS = 30_000;
/** An app is never asked for these. */
const ALWAYS_GRANTED = /^(clipboard|notifications$|durableStorage$)/;

function fail(message: string): never {
  throw new ProtocolError(message);
}

/** With no id it is the session's own. */
function subjectWithId(session: Session, id?: string): Subject {
  if (id === undefined) return session.subject;
  const found = session.subjects.find((subject) => infoOf(subject).targetId === id);
  return found ?? fail('No target with given id found');
}

const targetWithId = (session: Session, id?: string): Target =>
  subjectWithId(session, id).target ?? fail('The target is not a window');

const windowWithId = ({ client }: Session, id: number): Target =>
  client.targets.all.find(({ windowId }) => windowId === id) ?? fail('Browser window not found');

type InContext = { browserContextId?: string };

/** With no id it is that of the session's page, or else the default one. */
function contextOf({ client, subject }: Session, { browserContextId: id }: InContext): Context {
  const { own, started } = client.targets;
  if (id === undefined) return subject.target?.context ?? own;
  return id === own.id ? own : (started.get(id) ?? fail('Failed to find browser context'));
}

const anyWindow = ({ windows }: Context): Target =>
  windows.values().next().value ?? fail('The app has no window');

/** For what a context's windows share. */
const inContext =
  <Result>(method: string) =>
  (params: InContext, session: Session) =>
    session.ask(anyWindow(contextOf(session, params)), method, params) as Promise<Result>;

function checkFlat(flatten?: boolean): void {
  if (!flatten) fail("RVST has only flat sessions: pass 'flatten: true'");
}

async function createTarget(params: Protocol.Target.CreateTargetRequest, session: Session) {
  const [context, url] = [contextOf(session, params), params.url || 'about:blank'];
  const opened = await session.ask(anyWindow(context), 'Target.createTarget', { ...params, url });
  const window = Number((opened as Protocol.Target.CreateTargetResponse).targetId);
  const signal = AbortSignal.timeout(OPENING_TIMEOUT_MS);
  return { targetId: (await session.client.targets.awaitWindow(context, window, signal)).id };
}

async function createContext(
  params: Protocol.Target.CreateBrowserContextRequest,
  session: Session,
) {
  if (params.proxyServer) fail('RVST cannot give a context a proxy of its own');
  const context = await session.client.targets.startContext();
  if (params.disposeOnDetach) session.onDetach(() => void context.dispose());
  return { browserContextId: context.id };
}

function disposeContext({ browserContextId: id = '' }: InContext, session: Session) {
  const context = session.client.targets.started.get(id) ?? fail('Failed to find browser context');
  // A page that waits for a client to answer its dialog would not hear that the app ends.
  for (const target of context.windows.values())
    if (isShown(target)) session.ask(target, 'Target.closeTarget').catch(() => {});
  return context.dispose();
}

export const COMMANDS: Commands = {
  'Browser.getVersion': (_, { client }) => client.targets.version,
  'Browser.close': (_, session) =>
    session.ask(anyWindow(session.client.targets.own), 'Browser.close'),
  'Browser.setDownloadBehavior': (params, session) =>
    session.askEveryPage(contextOf(session, params), 'Browser.setDownloadBehavior', params),
  'Browser.grantPermissions'({ permissions }) {
    const other = permissions.find((name) => !ALWAYS_GRANTED.test(name));
    if (other) fail(`RVST has nothing that the permission '${other}' would allow`);
  },
  'Browser.resetPermissions'() {},
  'Storage.getCookies': inContext('Storage.getCookies'),
  'Storage.setCookies': inContext('Storage.setCookies'),
  'Storage.clearCookies': inContext('Storage.clearCookies'),
  async 'Browser.getWindowForTarget'({ targetId }, session) {
    const target = targetWithId(session, targetId);
    return { windowId: target.windowId, ...(await session.ask(target, 'Browser.getWindowBounds')) };
  },
  'Browser.getWindowBounds': ({ windowId }, session) =>
    session.ask(windowWithId(session, windowId), 'Browser.getWindowBounds'),
  'Browser.setWindowBounds': (params, session) =>
    session.ask(windowWithId(session, params.windowId), 'Browser.setWindowBounds', params),
  'Runtime.runIfWaitingForDebugger': (_, session) => session.subject.target?.release(session),
  'Target.getBrowserContexts': (_, { client: { targets } }) => ({
    browserContextIds: [...targets.started.keys()],
    defaultBrowserContextId: targets.own.id,
  }),
  'Target.createBrowserContext': createContext,
  'Target.disposeBrowserContext': disposeContext,
  'Target.getTargetInfo': ({ targetId }, session) => ({
    targetInfo: infoOf(subjectWithId(session, targetId)),
  }),
  'Target.getTargets': ({ filter }, session) => ({
    targetInfos: session.subjects.filter((subject) => passes(subject, filter)).map(infoOf),
  }),
  'Target.setDiscoverTargets': ({ discover, filter }, session) =>
    session.discover(discover ? { filter } : undefined),
  'Target.setAutoAttach'(params, session) {
    if (params.autoAttach) checkFlat(params.flatten);
    session.setAutoAttach(params);
  },
  'Target.attachToTarget'({ targetId, flatten }, session) {
    checkFlat(flatten);
    return { sessionId: session.attach(subjectWithId(session, targetId)).id };
  },
  'Target.attachToBrowserTarget': (_, session) => ({
    sessionId: session.attach({ type: 'browser' }).id,
  }),
  'Target.detachFromTarget': ({ sessionId }, { client }) =>
    ((sessionId && client.sessions.get(sessionId)) || fail('No session with given id')).detach(),
  'Target.createTarget': createTarget,
  'Target.activateTarget': ({ targetId }, session) =>
    session.ask(targetWithId(session, targetId), 'Page.bringToFront'),
  'Target.closeTarget': ({ targetId }, session) =>
    session.ask(targetWithId(session, targetId), 'Target.closeTarget'),
};
