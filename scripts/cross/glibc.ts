// Builds for the oldest Linux that RVST supports, with the system's GCC on that glibc's files.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cached } from './cache.ts';
import { installFromConda } from './installers.ts';

/** That of Debian 10 and RHEL 8, and what Node itself needs. */
export const OLDEST_GLIBC = '2.28';

export type Processor = 'x86_64' | 'aarch64';
export const OWN_PROCESSOR: Processor = process.arch === 'arm64' ? 'aarch64' : 'x86_64';

const folderOf = (processor: Processor) => `glibc-${processor}`;
const compilerFor = (processor: Processor) => cached(`${processor}-linux-cc`);
export const linuxTarget = (processor: Processor) => `${processor}-unknown-linux-gnu`;
export const sysrootOf = (processor: Processor) =>
  cached(folderOf(processor), `${processor}-conda-linux-gnu/sysroot`);

/** The system's own libgcc needs the system's glibc, so the second folder has another. */
export const librariesOf = (processor: Processor) =>
  `${sysrootOf(processor)}/lib64:${cached(folderOf(processor), 'lib')}`;

export function installGlibc(processor: Processor = OWN_PROCESSOR): void {
  const platform = processor === 'x86_64' ? 'linux-64' : 'linux-aarch64';
  installFromConda(folderOf(processor), platform, [
    `sysroot_${platform}=${OLDEST_GLIBC}`,
    `kernel-headers_${platform}=4.18`,
    'libgcc',
  ]);
  // Debian's cross compiler has its own glibc's folders built in, so ours are named before them.
  const script = `#!/bin/sh
root="\${0%/*}/${folderOf(processor)}/${processor}-conda-linux-gnu/sysroot"
exec ${processor}-linux-gnu-gcc --sysroot="$root" -isystem "$root/usr/include" -B"$root/usr/lib64" \\
  -L"$root/usr/lib64" -L"$root/lib64" "$@" -Wl,--allow-shlib-undefined
`;
  writeFileSync(compilerFor(processor), script, { mode: 0o755 });
}

/** What makes Cargo build against the old glibc. */
export function oldGlibcVariables(processor: Processor = OWN_PROCESSOR): Record<string, string> {
  const [compiler, target] = [compilerFor(processor), linuxTarget(processor).replaceAll('-', '_')];
  return { [`CC_${target}`]: compiler, [`CARGO_TARGET_${target.toUpperCase()}_LINKER`]: compiler };
}

/** The versions of glibc's symbols that a binary needs and the oldest glibc lacks. */
export function tooNewIn(binary: string): string[] {
  const needs = execFileSync('readelf', ['--version-info', binary], { encoding: 'utf8' });
  // Names such as GLIBC_ABI_DT_RELR are all later.
  return [...new Set(needs.match(/GLIBC_[\w.]+/g))].filter(
    (name) => name.localeCompare(`GLIBC_${OLDEST_GLIBC}`, 'en', { numeric: true }) > 0,
  );
}
