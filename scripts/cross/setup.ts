// Installs whichever of the cross tools are missing.
import * as fs from 'node:fs';
import path from 'node:path';
import { run } from '../shell.ts';
import { cached, CLIPPY_TARGETS, MINGW, RUST, WINE } from './cache.ts';
import { installGlibc, linuxTarget } from './glibc.ts';
import { installFromConda, installFromDebian } from './installers.ts';

/** The oldest that RVST supports. conda-forge has the library of every target for it. */
const RUST_VERSION = '1.94.0';
const GCC = 'x86_64-w64-mingw32-gcc';

const PROGRAMS = {
  [GCC]: ['gcc-mingw-w64-x86-64-win32'],
  wine: ['wine', 'wine64'],
  'aarch64-linux-gnu-gcc': ['gcc-aarch64-linux-gnu'],
  'qemu-aarch64': ['qemu-user'],
  makensis: ['nsis'],
  pgrep: ['procps'],
  Xvfb: ['xvfb'],
  xdotool: ['xdotool'],
  openbox: ['openbox'],
};

/** Rust's library takes its random bytes from this call, which Wine 8 lacks. */
const PROCESS_PRNG = `#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(void *out, SIZE_T size) { return RtlGenRandom(out, size); }
`;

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
  installFromDebian(PROGRAMS);
  const libraries = [linuxTarget('x86_64'), linuxTarget('aarch64'), ...CLIPPY_TARGETS].map(
    (it) => `rust-std-${it}`,
  );
  const rust = ['rust', 'rust-src', ...libraries].map((name) => `${name}=${RUST_VERSION}`);
  installFromConda('rust', 'linux-64', rust);
  installFromConda('node', 'win-64', ['nodejs=22']);
  installFromConda('actionlint', 'linux-64', ['actionlint']);
  installGlibc('x86_64');
  installGlibc('aarch64');
  buildStandardLibrary();
  makeWinePrefix();
  // napi's build script wants one for MinGW, though the addon finds Node's functions as it loads.
  const libnode = cached('libnode/libnode.dll');
  if (!fs.existsSync(libnode)) compileLibrary(libnode, 'int nothing;\n');
}
