// The Vite plugin: supplies the build settings and writes the app's manifest.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { cssPlugin } from './css.ts';
import { enginePlugins } from './engine.ts';
import { checkOptions, type RvstOptions } from './options.ts';

export type { FileType, RvstOptions, UpdateOptions, WindowOptions } from './options.ts';

const ENTRIES = ['src/entry.ts', 'src/entry.js', 'src/main.ts', 'src/main.js'];

/** `@rvst/testing` may be a link into RVST's installation, from where Node cannot find Vitest. */
const VITEST_SETTINGS = { server: { deps: { inline: [/[\\/]testing[\\/]dist[\\/]vitest\.js$/] } } };

/** The bundle's settings, unless the project says for itself what to build. */
function bundleSettings(config: UserConfig, root: string): UserConfig {
  const { lib, rolldownOptions, rollupOptions, ssr } = config.build ?? {};
  const hasOwnInput = lib || ssr || rolldownOptions?.input || rollupOptions?.input;
  if (hasOwnInput || existsSync(path.join(root, 'index.html'))) return {};
  const input = ENTRIES.map((entry) => path.join(root, entry)).find(existsSync);
  if (!input) throw new Error(`rvstPlugin found no index.html and none of ${ENTRIES.join(', ')}`);
  // Not library mode, which would inline every picture and font into the script.
  return {
    build: {
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'strict',
        output: {
          entryFileNames: 'app.js',
          assetFileNames: ({ names }) =>
            names[0]?.endsWith('.css') ? 'app.css' : 'assets/[name]-[hash][extname]',
        },
      },
    },
  };
}

interface PackageJson {
  name?: string;
  version?: string;
  description?: string;
  author?: string | { name?: string; email?: string };
}

function readPackage(root: string): PackageJson {
  const file = path.join(root, 'package.json');
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8').trimStart()) as object) : {};
}

function manifestOf(root: string, options: RvstOptions): RvstOptions {
  const { name, version, description, author } = readPackage(root);
  const id = options.id ?? name?.replace(/^@/, '').replace('/', '.');
  const publisher =
    typeof author === 'string'
      ? author.replace(/\s*\(https?:.*\)$/, '')
      : [author?.name, author?.email && `<${author.email}>`].filter(Boolean).join(' ');
  return {
    id,
    name,
    version,
    description: description || undefined,
    publisher: publisher || undefined,
    ...options,
  };
}

function settings(options: RvstOptions): Plugin {
  let root = process.cwd();
  return {
    name: 'rvst',
    // For `rvst dev`, which builds nothing.
    api: { manifest: () => manifestOf(root, options) },
    config(config, { command, mode }) {
      root = path.resolve(config.root ?? '.');
      if (command !== 'build')
        return { optimizeDeps: { entries: ['index.html', ...ENTRIES] }, test: VITEST_SETTINGS };
      const { build } = bundleSettings(config, root);
      const environment = JSON.stringify(mode === 'development' ? mode : 'production');
      return {
        define: { 'process.env.NODE_ENV': environment, ...config.define },
        build: {
          target: 'es2023',
          // Keeps modern CSS as it was written, which is smaller and quicker to match.
          cssTarget: 'chrome130',
          sourcemap: true,
          // `rvst package` adds these to the licences that a package carries.
          license: { fileName: 'rvst-licenses.md' },
          ...build,
          ...config.build,
          rolldownOptions: { ...build?.rolldownOptions },
          lib: undefined,
        },
      };
    },
    generateBundle() {
      if (this.environment.config.consumer === 'server') return;
      const manifest = manifestOf(root, options);
      if (options.icon) {
        manifest.icon = 'rvst-icon.png';
        this.emitFile({
          type: 'asset',
          fileName: manifest.icon,
          source: readFileSync(path.resolve(root, options.icon)),
        });
      }
      this.emitFile({
        type: 'asset',
        fileName: 'rvst.json',
        source: `${JSON.stringify(manifest, null, 2)}\n`,
      });
    },
  };
}

/** Stands beside `svelte()` in a Vite config. */
export function rvstPlugin(options: RvstOptions = {}): Plugin[] {
  checkOptions(options);
  return [settings(options), cssPlugin(), ...enginePlugins(options)];
}

export default rvstPlugin;
