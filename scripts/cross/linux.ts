// Lints and builds RVST for Linux on arm64, and runs that and the x64 build on the oldest glibc.
import { copyFileSync, mkdirSync } from 'node:fs';
import { npm, run, WITH_CLIPPY } from '../shell.ts';
import { cached, need, RUST, UNOPTIMIZED } from './cache.ts';
import { linuxTarget, oldGlibcVariables, sysrootOf } from './glibc.ts';

const LICENSES = 'js/cli/native/licenses.txt';

export function linux(): void {
  need(sysrootOf('aarch64'));
  need(LICENSES, 'npm run build:dev');
  const target = linuxTarget('aarch64');
  const packages = ['-p', 'rvst-launcher', '-p', 'rvst-napi'];
  const env = { ...RUST, ...oldGlibcVariables('aarch64'), ...WITH_CLIPPY };
  run('cargo', ['build', '--locked', '--target', target, ...packages, ...UNOPTIMIZED], '.', env);
  // The folder serves as the platform's package.
  const [built, native] = [cached('target', target, 'debug'), cached('linux-arm64')];
  mkdirSync(native, { recursive: true });
  copyFileSync(`${built}/rvst-launcher`, `${native}/rvst-launcher`);
  copyFileSync(`${built}/librvst_napi.so`, `${native}/rvst.linux-arm64-gnu.node`);
  copyFileSync(LICENSES, `${native}/licenses.txt`);
  copyFileSync('js/cli/package.json', `${native}/package.json`);
  npm(['exec', '--', 'vitest', 'run', '--root', 'tests/linux']);
}
