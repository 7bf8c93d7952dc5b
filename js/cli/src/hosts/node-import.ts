// Imports through Node itself: its modules, the packages that a bundle left out, and native addons.
import vm from 'node:vm';
import { followHandles } from './handles.ts';
import { keepTimersForPackages, showGlobalsToNode } from './node-globals.ts';

type Exports = Record<string, unknown>;

/** A bundler takes these, and `require` does, but Node's `import` does not. */
const INEXACT = [
  'ERR_MODULE_NOT_FOUND',
  'ERR_UNSUPPORTED_DIR_IMPORT',
  'ERR_UNKNOWN_FILE_EXTENSION',
];

/** Resolves `specifier` as the file `importer` would. */
export async function importThroughNode(specifier: string, importer: string): Promise<Exports> {
  followHandles();
  const { createRequire, isBuiltin } = process.getBuiltinModule('node:module');
  if (!isBuiltin(specifier)) keepTimersForPackages();
  showGlobalsToNode();
  if (isBuiltin(specifier)) return (await import(specifier)) as Exports;
  const required = () => ({ default: createRequire(importer)(specifier) as unknown });
  const load = vm.runInThisContext('(name) => import(name)', {
    filename: importer,
    importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  }) as (name: string) => Promise<Exports>;
  const exports = specifier.endsWith('.node')
    ? required()
    : await load(specifier).catch((error: NodeJS.ErrnoException) =>
        INEXACT.includes(error.code!) ? required() : Promise.reject(error),
      );
  // Node finds a CommonJS module's names in its text, and so misses those of an addon.
  const all = Object.create(null) as Exports;
  const main = Object(exports.default) as Exports;
  for (const name of Object.getOwnPropertyNames(
    typeof exports.default === 'object' ? main : { ...main },
  )) {
    const found = Object.getOwnPropertyDescriptor(main, name)!;
    if ('value' in found) all[name] = found.value;
  }
  return Object.assign(all, exports);
}
