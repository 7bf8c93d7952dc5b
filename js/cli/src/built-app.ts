// Where a project's build lies, and what it is for.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { UsageError } from './errors.ts';
import type { Config } from './flags.ts';
import { runtimeFor } from './runtime.ts';

/** SvelteKit's static adapter writes `build/`. Otherwise the runtime looks in `dist/`. */
export function builtApp(): string | undefined {
  const hasDist = existsSync('dist/app.js') || existsSync('dist/index.html');
  return !hasDist && existsSync('build/index.html') ? 'build' : undefined;
}

/** What the command reads of `rvst.json`. */
export interface Manifest {
  engine?: string;
  runtime?: string;
  terminal?: boolean;
}

/** The folder of an app that is given as a bundle, a page or a folder. */
export const folderOf = (app = 'dist'): string =>
  statSync(app, { throwIfNoEntry: false })?.isFile() ? path.dirname(app) : app;

export function manifestIn(folder: string): Manifest {
  const file = path.join(folder, 'rvst.json');
  try {
    return existsSync(file) ? { ...JSON.parse(readFileSync(file, 'utf8').trimStart()) } : {};
  } catch {
    // The runtime explains a manifest that is there and cannot be read.
    return {};
  }
}

/** Fills in what the command line has left to the manifest in this folder. */
export function withManifest(
  config: Config,
  manifest: Manifest,
  folder: string,
  args: string[],
): Config {
  const engine = config.engine ?? (manifest.engine === 'quickjs' ? 'quickjs' : 'node');
  if (engine === 'sandbox') {
    if (config.runtime) throw new UsageError('the sandbox cannot have a --runtime');
    return { ...config, engine };
  }
  const runtime = runtimeFor(config.runtime, manifest.runtime, folder);
  return { ...config, engine, program: runtime ? [runtime, args] : undefined };
}
