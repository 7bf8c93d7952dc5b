// The page's end of the Chrome DevTools Protocol. Packages leave this part out.
// https://chromedevtools.github.io/devtools-protocol/
import { debugHooks } from '../../base/debug-hooks.ts';
import { readGlobal } from '../../base/globals.ts';
import { runCallback } from '../../base/loop/errors.ts';
import { onFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { document } from '../../dom/document.ts';
import { childNamed, childText } from '../../dom/tree.ts';
import {
  type Attachment,
  type Command,
  failureOf,
  PAGE_GONE,
  SERVER_ERROR,
  type ToAgent,
  unknownMethod,
} from '../../host/debugging-protocol.ts';
import { settings } from '../../host/host.ts';
import { type RawInput, Runtime, Windows } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { ACCESSIBILITY } from './accessibility.ts';
import { BROWSER, installDownloads } from './browser.ts';
import { CONSOLE, installConsole } from './console.ts';
import { COOKIES } from './cookies.ts';
import { CSS } from './css.ts';
import { DIALOGS, installDialogs } from './dialogs.ts';
import { DOM } from './dom.ts';
import { DOM_EDITS } from './dom-edits.ts';
import { reportTreeChanges } from './dom-tree.ts';
import { EMULATION, endEmulation, hidesFocusChange, installEmulation } from './emulation.ts';
import { FETCH } from './fetch.ts';
import { begin, hasBegun, nameFrame } from './frame.ts';
import { GEOMETRY } from './geometry.ts';
import { IDENTITY } from './identity.ts';
import { collect, handleNext, serveUntil, setHandler } from './inbox.ts';
import { INPUT } from './input.ts';
import { installLoads } from './loads.ts';
import { installNetwork, NETWORK } from './network.ts';
import { OVERLAY, pick } from './overlay.ts';
import { commitPage, installPage, PAGE } from './page.ts';
import { RUNTIME } from './runtime.ts';
import { SCREENSHOTS } from './screenshots.ts';
import { type Domain, Session, sessions, tell } from './session.ts';
import { installSockets } from './sockets.ts';
import { TRACING } from './tracing.ts';
import { forwardToV8, isForV8, showWhilePaused } from './v8.ts';

type Handler = (params: object, session: Session, id: number) => object | void | Promise<unknown>;

const DOMAINS: Domain[] = [
  ...[ACCESSIBILITY, BROWSER, CONSOLE, COOKIES, CSS, DIALOGS, DOM, DOM_EDITS, EMULATION, FETCH],
  ...[GEOMETRY, IDENTITY, INPUT, NETWORK, OVERLAY, PAGE, RUNTIME, SCREENSHOTS, TRACING],
];
// A client may send anything, and what a handler then throws is its answer.
const handlers = new Map(DOMAINS.flatMap(Object.entries) as [string, Handler][]);

/** The commands that have begun and have no answer yet. */
const underWay = new Set<number>();
let hasLeft = false;

function execute(session: Session, { id, method, params }: Command): unknown {
  const handler = handlers.get(method);
  if (handler) return handler(params, session, id);
  if (isForV8(method)) return forwardToV8(session, method, params);
  throw unknownMethod(method);
}

/** Answers at once where it can, since no microtask runs at a breakpoint. */
function answer(session: Session, command: Command): void {
  const { id } = command;
  const succeed = (result: unknown) => {
    reportTreeChanges();
    if (underWay.delete(id)) tell({ type: 'reply', id, result: (result as object) ?? {} });
  };
  const refuse = (error: unknown) => {
    if (underWay.delete(id)) tell({ type: 'reply', id, error: failureOf(error) });
  };
  underWay.add(id);
  try {
    const result = execute(session, command);
    if (result instanceof Promise) result.then(succeed, refuse);
    else succeed(result);
    showWhilePaused();
  } catch (error) {
    refuse(error);
  }
}

function attach({ session: id, isFrontEnd, setUp }: Attachment): void {
  const session = new Session(id, isFrontEnd);
  sessions.set(id, session);
  if (!setUp) return;
  session.isRestoring = true;
  for (const command of setUp) {
    try {
      execute(session, command);
    } catch {
      // It named something of the last page's, such as a breakpoint in one of its scripts.
    }
  }
  session.isRestoring = false;
  commitPage(session);
}

function handle(message: ToAgent): void {
  if (hasLeft) return;
  switch (message.type) {
    case 'welcome':
      return nameFrame(message.targetId, message.load);
    case 'attach':
      return attach(message);
    case 'detach':
      return sessions.get(message.session)?.detach();
    case 'command': {
      const session = sessions.get(message.session);
      return session && answer(session, message);
    }
    case 'run':
      return begin();
    case 'log':
      return void call(Runtime.log, message.text);
  }
}

/** Each command is a task of its own. One of them may have left others waiting, behind a dialog. */
function serve(): void {
  collect(false);
  for (let hasMore = true; hasMore;) runCallback(() => (hasMore = handleNext()));
}

function leave(isClosing: boolean): void {
  const error = { code: SERVER_ERROR, message: PAGE_GONE };
  for (const id of underWay) tell({ type: 'reply', id, error });
  underWay.clear();
  endEmulation();
  hasLeft = true;
  tell({ type: 'left', isClosing: isClosing || call(Windows.isClosed, settings.window!.id) });
  for (const session of sessions.values()) session.detach();
}

let told = '';

function tellChanges(): void {
  const element = document.head && childNamed(document.head, 'title');
  const [url, title] = [document.$_url, element ? childText(element).trim() : ''];
  if (told !== (told = `${url} ${title}`)) tell({ type: 'changed', url, title });
}

function takesInput(raw: RawInput): boolean {
  const asksForTools = raw.type === 'keyDown' && raw.key === 'F12' && !raw.repeat;
  if (asksForTools && settings.hasDevServer && !settings.terminal) tell({ type: 'inspect' });
  return pick(raw) || hidesFocusChange(raw);
}

/** Returns once the server lets the page load, which a client may hold up to prepare it. */
export function startAgent(): void {
  installConsole();
  installDialogs();
  installDownloads();
  installEmulation();
  installLoads();
  installNetwork();
  installSockets();
  installPage(tellChanges);
  onFrame('present', tellChanges);
  Object.assign(debugHooks, {
    input: takesInput,
    leaving: leave,
    hasClient: () => sessions.size > 0,
  });
  setHandler(handle);
  onMessage('debugging', () => queueTask(serve));
  const { id: window, openedBy: opener } = settings.window!;
  const { userAgent } = readGlobal<{ userAgent: string }>('navigator');
  tell({ type: 'hello', window, opener, url: settings.url, userAgent });
  serveUntil(() => hasBegun);
}
