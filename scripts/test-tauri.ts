// `npm run test:tauri`: checks, builds and tests `tauri-runtime-rvst` and its template, on Linux.
// Arguments go to Vitest.
import { once } from 'node:events';
import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import path from 'node:path';
import { bundleScripts } from './bundle.ts';
import { buildApp, npm, run, RVST, WITH_CLIPPY } from './shell.ts';

/** Apart from RVST's own builds, whose profile is another. */
const TARGET =
  process.env.RVST_TAURI_DIR ?? path.resolve(process.env.CARGO_TARGET_DIR ?? 'target', 'tauri');
const PROGRAMS = path.join(TARGET, 'programs');
const PROJECT = path.join(PROGRAMS, 'project');
const QUIETLY = ['--no-audit', '--no-fund', '--prefer-offline'];

async function freePort(): Promise<number> {
  const server = createServer().listen(0, 'localhost');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

function buildProgram(name: string, copy: string, config?: object, ...flags: string[]): void {
  run('cargo', ['build', '--workspace', '--locked', `--bin=${name}`, ...flags], 'tauri', {
    CARGO_TARGET_DIR: TARGET,
    ...WITH_CLIPPY,
    CLIPPY_CONF_DIR: path.resolve('tauri'),
    TAURI_CONFIG: config && JSON.stringify({ build: config }),
  });
  copyFileSync(path.join(TARGET, 'debug', name), path.join(PROGRAMS, copy));
}

run(
  'cargo',
  ['fmt', '--check', '-p', 'tauri-runtime-rvst', '-p', 'test-app', '-p', 'app'],
  'tauri',
);
npm(['run', 'prebuilt', '--', '--check']);
if (!existsSync('js/cli/dist')) await bundleScripts(false);
npm(['ci', ...QUIETLY], 'tauri');
run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tauri']);

rmSync(PROGRAMS, { recursive: true, force: true });
run(process.execPath, [RVST, 'create', PROJECT, '-t', 'tauri']);
npm(['install', ...QUIETLY], PROJECT);
npm(['run', 'build'], PROJECT);
await buildApp('tauri/test-app/web');

// The template's Rust is built where it lies, so that it shares the test app's dependencies.
const port = await freePort();
const built = { devUrl: null, frontendDist: path.join(PROJECT, 'build') };
const asInRelease = '--config=profile.dev.package.tauri-runtime-rvst.debug-assertions=false';
buildProgram('test-app', 'test-app');
buildProgram('app', 'app-dev', { devUrl: `http://localhost:${port}` });
buildProgram('app', 'app', built);
buildProgram('app', 'app-release', built, asInRelease);

const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config=tauri/vitest.config.ts'];
run(process.execPath, [...vitest, ...process.argv.slice(2)], '.', {
  NODE_ENV: 'test',
  TAURI_PROGRAMS: PROGRAMS,
  TAURI_DEV_PORT: port,
});
