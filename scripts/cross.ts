// Checks the code for other platforms from Linux x64: `npm run cross [STEP...]`, by default every step.
import { clippy } from './cross/clippy.ts';
import { setup } from './cross/setup.ts';
import { windows } from './cross/windows.ts';

const STEPS = new Map(Object.entries({ setup, clippy, windows }));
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
