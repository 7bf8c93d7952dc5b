// Finds the parts of `@rvst/cli`, which the project installs beside this package.
import { createRequire } from 'node:module';
import path from 'node:path';

export function resolveCli(part: string): string {
  for (const from of [path.resolve('package.json'), import.meta.url]) {
    try {
      return createRequire(from).resolve(`@rvst/cli/${part}`);
    } catch {
      // The next place may have it.
    }
  }
  throw new Error('@rvst/testing needs @rvst/cli. Install that in the same project.');
}
