// Checks the code for other platforms from Linux x64: `npm run cross [STEP...]`, by default every step.
import { ACTIONLINT, need } from './cross/cache.ts';
import { clippy, tauri } from './cross/clippy.ts';
import { linux } from './cross/linux.ts';
import { setup } from './cross/setup.ts';
import { windows } from './cross/windows.ts';
import { run } from './shell.ts';

function workflow(): void {
  need(ACTIONLINT);
  run(ACTIONLINT, ['.github/workflows/ci.yml']);
}

const STEPS = new Map(Object.entries({ setup, workflow, clippy, tauri, linux, windows }));
const given = process.argv.slice(2);
const names = given.length > 0 ? given : [...STEPS.keys()];

if (names.some((name) => !STEPS.has(name))) {
  console.error(`Usage: npm run cross [${[...STEPS.keys()].join('] [')}]`);
  process.exit(2);
}
if (process.platform !== 'linux' || process.arch !== 'x64') {
  console.error('The cross tools run only on Linux x64.');
  process.exit(1);
}
for (const name of names) STEPS.get(name)!();
