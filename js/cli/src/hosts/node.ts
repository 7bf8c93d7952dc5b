// The host on V8. The app shares Node's global object, and can import Node's modules.
import vm from 'node:vm';
import { callsOf } from './calls.ts';
import { loadChunk } from './code-cache.ts';
import { ModuleLoader } from './node-modules.ts';
import type { Bridge, BridgeChunk, Embedding, Host, Settings } from './protocol.ts';
import type { Loop } from './run-in-thread.ts';

/** The only way to run microtasks on demand; Node keeps it for addons that need to. */
const { _tickCallback: runMicrotasks } = process as unknown as { _tickCallback(): void };

interface Options {
  /** Loads the app's modules some other way than from its files. */
  importModule?: Host['importModule'];
  embedding?: Embedding;
}

/** Starts the bridge. */
export function startNodeHost(
  { session, now, wakeAfter }: Loop,
  { importModule, embedding }: Options = {},
): Bridge {
  const modules = new ModuleLoader(session);
  let draining = false;
  const host: Host = {
    apply: (words, length, text) => session.apply(words, length, text),
    call: (service, request, bytes) => session.call(service, request, bytes),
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
    importModule:
      importModule ??
      (async (url) => (await modules.import(url, url)).namespace as Record<string, unknown>),
    evaluate: (source, filename) =>
      vm.runInThisContext(source, {
        filename,
        importModuleDynamically: (specifier) => modules.import(specifier, filename),
      }),
    loadChunk,
  };
  const { start } = loadChunk('bridge') as BridgeChunk;
  const settings = JSON.parse(session.settings()) as Settings;
  const bridge = start(host, settings, embedding);
  // Before Node prints what ended the process, which the alternate screen would take with it.
  if (settings.terminal) process.on('exit', () => session.call('terminal', '"finish"'));
  if (embedding) return bridge;
  process.on('unhandledRejection', bridge.rejected).on('uncaughtException', bridge.threw);
  process.on('rejectionHandled', () => {});
  return bridge;
}
