// `npm test`: builds RVST and the apps that the tests drive, then runs the tests of both languages.
import { readdirSync } from 'node:fs';
import { bundleScripts } from './bundle.ts';
import { buildNative } from './native.ts';
import { buildApp, run } from './shell.ts';

await bundleScripts(false);
await buildNative(false);
for (const app of ['templates/default', 'templates/dashboard', 'templates/terminal', 'bench/app'])
  await buildApp(app);
// Development builds know where each element is written, which findings must show.
for (const app of readdirSync('tests/apps')) await buildApp(`tests/apps/${app}`, 'development');

run('cargo', ['test', '--workspace', '--no-fail-fast']);
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run']);
