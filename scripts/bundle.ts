// Bundles the bridge, the command and the libraries with Rolldown.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'rolldown';
import { isolatedDeclarationSync } from 'rolldown/experimental';
import { builtInsLibrary, LIBRARY_ENTRY } from './built-ins.ts';
import { bundleIntl } from './intl/bundle.ts';
import { bridgeParts } from './bridge-parts.ts';
import { hideInternalKeys } from './internal-keys.ts';
import { writeScriptLicenses } from './licenses.ts';
import { buildSvelteLibrary } from './svelte-library.ts';

const BRIDGE = 'js/bridge/dist';
const CHUNKS = 'js/bridge/src/web/chunks';
/** What `rvst run` loads, which is one file because Node takes half a millisecond over each. */
const STARTING = /cli[\\/]src[\\/]commands[\\/]run\.ts$/;

/** Every script engine loads a chunk as one CommonJS script that requires nothing. */
function chunk(name: string, input: string, optimize: boolean, folder = BRIDGE): BuildOptions {
  return {
    input,
    platform: 'browser',
    transform: { target: 'es2023' },
    optimization: { inlineConst: { mode: 'all' } },
    output: {
      file: `${folder}/${name}.js`,
      format: 'cjs',
      strict: true,
      codeSplitting: false,
      // Names stay, since those of classes and functions show in apps and their stack traces.
      minify: optimize && {
        compress: { keepNames: { class: true, function: true } },
        mangle: false,
      },
    },
  };
}

/** One entry of the bridge, and the parts that it loads on first use. */
export function realmBundle(
  entry: 'page' | 'worker',
  optimize: boolean,
  folder = BRIDGE,
): BuildOptions {
  const name = entry === 'page' ? 'bridge' : entry;
  const { output, ...options } = chunk(name, `js/bridge/src/app/${entry}.ts`, optimize);
  return {
    ...options,
    plugins: [bridgeParts()],
    preserveEntrySignatures: 'allow-extension',
    output: {
      ...output,
      file: undefined,
      dir: folder,
      codeSplitting: true,
      entryFileNames: `${name}.js`,
      chunkFileNames: `${entry}-[name].js`,
    },
  };
}

/** Writes a library's type declarations beside its bundle. */
function declare(folder: string): void {
  for (const file of readdirSync(`${folder}/src`)) {
    const { code, errors } = isolatedDeclarationSync(
      file,
      readFileSync(`${folder}/src/${file}`, 'utf8'),
    );
    if (errors[0]) throw new Error(`${folder}/src/${file}: ${errors[0].message}`);
    writeFileSync(
      `${folder}/dist/${file.replace(/ts$/, 'd.ts')}`,
      code.replace(/(from "\.[^"]*)\.ts"/g, '$1.js"'),
    );
  }
}

/** Builds, and returns the modules that went in. */
async function modulesOf(options: BuildOptions[]): Promise<string[]> {
  const files = (await build(options)).flatMap(({ output }) => output);
  return files.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
}

/** Fills a folder with what every script engine loads, and returns the modules that went in. */
export async function bundleBridge(folder: string, optimize: boolean, packsTightly = optimize) {
  const chunks = readdirSync(CHUNKS).map((file) =>
    chunk(file.replace(/\.ts$/, ''), `${CHUNKS}/${file}`, true, folder),
  );
  rmSync(folder, { recursive: true, force: true });
  const realms = (['page', 'worker'] as const).map((it) => realmBundle(it, optimize, folder));
  const modules = await modulesOf([...realms, ...chunks]);
  await bundleIntl(`${folder}/intl`, packsTightly);
  hideInternalKeys(folder);
  return modules;
}

export async function bundleScripts(optimize: boolean): Promise<void> {
  const modules = await bundleBridge(BRIDGE, optimize);
  const bundle = async (options: BuildOptions[]) => modules.push(...(await modulesOf(options)));
  // After that, since the embedded QuickJS needs no form of these.
  await bundle([
    { ...chunk('built-ins/library', LIBRARY_ENTRY, true), plugins: [builtInsLibrary()] },
    chunk('built-ins/sandbox', 'js/cli/src/hosts/built-ins/sandbox.ts', true),
  ]);

  for (const folder of ['js/cli/dist', 'js/cli/templates'])
    rmSync(folder, { recursive: true, force: true });
  await bundle([
    {
      input: {
        main: 'js/cli/src/main.ts',
        worker: 'js/cli/src/hosts/worker.ts',
        supervisor: 'js/cli/src/hosts/supervisor.ts',
        packaged: 'js/cli/src/packaged.ts',
        embed: 'js/cli/src/embed.ts',
        'cdp-server': 'js/cli/src/cdp/server.ts',
        'cdp-relay': 'js/cli/src/cdp/relay.ts',
        'cdp-context': 'js/cli/src/cdp/context-app.ts',
        'dev-app': 'js/cli/src/dev/app.ts',
      },
      platform: 'node',
      // The last two are addons that `ws` uses if they are there.
      external: [/quickjs/, 'bufferutil', 'utf-8-validate'],
      // CommonJS starts sooner than ES modules do.
      output: {
        dir: 'js/cli/dist',
        format: 'cjs',
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name].cjs',
        codeSplitting: { groups: [{ name: 'start', test: STARTING }] },
        // The host takes these off the global object before an app runs.
        intro: 'const { process, Buffer } = globalThis;',
      },
    },
    {
      input: ['index', 'native'].map((name) => `js/vite-plugin/src/${name}.ts`),
      platform: 'node',
      external: ['vite'],
      output: { dir: 'js/vite-plugin/dist' },
    },
    {
      input: ['index', 'vitest', 'environment'].map((name) => `js/testing/src/${name}.ts`),
      platform: 'node',
      external: ['vitest'],
      output: { dir: 'js/testing/dist', cleanDir: true },
    },
    {
      input: 'js/testing/src/environment.ts',
      platform: 'node',
      output: { dir: 'js/vitest-environment/dist' },
    },
  ]);
  writeScriptLicenses('js/cli/dist/licenses.txt', modules);
  declare('js/vite-plugin');
  declare('js/testing');
  buildSvelteLibrary('js/terminal');
  cpSync('js/testing/dist/environment.d.ts', 'js/vitest-environment/dist/environment.d.ts');
  cpSync(BRIDGE, 'js/cli/dist/bridge', { recursive: true });
  const filter = (path: string) => !/[\\/](node_modules|dist|gen|rvst-id\.txt)$/.test(path);
  cpSync('templates', 'js/cli/templates', { recursive: true, filter });
}
