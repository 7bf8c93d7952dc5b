// The example program with Rust commands, which `cargo test` builds.
import path from 'node:path';
import { output, ROOT } from './command.ts';

export async function greeter() {
  const metadata = await output('cargo', ['metadata', '--format-version=1', '--no-deps'], {
    cwd: ROOT,
  });
  return path.join(JSON.parse(metadata).target_directory, 'debug/examples/greet');
}
