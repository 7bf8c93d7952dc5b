// Builds RVST: optimized, or quickly with --dev. With --scripts it leaves the native code as it is,
// and with --profiling that keeps its symbols.
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { bundleScripts } from './bundle.ts';
import { writeNativeLicenses } from './licenses.ts';

const { values } = parseArgs({
  options: {
    dev: { type: 'boolean' },
    scripts: { type: 'boolean' },
    profiling: { type: 'boolean' },
  },
});

await bundleScripts(!values.dev);
if (!values.scripts)
  await (
    await import('./native.ts')
  ).buildNative(!values.dev, values.profiling ? 'profiling' : 'release');
// Binaries that plain Cargo has built come without their notice.
else if (existsSync('js/cli/native') && !existsSync('js/cli/native/licenses.txt'))
  writeNativeLicenses('js/cli/native');
