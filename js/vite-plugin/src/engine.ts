// Holds an app's imports to the engine that it ships on, in builds and under `rvst dev`.
import { cpSync } from 'node:fs';
import path from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import type { RvstOptions } from './options.ts';
import {
  copyPackages,
  findPackage,
  isNodeModule,
  needsNode,
  packageName,
  type Resolve,
  staticNodeImport,
} from './packages.ts';
import { viteOf } from './tools.ts';

/** Begins the id of a module that `rvst dev` leaves to Node. Its specifier and importer follow. */
export const NODE_IMPORT = '\0rvst-node:';
const ADDONS = 'rvst-addons';
const INSTALLED = /[\\/]node_modules[\\/]/;

/** Vitest and `vite dev` use the same config, and their code does not run in RVST. */
const runsInRvst: Plugin['applyToEnvironment'] = (environment) => {
  const { command, plugins } = environment.getTopLevelConfig();
  if (environment.config.consumer !== 'client') return false;
  return command === 'build' || plugins.some(({ name }) => name === 'rvst:hot-client');
};

/** What goes beside the build, by its name in `node_modules`. The builds of workers add to it. */
type Shipped = Record<'packages' | 'addons', Map<string, string>>;

function imports(
  { engine, nodePackages = [] }: RvstOptions,
  { packages, addons }: Shipped,
): Plugin {
  let config: ResolvedConfig;
  let resolver: ReturnType<Awaited<ReturnType<typeof viteOf>>['createIdResolver']>;
  const verdicts = new Map<string, Promise<boolean>>();

  /** Two versions of one name get a folder each. */
  function nameFor(taken: Map<string, string>, name: string, source: string): string {
    while ((taken.get(name) ?? source) !== source) name = name.replace(/[^/]+$/, 'other-$&');
    taken.set(name, source);
    return name;
  }

  /** The specifier under which a build imports this through Node, if it does. */
  async function forNode(source: string, importer: string, resolve: Resolve) {
    const name = packageName(source);
    const folder = name && findPackage(name, path.dirname(importer));
    if (folder) {
      const key = `${folder} ${source}`;
      if (!verdicts.has(key)) verdicts.set(key, needsNode(source, importer, resolve));
      if (!nodePackages.includes(name) && !(await verdicts.get(key))) return undefined;
      return { built: nameFor(packages, name, folder) + source.slice(name.length), source };
    }
    const file = source.endsWith('.node') && (await resolve(source, importer));
    if (!file) return undefined;
    return { built: `${ADDONS}/${nameFor(addons, path.basename(file), file)}`, source: file };
  }

  /** What QuickJS would lack, in words. */
  async function lacking(source: string, importer: string, resolve: Resolve) {
    if (source.endsWith('.node')) return `the native addon ${source}`;
    const name = packageName(source);
    const folder = name && findPackage(name, path.dirname(importer));
    const entry = folder && (await resolve(source, importer).catch(() => undefined));
    const needed = entry && staticNodeImport(folder, entry);
    return needed ? `${source}, and through it ${needed}` : undefined;
  }

  return {
    name: 'rvst:imports',
    enforce: 'pre',
    applyToEnvironment: runsInRvst,
    async configResolved(resolved) {
      config = resolved;
      resolver = (await viteOf(config.root)).createIdResolver(config);
    },
    resolveId: {
      filter: { id: /^[\w@]|\.node$/ },
      async handler(source, from, options) {
        const importer = from?.split('?')[0];
        if (!importer || !path.isAbsolute(importer)) return;
        const resolve: Resolve = (id, base) => resolver(this.environment, id, base);
        const isInstalled = INSTALLED.test(importer);
        // A package's `browser` field may replace a name that has no prefix.
        const isNodes = isInstalled ? source.startsWith('node:') : isNodeModule(source, importer);
        const leaveToNode = (found: { built: string; source: string }) =>
          config.command === 'build'
            ? { id: found.built, external: true }
            : NODE_IMPORT + Buffer.from(JSON.stringify([found.source, importer])).toString('hex');

        if (engine === 'node') {
          if (isNodes) return leaveToNode({ built: source.replace(/^(node:)?/, 'node:'), source });
          // A bundle has no `require`, so what a bundled package requires is bundled with it.
          if (isInstalled && options.kind === 'require-call') return;
          const found = await forNode(source, importer, resolve);
          return found && leaveToNode(found);
        }
        // A library asks for Node in these ways once it has found that Node is there.
        const isGuarded =
          isInstalled && (config.command !== 'build' || options.kind !== 'import-statement');
        const lacked = isNodes ? source : !isGuarded && (await lacking(source, importer, resolve));
        if (!lacked) return;
        if (isGuarded || ('scan' in options && options.scan))
          return leaveToNode({ built: source, source });
        this.error(
          `${path.relative(config.root, importer)} imports ${lacked}, which QuickJS lacks. Set ` +
            `rvstPlugin({ engine: 'node' }) to ship the app with Node, or use @rvst/vite-plugin/native.`,
        );
      },
    },
    load: {
      filter: { id: new RegExp(`^${NODE_IMPORT.replace('\0', '\\0')}`) },
      handler: () => 'export {};',
    },
    writeBundle({ dir }) {
      const out = path.resolve(dir ?? config.build.outDir);
      copyPackages(packages, out);
      for (const [name, file] of addons) cpSync(file, path.join(out, 'node_modules', ADDONS, name));
    },
  };
}

/** Vite would make `process.env` an empty object. In the app's own code it is Node's. */
function environment(): Plugin {
  return {
    name: 'rvst:environment',
    enforce: 'post',
    applyToEnvironment: runsInRvst,
    transform: {
      filter: { id: { exclude: [INSTALLED, /\.html$/] }, code: /\bprocess\.env\b/ },
      async handler(code, id) {
        const { root, isProduction, define } = this.environment.config;
        const given = Object.entries(define ?? {}).filter(([key]) => key.startsWith('process.env'));
        const asCode = (value: unknown) =>
          typeof value === 'string' ? value : JSON.stringify(value);
        const result = await (
          await viteOf(root)
        ).transformWithOxc(code, id, {
          lang: 'js',
          sourcemap: true,
          define: {
            'process.env.NODE_ENV': isProduction ? '"production"' : '"development"',
            ...Object.fromEntries(given.map(([key, value]) => [key, asCode(value)])),
          },
        });
        const injected = await (
          await viteOf(root)
        ).transformWithOxc(
          result.code,
          id,
          {
            lang: 'js',
            sourcemap: true,
            inject: { 'process.env': ['node:process', 'env'] },
          },
          result.map,
        );
        return { code: injected.code, map: injected.map };
      },
    },
  };
}

export function enginePlugins(options: RvstOptions): Plugin[] {
  const shipped: Shipped = { packages: new Map(), addons: new Map() };
  const isNode = options.engine === 'node';
  const plugins = () => [imports(options, shipped), ...(isNode ? [environment()] : [])];
  // Vite builds each worker apart, with none of the page's plugins. Only a module can import.
  const workers: Plugin = {
    name: 'rvst:workers',
    config: ({ worker }) => ({
      worker: { plugins, format: worker?.format ?? (isNode ? 'es' : undefined) },
    }),
  };
  return [...plugins(), workers];
}
