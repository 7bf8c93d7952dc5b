// Splits the bridge into parts that load synchronously on first use. See `host/parts.ts`.
import type { Plugin } from 'rolldown';

/** Replaces each `import()` by the part's name, and makes each part a function of `require`. */
export function bridgeParts(): Plugin {
  return {
    name: 'bridge-parts',
    renderChunk(code, { isEntry }) {
      const named = code.replace(/\bimport\("\.\/(part-[\w-]+)\.js"\)/g, '"$1"');
      if (/\bimport\("/.test(named)) this.error('An import() in the bridge was not split off.');
      if (isEntry) return named;
      return `exports.link = function (exports, require) {\n${named}\n};`;
    },
  };
}
