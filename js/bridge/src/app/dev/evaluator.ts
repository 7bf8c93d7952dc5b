// Runs the modules that Vite sends.
import { type Host, host, settings } from '../../host/host.ts';
import { APP_ORIGIN, parseAddress } from '../../web/url.ts';
import type { Evaluator, Exports, RunnerExports } from './vite.ts';

/** The Vite plugin's id for a module that is left to Node, with its specifier and importer. */
const NODE_IMPORT = /rvst-node:([\da-f]+)$/;

function importFromNode(hex: string): Promise<Exports> {
  const request = decodeURIComponent(hex.replace(/../g, '%$&'));
  const [specifier, importer] = JSON.parse(request) as [string, string];
  if (host.importThroughNode) return host.importThroughNode(specifier, importer);
  throw new TypeError(`cannot import "${specifier}": Node's modules need --engine node`);
}

/** Vite's own evaluator names a module by a `sourceURL` comment, which QuickJS does not read. */
const namingEvaluator: Omit<Evaluator, 'runExternalModule'> = {
  startOffset: 1,
  async runInlinedModule(context, code, { id }) {
    const source = `(async function (${Object.keys(context)}) { 'use strict';\n${code}\n})`;
    const body = host.evaluate(source, id.replaceAll('\0', '')) as (...args: unknown[]) => unknown;
    await body(...Object.values(context));
  },
};

export function createEvaluator(
  vite: RunnerExports,
  importModule: Host['importModule'],
): Evaluator {
  const plain = settings.engine === 'node' ? new vite.ESModulesEvaluator() : namingEvaluator;
  return {
    startOffset: plain.startOffset,
    runExternalModule: importModule,
    async runInlinedModule(context, code, module) {
      const [, request] = NODE_IMPORT.exec(module.id) ?? [];
      const exports = context[vite.ssrModuleExportsKey] as Exports;
      if (request) return void Object.assign(exports, await importFromNode(request));
      // It gets the address that it has in a build. Vite's transform for browsers assigns
      // `import.meta.hot`, which must stay the runner's.
      const own = context[vite.ssrImportMetaKey] as { hot: unknown };
      const meta: unknown = Object.create(own, {
        hot: { get: () => own.hot, set() {} },
        url: { value: parseAddress(module.url, APP_ORIGIN)?.href },
      });
      return plain.runInlinedModule({ ...context, [vite.ssrImportMetaKey]: meta }, code, module);
    },
  };
}
