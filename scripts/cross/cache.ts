// Where the cross tools lie, and the environments in which they run.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

const folder = path.resolve(
  process.env.RVST_CROSS_DIR || path.join(homedir(), '.cache/rvst/cross'),
);
export const cached = (...parts: string[]) => path.join(folder, ...parts);

/** What runs under Wine. Releases use MSVC, whose libraries only Windows has. */
export const MINGW = 'x86_64-pc-windows-gnu';

/** Linux on arm64 is linted as it is built. */
export const CLIPPY_TARGETS = [
  'x86_64-pc-windows-msvc',
  'aarch64-apple-darwin',
  'x86_64-apple-darwin',
];

export const ACTIONLINT = cached('actionlint/bin/actionlint');

export const WINE = {
  WINEPREFIX: cached('wine'),
  WINEDEBUG: '-all',
  // Wine would offer to download .NET and a browser, and add to the user's own menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  // Wine reads file names by the locale.
  LC_ALL: 'C.UTF-8',
};

export const RUST = {
  PATH: `${cached('rust/bin')}:${process.env.PATH}`,
  CARGO_TARGET_DIR: cached('target'),
  CARGO_INCREMENTAL: '0',
};

/** Nothing here is timed, and optimized dependencies take several times as long to build. */
export const UNOPTIMIZED = [
  'package."*".opt-level=0',
  ...['bytecode', 'crypto', 'wasm'].map((name) => `package.rvst-${name}.opt-level=0`),
  'strip=true',
].flatMap((setting) => ['--config', `profile.dev.${setting}`]);

/** Ends this process if an earlier command has not made the file. */
export function need(file: string, command = 'npm run cross setup'): void {
  if (existsSync(file)) return;
  console.error(`${file} is missing. Run \`${command}\`.`);
  process.exit(1);
}
