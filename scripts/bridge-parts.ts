// Splits the bridge into parts that load synchronously on first use. See `host/parts.ts`.
import { createRequire } from 'node:module';
import type { Plugin } from 'rolldown';

/** What Rolldown makes of an `import()` in CommonJS. A module that shares its part is a field of it. */
const DYNAMIC_IMPORT =
  /Promise\.resolve\(\)\.then\(\(\) => require\("([^"]+)"\)\)(?:\.then\(\(n\) => n\.(\w+)\))?/g;
/** css-select imports a DOM of its own as a default, which the bridge's adapter replaces. */
const UNUSED_DOM = '\0domutils';
/** The bridge's tsconfig.json leads this name to types alone. */
const XPATH = createRequire(import.meta.url).resolve('xpath');

/** Replaces each `import()` by the part's name, and makes each part a function of `require`. */
export function bridgeParts(): Plugin {
  return {
    name: 'bridge-parts',
    resolveId: {
      filter: { id: /^(domutils|xpath)$/ },
      handler: (id) => (id === 'xpath' ? XPATH : UNUSED_DOM),
    },
    load: { filter: { id: /^.domutils$/ }, handler: () => 'export {};' },
    // One character past ASCII makes V8 decode the whole source, and keep it at twice the size.
    generateBundle(_, files) {
      const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
      for (const file of Object.values(files)) {
        if (file.type === 'chunk') file.code = file.code.replace(/[\x80-\uffff]/g, escape);
      }
    },
    renderChunk(code, { isEntry }) {
      const named = code.replace(DYNAMIC_IMPORT, '"$1#$2"');
      if (isEntry) return named;
      return `exports.link = function (exports, require) {\n${named}\n};`;
    },
  };
}
