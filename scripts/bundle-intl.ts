// Cuts FormatJS into the chunks that QuickJS loads for `Intl`: one a class, and one a class and locale.
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'rolldown';
import { minifySync } from 'rolldown/utils';

const PACKAGES = 'node_modules/@formatjs';
const WITH_DATA = [
  'PluralRules',
  'NumberFormat',
  'DateTimeFormat',
  'RelativeTimeFormat',
  'ListFormat',
  'DisplayNames',
];
const CLASSES = [...WITH_DATA, 'Locale', 'Segmenter', 'getCanonicalLocales'];

/** The locales that the command carries. A packaged app takes those that it names from these. */
const LOCALES =
  `en en-GB en-AU en-CA en-IN ar cs da de de-CH el es es-MX fa fi fr fr-CA he hi hu id it
  ja ko nb nl pl pt pt-PT ro ru sv th tr uk vi zh zh-Hant`.split(/\s+/);

function write(file: string, code: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, code);
}

function zones(): string {
  let data: unknown;
  const Intl = { DateTimeFormat: { __addTZData: (given: unknown) => (data = given) } };
  runInNewContext(readFileSync(`${PACKAGES}/intl-datetimeformat/add-all-tz.js`, 'utf8'), { Intl });
  return `exports.data = ${JSON.stringify(data)};`;
}

async function make(folder: string): Promise<void> {
  for (const name of CLASSES.map((each) => each.toLowerCase())) {
    await build({
      input: `${PACKAGES}/intl-${name}/index.js`,
      transform: { target: 'es2023' },
      output: {
        file: `${folder}/${name}.js`,
        format: 'cjs',
        exports: 'named',
        codeSplitting: false,
        minify: true,
        keepNames: true,
      },
    });
  }
  for (const name of WITH_DATA.map((each) => each.toLowerCase())) {
    for (const locale of LOCALES) {
      const file = `${PACKAGES}/intl-${name}/locale-data/${locale}.js`;
      if (!existsSync(file)) continue;
      write(
        `${folder}/${locale.toLowerCase()}/${name}.js`,
        minifySync(file, readFileSync(file, 'utf8')).code,
      );
    }
  }
  write(`${folder}/zones.js`, zones());
}

/** The chunks depend only on the installed packages, so they are made once for each install. */
export async function bundleIntl(folder: string): Promise<void> {
  const cache = 'node_modules/.cache/rvst/intl';
  const made = statSync(`${cache}/zones.js`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if ([import.meta.filename, PACKAGES].some((source) => statSync(source).mtimeMs > made))
    await make(cache);
  cpSync(cache, folder, { recursive: true });
}
