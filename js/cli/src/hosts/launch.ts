// Starts an app on the chosen script engine, and its window on a thread that suits the platform.
import path from 'node:path';
import vm from 'node:vm';
import { addon, reserveResizeSignal, withAddon } from '../addon.ts';
import type { Config } from '../flags.ts';
import { bridgeFolder } from '../installation.ts';
import { exitThroughRuntime } from './exit.ts';
import { runInThisThread } from './run-in-thread.ts';

/** Returns once the app is running; the app's end is the process's. */
export async function launch([app, sheet]: string[], config: Config): Promise<void> {
  if (config.terminal) reserveResizeSignal();
  withAddon((native) => native.prepare(app, sheet, JSON.stringify(config)));
  if (config.engine === 'quickjs') addon().runQuickjs(bridgeFolder);
  exitThroughRuntime();

  // macOS gives windows to the main thread alone. The variable lets other systems test that path.
  const mainThreadOnly = process.platform === 'darwin' || process.env.RVST_WINDOW_THREAD === 'main';
  const windowTakesThisThread = mainThreadOnly && !config.headless && !config.terminal;
  const lacksModuleFlag = config.engine === 'node' && !('SourceTextModule' in vm);
  if (!windowTakesThisThread) addon().openWindow(false);
  if (!windowTakesThisThread && !lacksModuleFlag) return runInThisThread(config);

  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(path.join(__dirname, 'worker.cjs'), {
    workerData: config,
    execArgv: ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'],
    resourceLimits: { stackSizeMb: 64 },
  });
  await new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
  if (windowTakesThisThread) addon().openWindow(true);
}
