// Builds RVST: optimized, or quickly with --dev. With --scripts it leaves the native code as it is.
import { parseArgs } from 'node:util';
import { bundleScripts } from './bundle.ts';

const { values } = parseArgs({
  options: { dev: { type: 'boolean' }, scripts: { type: 'boolean' } },
});

await bundleScripts(!values.dev);
if (!values.scripts) await (await import('./native.ts')).buildNative(!values.dev);
