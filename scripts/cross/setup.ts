// Installs whichever of the cross tools are missing.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { run } from '../shell.ts';
import { cached, CLIPPY_TARGETS, MINGW, RUST, WINE } from './cache.ts';

/** conda-forge has the library of every target at this version, and they must match exactly. */
const RUST_VERSION = '1.94.0';
const GCC = 'x86_64-w64-mingw32-gcc';

/** Each program, and Debian's packages for it. */
const PROGRAMS = {
  [GCC]: ['gcc-mingw-w64-x86-64-win32'],
  wine: ['wine', 'wine64'],
  makensis: ['nsis'],
  Xvfb: ['xvfb'],
  xdotool: ['xdotool'],
  openbox: ['openbox'],
};

/** Rust's library takes its random bytes from this call, which Wine 8 lacks. */
const PROCESS_PRNG = `#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(void *out, SIZE_T size) { return RtlGenRandom(out, size); }
`;

const has = (program: string) => spawnSync('which', [program]).status === 0;

function stop(advice: string): never {
  console.error(advice);
  process.exit(1);
}

function installPrograms(): void {
  const missing = Object.entries(PROGRAMS).filter(([program]) => !has(program));
  if (missing.length === 0) return;
  const install = ['install', '-y', '--no-install-recommends', ...missing.flatMap(([, of]) => of)];
  if (process.getuid?.() !== 0 || !has('apt-get')) {
    const names = missing.map(([program]) => program).join(', ');
    stop(`Missing: ${names}. On Debian, run \`sudo apt-get ${install.join(' ')}\`.`);
  }
  run('apt-get', ['update']);
  run('apt-get', install);
}

/** Leaves out what the packages depend on, which for Rust is a second GCC. */
function installFromConda(folder: string, version: string, names: string[], platform: string) {
  const records = cached(folder, 'conda-meta');
  const present = fs.existsSync(records) ? fs.readdirSync(records) : [];
  const missing = names.filter(
    (name) => !present.some((it) => it.startsWith(`${name}-${version}`)),
  );
  if (missing.length === 0) return;
  if (!has('micromamba'))
    stop('Missing: micromamba, which fetches Rust and Node from conda-forge.');
  run('micromamba', [
    ...[present.length > 0 ? 'install' : 'create', '--yes', '--prefix', cached(folder)],
    ...['--override-channels', '--channel', 'conda-forge', '--no-deps', '--platform', platform],
    ...missing.map((name) => `${name}=${version}`),
  ]);
}

/** conda-forge has no standard library for MinGW, so this compiles one into the toolchain. */
function buildStandardLibrary(): void {
  const rustlib = cached('rust/lib/rustlib');
  const installed = path.join(rustlib, MINGW, 'lib');
  if (fs.existsSync(path.join(installed, 'rsend.o'))) return;
  const crate = cached('std');
  fs.mkdirSync(crate, { recursive: true });
  fs.mkdirSync(installed, { recursive: true });
  fs.writeFileSync(path.join(crate, 'lib.rs'), '');
  fs.writeFileSync(
    path.join(crate, 'Cargo.toml'),
    'package = { name = "seed", edition = "2024" }\nlib.path = "lib.rs"\n[workspace]\n',
  );
  const env = {
    ...RUST,
    CARGO_TARGET_DIR: crate,
    RUSTC_BOOTSTRAP: '1',
    // Hides the library's own dependencies from crates that have others of the same name.
    RUSTFLAGS: '-Zforce-unstable-if-unmarked',
  };
  run('cargo', ['build', '--release', '--target', MINGW, '-Zbuild-std'], crate, env);
  const built = path.join(crate, MINGW, 'release/deps');
  for (const name of fs.readdirSync(built)) {
    if (name.endsWith('.rlib') && !name.startsWith('libseed-'))
      fs.copyFileSync(path.join(built, name), path.join(installed, name));
  }
  for (const name of ['rsbegin', 'rsend']) {
    const source = path.join(rustlib, 'src/rust/library/rtstartup', `${name}.rs`);
    run('rustc', [source, '--target', MINGW, '--emit', `obj=${name}.o`], installed, env);
  }
  fs.rmSync(crate, { recursive: true });
}

function compileLibrary(file: string, source: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.c`, source);
  run(GCC, ['-shared', `${file}.c`, '-o', file]);
  fs.rmSync(`${file}.c`);
}

function makeWinePrefix(): void {
  const library = cached('wine/drive_c/windows/system32/bcryptprimitives.dll');
  if (fs.existsSync(library)) return;
  const env = { ...WINE, DISPLAY: '' };
  run('wine', ['wineboot', '--init'], '.', env);
  // Node refuses the Windows that a new prefix claims to be.
  run('wine', ['winecfg', '-v', 'win10'], '.', env);
  run('wineserver', ['--wait'], '.', env);
  compileLibrary(library, PROCESS_PRNG);
}

export function setup(): void {
  installPrograms();
  const libraries = ['x86_64-unknown-linux-gnu', ...CLIPPY_TARGETS].map((it) => `rust-std-${it}`);
  installFromConda('rust', RUST_VERSION, ['rust', 'rust-src', ...libraries], 'linux-64');
  installFromConda('node', '22', ['nodejs'], 'win-64');
  buildStandardLibrary();
  makeWinePrefix();
  // napi's build script wants one for MinGW, though the addon finds Node's functions as it loads.
  const libnode = cached('libnode/libnode.dll');
  if (!fs.existsSync(libnode)) compileLibrary(libnode, 'int nothing;\n');
}
