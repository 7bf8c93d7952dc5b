// Lints the code of each platform that cannot be linked here.
import { writeFileSync } from 'node:fs';
import { run } from '../shell.ts';
import { cached, CLIPPY_TARGETS, need, RUST, UNOPTIMIZED } from './cache.ts';

/** Clippy links nothing, so the dependencies' C needs no SDK: an empty object will do. */
const EMPTY_COMPILER = `#!/bin/sh
case " $* " in *" -E "* | *" --version "*) exec cc -E "$@" ;; esac
while [ $# -gt 1 ]; do
  if [ "$1" = -o ]; then : >"$2"; fi
  shift
done
`;

function lint(folder: string, targets: string[], flags: string[]): void {
  for (const target of targets) need(cached('rust/lib/rustlib', target));
  const compiler = cached('empty-cc');
  writeFileSync(compiler, EMPTY_COMPILER, { mode: 0o755 });
  const env = {
    ...RUST,
    TARGET_CC: compiler,
    // GNU's archiver does not take the arguments that MSVC's is given.
    TARGET_AR: cached('rust/lib/rustlib/x86_64-unknown-linux-gnu/bin/llvm-ar'),
    // Keeps build scripts from asking Xcode.
    SDKROOT: '/',
  };
  for (const target of targets) {
    const scope = ['--locked', '--target', target, ...flags];
    run('cargo', ['clippy', ...scope, '--', '--deny', 'warnings'], folder, env);
  }
}

export const clippy = () =>
  lint('.', CLIPPY_TARGETS, ['--workspace', '--all-targets', ...UNOPTIMIZED]);

/** Tauri states a newer Rust than the cross tools have, and does not need it. */
export const tauri = () => lint('tauri', CLIPPY_TARGETS.slice(0, 2), ['--ignore-rust-version']);
