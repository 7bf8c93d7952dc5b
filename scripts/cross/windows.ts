// Builds RVST for Windows, and runs its tests under Wine.
import { copyFileSync, cpSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { npm, run } from '../shell.ts';
import { cached, MINGW, need, RUST, UNOPTIMIZED } from './cache.ts';

const LICENSES = 'js/cli/native/licenses.txt';

/** Lays the packages out as a clone that was built on Windows has them. */
function install(): void {
  const root = cached('installation');
  rmSync(root, { recursive: true, force: true });
  const filter = (file: string) => !/^js\/[^/]+\/(native|src|tests|node_modules)$/.test(file);
  for (const name of ['cli', 'vite-plugin', 'testing'])
    cpSync(`js/${name}`, path.join(root, name), { recursive: true, filter });
  const [built, native] = [cached('target', MINGW, 'debug'), path.join(root, 'cli/native')];
  mkdirSync(native);
  copyFileSync(`${built}/rvst-launcher.exe`, `${native}/rvst-launcher.exe`);
  copyFileSync(`${built}/rvst_napi.dll`, `${native}/rvst.win32-x64-msvc.node`);
  copyFileSync(LICENSES, `${native}/licenses.txt`);
  // With its version, the folder also serves as the platform's package.
  copyFileSync('js/cli/package.json', `${native}/package.json`);
}

export function windows(): void {
  const libnode = cached('libnode');
  need(libnode);
  // The binaries embed its scripts, and the tests package with its command.
  need(LICENSES, 'npm run build:dev');
  const packages = ['-p', 'rvst-launcher', '-p', 'rvst-napi'];
  const env = { ...RUST, LIBNODE_PATH: libnode };
  run('cargo', ['build', '--locked', '--target', MINGW, ...packages, ...UNOPTIMIZED], '.', env);
  install();
  npm(['exec', '--', 'vitest', 'run', '--root', 'tests/windows']);
}
