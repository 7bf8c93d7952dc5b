// Makes the chunks that give Node and the sandbox the built-ins that they lack.
import type { Plugin } from 'rolldown';
import { coreJsModules } from '../js/cli/src/hosts/built-ins/index.ts';

export const LIBRARY_ENTRY = 'built-ins-library';

/** Supplies the entry of the library, in which each module waits in a function until it is needed. */
export function builtInsLibrary(): Plugin {
  const id = `${import.meta.dirname}/${LIBRARY_ENTRY}.js`;
  const modules = coreJsModules().map(
    (name) => `'${name}': () => require('core-js/modules/${name}.js')`,
  );
  const code = `export const coreJs = { ${modules.join()} };
    export const float16 = () => require('@petamoriken/float16');`;
  return {
    name: LIBRARY_ENTRY,
    resolveId: (source) => (source === LIBRARY_ENTRY ? id : null),
    load: (wanted) => (wanted === id ? code : null),
  };
}
