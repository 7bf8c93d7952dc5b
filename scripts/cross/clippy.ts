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

export function clippy(): void {
  for (const target of CLIPPY_TARGETS) need(cached('rust/lib/rustlib', target));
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
  for (const target of CLIPPY_TARGETS) {
    const scope = ['--locked', '--workspace', '--all-targets', '--target', target];
    run('cargo', ['clippy', ...scope, ...UNOPTIMIZED, '--', '--deny', 'warnings'], '.', env);
  }
}
