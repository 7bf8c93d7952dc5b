// The commands of the Target and Browser domains, which the server answers for every session.
import { on } from 'node:events';
import type { Protocol } from 'devtools-protocol';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import { ProtocolError } from '../../../bridge/src/host/debugging-protocol.ts';
import { CONTEXT_ID, infoOf, passes, type Session, type Subject } from './session.ts';
import type { Target } from './target.ts';

type Mapping = ProtocolMapping.Commands;
type First<List extends unknown[]> = List extends [] ? object : NonNullable<List[0]>;
type Commands = {
  [Method in keyof Mapping]?: (
    params: First<Mapping[Method]['paramsType']>,
    session: Session,
  ) => Mapping[Method]['returnType'] | Promise<Mapping[Method]['returnType'] | object>;
};

const OPENING_TIMEOUT_MS = 30_000;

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
  client.targets.ofWindow(id) ?? fail('Browser window not found');

const anyWindow = ({ client }: Session): Target =>
  client.targets.all[0] ?? fail('The app has no window');

function checkFlat(flatten?: boolean): void {
  if (!flatten) fail("RVST has only flat sessions: pass 'flatten: true'");
}

async function createTarget(params: Protocol.Target.CreateTargetRequest, session: Session) {
  const { targets } = session.client;
  if ((params.browserContextId ?? CONTEXT_ID) !== CONTEXT_ID)
    fail('Failed to find browser context');
  const url = !params.url || params.url === 'about:blank' ? targets.home : params.url;
  const opened = await session.ask(anyWindow(session), 'Target.createTarget', { ...params, url });
  const window = Number((opened as Protocol.Target.CreateTargetResponse).targetId);
  if (!targets.ofWindow(window)) {
    const created = on(targets, 'created', { signal: AbortSignal.timeout(OPENING_TIMEOUT_MS) });
    for await (const [target] of created) if ((target as Target).window === window) break;
  }
  return { targetId: windowWithId(session, window).id };
}

export const COMMANDS: Commands = {
  'Browser.getVersion': (_, { client }) => client.targets.version,
  'Browser.close': (_, session) => session.ask(anyWindow(session), 'Browser.close'),
  'Browser.setDownloadBehavior': (params, session) =>
    session.askEveryPage('Browser.setDownloadBehavior', params),
  async 'Browser.getWindowForTarget'({ targetId }, session) {
    const target = targetWithId(session, targetId);
    return { windowId: target.window, ...(await session.ask(target, 'Browser.getWindowBounds')) };
  },
  'Browser.getWindowBounds': ({ windowId }, session) =>
    session.ask(windowWithId(session, windowId), 'Browser.getWindowBounds'),
  'Browser.setWindowBounds': (params, session) =>
    session.ask(windowWithId(session, params.windowId), 'Browser.setWindowBounds', params),
  'Runtime.runIfWaitingForDebugger': (_, session) => session.subject.target?.release(session),
  'Target.getBrowserContexts': () => ({
    browserContextIds: [],
    defaultBrowserContextId: CONTEXT_ID,
  }),
  'Target.createBrowserContext': () =>
    fail(
      "An app's windows share its data, so there is only the default context. Start the app again for a fresh one.",
    ),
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
