// Where a project's build lies, and what it is for.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** SvelteKit's static adapter writes `build/`. Otherwise the runtime looks in `dist/`. */
export function builtApp(): string | undefined {
  const hasDist = existsSync('dist/app.js') || existsSync('dist/index.html');
  return !hasDist && existsSync('build/index.html') ? 'build' : undefined;
}

/** The engine that the manifest in an app's folder names. */
export function engineOf(folder: string): string | undefined {
  try {
    const text = readFileSync(path.join(folder, 'rvst.json'), 'utf8').trimStart();
    return (JSON.parse(text) as { engine?: string }).engine;
  } catch {
    // The runtime explains a manifest that is there and cannot be read.
    return undefined;
  }
}
