// Hands clients the console's messages, uncaught errors and the engine's warnings.
import type { Protocol } from 'devtools-protocol';
import { debugHooks } from '../../base/debug-hooks.ts';
import { readGlobal } from '../../base/globals.ts';
import { onUncaught } from '../../base/loop/errors.ts';
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { onMessage } from '../../host/services.ts';
import { detailsOf, stackOf } from './exceptions.ts';
import { MAIN_CONTEXT } from './frame.ts';
import { isObject, releaseGroup, tablePreviewOf, wrap } from './objects.ts';
import { broadcast, disable, type Domain, enable, type Session } from './session.ts';
import { sessions, sessionsWith, wallTime } from './session.ts';

type Type = Protocol.Runtime.ConsoleAPICalledEvent['type'];
type Report = (session: Session) => void;

/** How many messages wait for a client that attaches later, as in Chromium. */
const KEPT = 1000;
const GROUP = 'console';

/** The methods whose arguments are the message. */
const TYPES: Record<string, Type> = {
  log: 'log',
  info: 'info',
  debug: 'debug',
  warn: 'warning',
  error: 'error',
  dir: 'dir',
  dirxml: 'dirxml',
  table: 'table',
  trace: 'trace',
  group: 'startGroup',
  groupCollapsed: 'startGroupCollapsed',
  groupEnd: 'endGroup',
  clear: 'clear',
};
/** Those that make up a message of their own. */
const COMPOSED: Record<string, Type> = { count: 'count', timeLog: 'log', timeEnd: 'timeEnd' };

const history: Report[] = [];
const warnings = new Map<string, Protocol.Log.LogEntry>();

function publish(report: Report): void {
  if (history.push(report) > KEPT) history.shift();
  for (const session of sessionsWith('Runtime')) report(session);
}

export function replayConsole(session: Session): void {
  for (const report of history) report(session);
}

function discard(): void {
  history.length = 0;
  for (const session of sessions.values()) releaseGroup(session, GROUP);
}

function publishCall(type: Type, values: unknown[]): void {
  const [timestamp, origin] = [wallTime(), new Error()];
  if (type === 'clear') discard();
  publish((session) => {
    const options = { objectGroup: GROUP, generatePreview: true };
    const args = values.map((value) => wrap(session, value, options));
    if (type === 'table' && isObject(values[0])) args[0]!.preview = tablePreviewOf(values[0]);
    const stackTrace = stackOf(origin);
    const event = { type, args, timestamp, stackTrace, executionContextId: MAIN_CONTEXT };
    session.emit('Runtime.consoleAPICalled', event);
  });
}

function listenToConsole(): void {
  const console = readGlobal<Record<string, (...values: unknown[]) => void>>('console');
  let printed: unknown[] | undefined;
  debugHooks.print = (values) => (printed = values);
  for (const [name, method] of Object.entries(console)) {
    console[name] = (...values) => {
      printed = undefined;
      method(...values);
      const composed = printed as unknown[] | undefined;
      printed = undefined;
      const rest = name === 'assert' ? values.slice(1) : values;
      const given = rest.length > 0 ? rest : [`console.${name}`];
      if (name === 'assert' && composed) publishCall('assert', given);
      else if (COMPOSED[name] && composed)
        publishCall(COMPOSED[name], composed[0] === '%s' ? composed.slice(1) : composed);
      else if (TYPES[name] && (values.length > 0 || /^(group|trace|clear)/.test(name)))
        publishCall(TYPES[name], given);
    };
  }
}

function warn(text: string): void {
  if (warnings.has(text) || warnings.size === KEPT) return;
  const entry = { source: 'other', level: 'warning', text, timestamp: wallTime() } as const;
  warnings.set(text, entry);
  broadcast('Log.entryAdded', { entry });
}

function reportFailedSheet([id, hasLoaded]: [number, boolean]): void {
  const link = nodeById<Element>(id);
  if (hasLoaded || !link) return;
  const url = resolveUrl(link, link.getAttribute('href') ?? '');
  const stylesheetLoadingIssueDetails = {
    sourceCodeLocation: { url, lineNumber: 0, columnNumber: 0 },
    styleSheetLoadingIssueReason: 'RequestFailed',
    failedRequestInfo: { url, failureMessage: 'net::ERR_FAILED' },
  } as const;
  const details = { stylesheetLoadingIssueDetails };
  broadcast('Audits.issueAdded', { issue: { code: 'StylesheetLoadingIssue', details } });
}

export function installConsole(): void {
  listenToConsole();
  onMessage('workerConsole', ([method, text]) =>
    publishCall(method === 'assert' ? method : (TYPES[method] ?? COMPOSED[method] ?? 'log'), [
      text,
    ]),
  );
  onMessage('warning', warn);
  onMessage('linkSettled', reportFailedSheet);
  onUncaught((error) => {
    const timestamp = wallTime();
    publish((session) => {
      const exceptionDetails = detailsOf(session, error, GROUP);
      session.emit('Runtime.exceptionThrown', { timestamp, exceptionDetails });
    });
  });
}

export const CONSOLE: Domain = {
  'Runtime.discardConsoleEntries': discard,
  'Log.enable'(_, session) {
    if (!enable(session, 'Log')) return;
    for (const entry of warnings.values()) session.emit('Log.entryAdded', { entry });
  },
  'Log.disable': disable('Log'),
  'Log.clear': () => warnings.clear(),
  'Audits.enable': (_, session) => void enable(session, 'Audits'),
  'Audits.disable': disable('Audits'),
};
