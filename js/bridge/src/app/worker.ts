// The entry point of a worker's realm, which has the web's APIs and no document.
import { reportError } from '../base/loop/errors.ts';
import { wake } from '../base/loop/realm.ts';
import { connect, type Host } from '../host/host.ts';
import { installRealm } from './install-realm.ts';
import { awaitFirstTurn } from './lockstep.ts';
import { rejected } from './reporting.ts';
import { installWorkerScope, runWorkerScript } from './worker-scope.ts';
import type { Settings } from '../host/protocol/index.ts';
import { lazily } from '../host/parts.ts';

const livePart = lazily(() => import('./dev/live.ts'));
const consolePart = lazily(() => import('./worker-console.ts'));

/** Makes the global object a worker's, and begins to load its script. */
export function start(host: Host, settings: Settings) {
  connect(host, settings);
  installRealm();
  installWorkerScope();
  if (settings.isDebuggable) consolePart().forwardConsole();
  if (settings.hasDevServer) livePart().goLive();
  void Promise.resolve(awaitFirstTurn()).then(runWorkerScript);
  return { wake, rejected, threw: reportError };
}
