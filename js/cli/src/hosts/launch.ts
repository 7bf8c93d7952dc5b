// Starts an app on the chosen script engine, and its windows on a thread that suits the platform.
import vm from 'node:vm';
import { addon, reserveResizeSignal, withAddon } from '../addon.ts';
import { builtApp } from '../built-app.ts';
import type { Config } from '../flags.ts';
import { bridgeFolder } from '../installation.ts';
import { exitThroughRuntime } from './exit.ts';
import { runInThisThread } from './run-in-thread.ts';
import { FIRST_REALM, startThread } from './threads.ts';

/** Returns once the app is running; the app's end is the process's. */
export async function launch([path = builtApp(), sheet]: string[], config: Config): Promise<void> {
  if (config.terminal) reserveResizeSignal();
  const app = withAddon((native) =>
    native.start(path, sheet, JSON.stringify(config), bridgeFolder),
  );
  exitThroughRuntime();

  // macOS gives windows to the main thread alone. The variable lets other systems test that path.
  const mainThreadOnly = process.platform === 'darwin' || process.env.RVST_WINDOW_THREAD === 'main';
  const windowsTakeThisThread = mainThreadOnly && !config.headless && !config.terminal;
  const lacksModuleFlag = config.engine === 'node' && !('SourceTextModule' in vm);
  const assignment = { app, realm: FIRST_REALM, script: 'worker.cjs', data: config };
  if (!windowsTakeThisThread) addon().serveWindows(app, false);
  if (!windowsTakeThisThread && !lacksModuleFlag) return runInThisThread(assignment);

  const worker = startThread(assignment.script, assignment);
  await new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
  if (windowsTakeThisThread) addon().serveWindows(app, true);
}
