// The host on V8. The app shares Node's global object, and can import Node's modules.
import vm from 'node:vm';
import { Terminal } from '../../../bridge/src/host/protocol/index.ts';
import { mendHourCycle } from './built-ins/hour-cycle.ts';
import { addBuiltIns } from './built-ins/index.ts';
import { LIBRARY, type Library } from './built-ins/library.ts';
import { addLocaleMembers } from './built-ins/locale.ts';
import { callsOf } from './calls.ts';
import { loadChunk } from './code-cache.ts';
import { hideNodeGlobals } from './node-globals.ts';
import { importThroughNode } from './node-import.ts';
import { ModuleLoader } from './node-modules.ts';
import type { Bridge, BridgeChunk, Embedding, Host, Settings } from './protocol.ts';
import type { Loop } from './run-in-thread.ts';
import { rememberGlobals } from './globals.ts';
import { FIRST_REALM } from './threads.ts';

/** The only way to run microtasks on demand; Node keeps it for addons that need to. */
const { _tickCallback: runMicrotasks } = process as unknown as { _tickCallback(): void };

const ignore = () => {};

/** Node 20 has no `ArrayBuffer.prototype.transfer`, but a message detaches what it carries. */
function transferBuffer(buffer: ArrayBuffer): ArrayBuffer {
  const { MessageChannel, receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(buffer, [buffer]);
  const moved = receiveMessageOnPort(port2)!.message as ArrayBuffer;
  port1.close();
  return moved;
}

const inspect: Host['inspect'] = (onEvent) => {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  return session.on('inspectorNotification', ({ method, params }) => onEvent(method, params));
};

/** Starts the bridge. */
export function startNodeHost(
  { session, now, wakeAfter, onRetire, leave }: Loop,
  embedding?: Embedding,
): Bridge {
  const settings = JSON.parse(session.settings()) as Settings;
  const modules = new ModuleLoader(session);
  let draining = false;
  const host: Host = {
    apply: (words, length, text) => session.apply(words, length, text),
    ...callsOf(session),
    now,
    wakeAfter,
    drainMicrotasks() {
      if (draining) return;
      draining = true;
      try {
        runMicrotasks();
      } finally {
        draining = false;
      }
    },
    importModule: async (url) =>
      (await modules.import(url, url)).namespace as Record<string, unknown>,
    transferBuffer,
    importThroughNode,
    leave,
    inspect: settings.isDebuggable ? inspect : undefined,
    evaluate: (source, filename) =>
      vm.runInThisContext(source, {
        filename,
        importModuleDynamically: (specifier) => modules.import(specifier, filename),
      }),
    loadChunk,
  };
  if (settings.realm === FIRST_REALM && !embedding) onRetire(rememberGlobals());
  addBuiltIns(() => loadChunk(LIBRARY) as Library);
  addLocaleMembers();
  mendHourCycle();
  // A test runner, or a program under plain Node, goes on being Node's.
  if (!embedding) hideNodeGlobals();
  const { start } = loadChunk(settings.worker ? 'worker' : 'bridge') as BridgeChunk;
  const bridge = start(host, settings, embedding);
  // Before Node prints what ended the process, which the alternate screen would take with it.
  const finishTerminal = () =>
    session.hasEnded() || host.callWithNumbers(Terminal.finish, NaN, NaN, NaN, NaN);
  if (settings.terminal) process.on('exit', finishTerminal);
  if (embedding) return bridge;
  process.on('unhandledRejection', bridge.rejected).on('uncaughtException', bridge.threw);
  process.on('rejectionHandled', ignore);
  onRetire(() => {
    process.off('unhandledRejection', bridge.rejected).off('uncaughtException', bridge.threw);
    process.off('exit', finishTerminal).on('uncaughtException', ignore);
  });
  return bridge;
}
