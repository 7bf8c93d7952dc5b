// Runs other programs for the scripts, and builds the apps that they need.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

export const RVST = path.resolve('js/cli/bin/rvst.cjs');

/** Runs a program in view, and ends this process if it fails. */
export function run(program: string, args: string[], cwd = '.', more: object = {}): void {
  const env = { ...process.env, ...more };
  const { status, error } = spawnSync(program, args, { stdio: 'inherit', cwd, env });
  if (error) console.error(`cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs the npm that started this script, which on Windows is not a program of its own. */
export function npm(args: string[], cwd?: string): void {
  const { npm_execpath: script } = process.env;
  if (script) run(process.execPath, [script, ...args], cwd);
  else run('npm', args, cwd);
}

/** Builds an app in the repository against the packages installed at its root. */
export async function buildApp(root: string, mode = 'production'): Promise<void> {
  // Vite goes by this, not by the mode, to tell a development build.
  process.env.NODE_ENV = mode;
  const { build } = await import('vite');
  if (existsSync(path.join(root, 'vite.config.ts')))
    return void (await build({ root, logLevel: 'warn' }));
  const [{ svelte }, { rvstPlugin }] = await Promise.all([
    import('@sveltejs/vite-plugin-svelte'),
    import('../js/vite-plugin/src/index.ts'),
  ]);
  const plugins = [svelte({ configFile: false }), rvstPlugin()];
  await build({ root, mode, plugins, configFile: false, logLevel: 'warn' });
}

/** With Clippy in the compiler's place, the dependencies are not compiled once more for it. */
export const WITH_CLIPPY = {
  RUSTC_WORKSPACE_WRAPPER: 'clippy-driver',
  CLIPPY_ARGS: '--deny=warnings',
};
