// Starts an app on the chosen script engine, and its windows on a thread that suits the platform.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { type Addon, addon, reserveResizeSignal, withAddon } from '../addon.ts';
import { builtApp, folderOf, manifestIn, withManifest } from '../built-app.ts';
import type { Config } from '../flags.ts';
import { bridgeFolder } from '../installation.ts';
import { programAt } from '../program-at.ts';
import { exitThroughRuntime } from './exit.ts';
import { runInThisThread } from './run-in-thread.ts';
import { FIRST_REALM, startSupervisor, startThread } from './threads.ts';

function shipsAddons(folder: string): boolean {
  const packages = path.join(folder, 'node_modules');
  if (!existsSync(packages) || manifestIn(folder).engine !== 'node') return false;
  return readdirSync(packages, { recursive: true }).some((name) => `${name}`.endsWith('.node'));
}

/** Returns once the app is running; the app's end is the process's. */
export async function launch([app = builtApp(), sheet]: string[], config: Config): Promise<void> {
  const program = programAt(app);
  if (program)
    return import('../managed-program.ts').then(({ runProgram }) => runProgram(program, config));
  const folder = folderOf(app);
  const settled = withManifest(config, manifestIn(folder), folder, process.argv.slice(2));
  const port = config.debuggingPort;
  if (port !== undefined) {
    const { startServer } = await import('../cdp/start-server.ts');
    const files = [app, sheet].flatMap((file) => (file ? path.resolve(file) : []));
    const isTerminal = config.terminal ?? manifestIn(folder).terminal;
    await startServer({ port, launch: isTerminal ? undefined : JSON.stringify([files, settled]) });
  }
  return launchBuilt([app, sheet], settled);
}

/** The same, with a config that leaves nothing to the manifest. */
export function launchBuilt([app, sheet]: (string | undefined)[], config: Config): Promise<void> {
  return launchWith(config, shipsAddons(folderOf(app)), (native, settings) =>
    native.start(app, sheet, settings, bridgeFolder),
  );
}

/** An addon lets go of what it holds only when its thread ends, which the main thread cannot. */
export async function launchWith(
  config: Config,
  mayLoadAddons: boolean,
  start: (native: Addon, settings: string) => number,
): Promise<void> {
  if (config.terminal) reserveResizeSignal();
  const app = withAddon((native) => start(native, JSON.stringify(config)));
  exitThroughRuntime();

  // macOS gives windows to the main thread alone. The variable lets other systems test that path.
  const mainThreadOnly = process.platform === 'darwin' || process.env.RVST_WINDOW_THREAD === 'main';
  const windowsTakeThisThread = mainThreadOnly && !config.headless && !config.terminal;
  const lacksModuleFlag = config.engine === 'node' && !('SourceTextModule' in vm);
  // A debugger attaches to the main thread.
  const isSupervised = mayLoadAddons && !process.execArgv.includes('--inspect');
  const assignment = { app, realm: FIRST_REALM, isSupervised, data: config };
  if (!windowsTakeThisThread) addon().serveWindows(app, false);
  if (!windowsTakeThisThread && !lacksModuleFlag && !isSupervised)
    return runInThisThread({ ...assignment, isMain: true });

  if (isSupervised) addon().superviseFirstRealm(app);
  const thread = isSupervised ? startSupervisor(assignment) : startThread('worker.cjs', assignment);
  await new Promise((resolve, reject) => thread.once('online', resolve).once('error', reject));
  if (windowsTakeThisThread) addon().serveWindows(app, true);
}
