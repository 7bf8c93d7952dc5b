// Gives realms the project's own version of Vite's module runner, and a way into it.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Rolldown from 'rolldown';
import type { ViteDevServer } from 'vite';
import { IMPORT_HOOK } from '../../../bridge/src/host/dev-protocol.ts';
import { isFile } from './markup.ts';

const ORIGIN = 'http://app.localhost';
const EXPORT = /__vite_ssr_exportName__\(("[^"\n]+")/g;

/** One script, since QuickJS cannot find packages. It is told the little that it asks of Node. */
export async function bundleRunner(root: string): Promise<string> {
  const input = createRequire(path.join(root, 'package.json')).resolve('vite/module-runner');
  const bundler = pathToFileURL(createRequire(input).resolve('rolldown')).href;
  const { build } = (await import(bundler)) as typeof Rolldown;
  const { output } = await build({
    input,
    write: false,
    logLevel: 'silent',
    output: { format: 'cjs' },
  });
  const [platform, folder] = [process.platform, process.cwd()].map((it) => JSON.stringify(it));
  const stub = `{ platform: ${platform}, cwd: () => ${folder} }`;
  return `(function (exports = {}, process = ${stub}) {\n${output[0].code}\nreturn exports;\n})`;
}

/**
 * What the script engine loads for an address of Vite's. A static import gets the values as they
 * first are, and through `then` a dynamic one gets the runner's own exports.
 */
export async function standInFor(server: ViteDevServer, url: string): Promise<string | null> {
  const { origin, pathname, search } = new URL(url);
  const { publicDir } = server.config;
  const name = decodeURI(pathname);
  if (origin !== ORIGIN || search.includes('inline-module') || name.endsWith('.json')) return null;
  if (publicDir && isFile(path.join(publicDir, name))) return null;
  const id = name + search.replace('type=classic', 'type=module');
  // The runner meets the same error, and reports it.
  const result = await server.environments.client.transformRequest(id).catch(() => null);
  const names = [...(result?.code.matchAll(EXPORT) ?? [])].map(([, each]) => each);
  return [
    `const all = await globalThis[Symbol.for('${IMPORT_HOOK}')](${JSON.stringify(id)});`,
    'export const then = (resolve) => resolve(all);',
    ...[...new Set(names)].map((each, at) =>
      each === '"then"' ? '' : `const _${at} = all[${each}]; export { _${at} as ${each} };`,
    ),
  ].join('\n');
}
