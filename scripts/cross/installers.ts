// Installs programs from Debian and from conda-forge, unless they are there.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { run } from '../shell.ts';
import { cached } from './cache.ts';

const has = (program: string) => spawnSync('which', [program]).status === 0;

function stop(advice: string): never {
  console.error(advice);
  process.exit(1);
}

/** Takes each program's name, and Debian's packages for it. */
export function installFromDebian(programs: Record<string, string[]>): void {
  const missing = Object.entries(programs).filter(([program]) => !has(program));
  if (missing.length === 0) return;
  if (!has('apt-get')) stop(`Missing: ${missing.map(([program]) => program).join(', ')}.`);
  const apt = (...args: string[]) =>
    run(process.getuid?.() === 0 ? 'env' : 'sudo', [
      ...['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'],
      ...args,
    ]);
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...missing.flatMap(([, of]) => of));
}

/**
 * Takes `NAME` or `NAME=VERSION` for each package. It leaves out what they depend on, which for
 * Rust is a second GCC.
 */
export function installFromConda(folder: string, platform: string, packages: string[]): void {
  const records = cached(folder, 'conda-meta');
  const present = existsSync(records) ? readdirSync(records) : [];
  const missing = packages.filter(
    (name) => !present.some((record) => record.startsWith(name.replace('=', '-'))),
  );
  if (missing.length === 0) return;
  if (!has('micromamba')) stop('Missing: micromamba, which fetches tools from conda-forge.');
  run('micromamba', [
    ...[present.length > 0 ? 'install' : 'create', '--yes', '--quiet', '--prefix', cached(folder)],
    ...['--override-channels', '--channel', 'conda-forge', '--no-deps', '--platform', platform],
    ...missing,
  ]);
}
