// Builds one of the apps, and gives the command that shows it on each engine.
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { cpSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { build } from 'vite';
import { npm, run, RVST } from '../../scripts/shell.ts';

/** The apps' libraries are installed here, so that nothing else in the project needs them. */
const WORK = path.join(homedir(), '.cache/rvst/browsers-bench');

export interface Built {
  folder: string;
  url: string;
  scratch: string;
}

export async function buildOnce(app: string): Promise<string> {
  cpSync(path.join(import.meta.dirname, 'apps'), WORK, { recursive: true });
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'], WORK);
  const outDir = path.join(WORK, app, 'dist');
  const lib = { entry: `${app}/entry.ts`, fileName: () => 'app.js', cssFileName: 'app' };
  await build({
    root: WORK,
    configFile: false,
    logLevel: 'error',
    plugins: [svelte({ configFile: false })],
    define: { 'process.env.NODE_ENV': '"production"' },
    build: { outDir, target: 'esnext', lib: { ...lib, formats: ['es'] } },
  });
  return outDir;
}

const CHROMIUM = `--no-first-run --disable-gpu --disable-quic --disable-background-networking
  --disable-component-update --disable-sync --disable-extensions --disable-dev-shm-usage
  --hide-crash-restore-bubble --test-type --window-position=0,0 --window-size=1024,768`.split(
  /\s+/,
);

export const ENGINES: Record<string, (built: Built) => string[]> = {
  chromium({ url, scratch }) {
    const asRoot = process.geteuid?.() === 0 ? ['--no-sandbox'] : [];
    return [
      'chromium',
      ...CHROMIUM,
      ...asRoot,
      `--user-data-dir=${scratch}/chromium`,
      `--app=${url}`,
    ];
  },
  webkit({ url }) {
    const libraries = readdirSync('/usr/lib').find((name) => name.endsWith('-linux-gnu'));
    const browser = `/usr/lib/${libraries}/webkit2gtk-4.1/MiniBrowser`;
    return ['env', 'WEBKIT_DISABLE_COMPOSITING_MODE=1', browser, '--geometry=1024x768', url];
  },
  rvst: ({ folder }) => [RVST, 'run', `${folder}/app.js`],
  packaged({ folder, scratch }) {
    run(process.execPath, [RVST, 'package', `${folder}/app.js`, '--out', `${scratch}/packaged`]);
    return [`${scratch}/packaged`];
  },
};
