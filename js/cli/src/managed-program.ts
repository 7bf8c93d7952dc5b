// Runs a Tauri app's own program, which has RVST inside it, as the command would a built app.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';
import { Failure, messageOf, UsageError } from './errors.ts';
import type { Config } from './flags.ts';

/** See `tauri/src/harness.rs`. */
const HARNESS_MARK = 'rvst-managed-harness<1>';

/** Tauri and its plugins find their folders by these. Windows has no such variables. */
function foldersIn(data: string): Record<string, string> {
  if (process.platform === 'darwin') return { HOME: data };
  return {
    XDG_DATA_HOME: data,
    XDG_CONFIG_HOME: path.join(data, 'config'),
    XDG_CACHE_HOME: path.join(data, 'cache'),
  };
}

/** The program's end is the process's. */
export async function runProgram(file: string, config: Config): Promise<void> {
  if (!readFileSync(file).includes(HARNESS_MARK)) {
    throw new Failure(
      `${file} is not a program that RVST can drive. A Tauri app on tauri-runtime-rvst must be ` +
        'a debug build, or have the feature "harness".',
    );
  }
  const { args = [], engine = 'quickjs', runtime, terminal, ...settings } = config;
  if (engine !== 'quickjs' || runtime || terminal)
    throw new UsageError('a Tauri app runs on QuickJS, with no --runtime or --terminal');
  if (config.debuggingPort !== undefined)
    throw new UsageError('a Tauri app cannot have a --remote-debugging-port');
  const isTested = config.headless || config.control;
  const temporary = isTested && !config.dataDir && mkdtempSync(path.join(tmpdir(), 'rvst-data-'));
  const data = temporary || config.dataDir;
  const env = {
    ...process.env,
    ...(data && foldersIn(data)),
    RVST_CONFIG: JSON.stringify(settings),
  };
  const child = spawn(file, args, { stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => child.kill(signal));
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    process.exitCode = status ?? 128 + constants.signals[signal];
  } catch (error) {
    throw new Failure(`cannot start ${file}: ${messageOf(error)}`);
  } finally {
    if (temporary) rmSync(temporary, { recursive: true, force: true });
  }
}
