// Makes what QuickJS loads for `Intl` beside the bridge: the locale data, and FormatJS's classes.
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { build, type BuildOptions, type Plugin } from 'rolldown';

const CACHE = 'node_modules/.cache/rvst/intl';
const FORMAT_JS = ['locale', 'segmenter', 'getcanonicallocales'];
const SOURCES = [
  ...readdirSync(import.meta.dirname).map((file) => `${import.meta.dirname}/${file}`),
  ...['data-format', 'numbers/units'].map((name) => `js/bridge/src/web/intl/${name}.ts`),
  ...FORMAT_JS.map((name) => `node_modules/@formatjs/intl-${name}/package.json`),
  ...readdirSync('node_modules')
    .filter((name) => name.startsWith('cldr-'))
    .map((name) => `node_modules/${name}/package.json`),
];

/** What FormatJS puts on its classes beyond the standard: a method, and members that are read or set. */
const OWN_METHOD = /^\t(breaksAt)(?=\()/gm;
const OWN_NAMES =
  'polyfilled|availableLocales|relevantExtensionKeys|breaksAt|__\\w*Locale\\w+|__locale\\w+';

/** Makes those names symbols, so that `Intl` has the same members as on V8. */
const hideOwnMembers: Plugin = {
  name: 'hide-own-members',
  transform: (code) =>
    code
      .replace(OWN_METHOD, '[Symbol.for("$1")]')
      .replace(new RegExp(`(?<=\\w)(?:(\\?\\.)|\\.)(${OWN_NAMES})\\b`, 'g'), '$1[Symbol.for("$2")]')
      .replace(/(?<=, )"(__\w+Brand\w+)"/g, 'Symbol.for("$1")')
      .replace(/^\t(__\w*[Ll]ocale\w+)(?=:)/gm, '[Symbol.for("$1")]'),
};

async function make(folder: string, optimize: boolean): Promise<void> {
  if (!existsSync('node_modules/cldr-core'))
    throw new Error('the locale data is missing: run `npm install`');
  mkdirSync(folder, { recursive: true });
  const { writeLocaleData } = await import('./data.ts');
  // Brotli's best takes ten times as long.
  await writeLocaleData(folder, optimize ? 11 : 5);
  await build(
    FORMAT_JS.map((name): BuildOptions => ({
      input: `node_modules/@formatjs/intl-${name}/index.js`,
      plugins: [hideOwnMembers],
      transform: { target: 'es2023' },
      output: {
        file: `${folder}/${name}.js`,
        format: 'cjs',
        exports: 'named',
        codeSplitting: false,
        minify: true,
        keepNames: true,
      },
    })),
  );
}

/** It is made anew only when these scripts or their packages have changed. */
export async function bundleIntl(folder: string, optimize: boolean): Promise<void> {
  const hash = SOURCES.reduce(
    (hash, file) => hash.update(readFileSync(file)),
    createHash('sha256'),
  );
  const cache = `${CACHE}-${optimize ? 'release' : 'dev'}`;
  const made = `${cache}/${hash.digest('hex')}`;
  if (!existsSync(made)) {
    rmSync(cache, { recursive: true, force: true });
    await make(`${cache}/unfinished`, optimize);
    renameSync(`${cache}/unfinished`, made);
  }
  cpSync(made, folder, { recursive: true });
}
