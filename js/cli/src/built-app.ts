// Finds the app that a command means when it is given none.
import { existsSync } from 'node:fs';

/** SvelteKit's static adapter writes `build/`. Otherwise the runtime looks in `dist/`. */
export function builtApp(): string | undefined {
  const hasDist = existsSync('dist/app.js') || existsSync('dist/index.html');
  return !hasDist && existsSync('build/index.html') ? 'build' : undefined;
}
