// Finds installed packages, tells which of them need Node, and copies those beside a build.
import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';

type Names = Record<string, string>;
interface PackageJson extends Record<string, unknown> {
  dependencies?: Names;
  optionalDependencies?: Names;
  peerDependencies?: Names;
}
export type Resolve = (specifier: string, importer: string) => Promise<string | undefined>;

const COMMENT = /^\s*(\/\*[^]*?\*\/|\/\/.*)/gm;
const STATIC_IMPORT = /(?:^|;)\s*(?:import|export)\s*(?:[\w$*{},\s]+?from\s*)?["']([^"'\n]+)["']/gm;
const REQUIRE = /\brequire\(\s*["']([^"'\n]+)["']\s*\)/g;

/** The package that a bare specifier names. */
export const packageName = (specifier: string): string | undefined =>
  /^(@[^/]+\/)?\w[^/:?]*(?=\/|$)/.exec(specifier)?.[0];

/** A package's real folder, as Node finds it from another. */
export function findPackage(name: string, from: string): string | undefined {
  const folder = path.join(from, 'node_modules', name);
  if (existsSync(path.join(folder, 'package.json'))) return realpathSync(folder);
  return path.dirname(from) === from ? undefined : findPackage(name, path.dirname(from));
}

const readPackage = (folder: string) =>
  JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8').trimStart()) as PackageJson;

/** An installed package such as `buffer` goes before Node's module of that name. */
export const isNodeModule = (specifier: string, importer: string): boolean =>
  specifier.startsWith('node:') ||
  (isBuiltin(specifier) && !findPackage(packageName(specifier) ?? '', path.dirname(importer)));

/** Whether a package says that it works without Node. */
function isForBrowsers({ browser, svelte, exports, peerDependencies }: PackageJson): boolean {
  const hasCondition = /"(browser|svelte)":/.test(JSON.stringify(exports ?? null));
  return Boolean(browser || svelte || peerDependencies?.svelte || hasCondition);
}

function importsOf(file: string, ...patterns: RegExp[]): string[] {
  if (!/\.[cm]?js$/.test(file) || !existsSync(file)) return [];
  const code = readFileSync(file, 'utf8').replace(COMMENT, '');
  return patterns.flatMap((pattern) => [...code.matchAll(pattern)].map(([, name]) => name!));
}

/** The module of Node's that a package's entry cannot load without. A `require` may be guarded. */
export function staticNodeImport(folder: string, entry: string): string | undefined {
  if (isForBrowsers(readPackage(folder))) return undefined;
  return importsOf(entry, STATIC_IMPORT).find((name) => isNodeModule(name, entry));
}

/** A `browser` field that only replaces some modules leaves the rest to a bundler's stand-ins. */
function replacementsOf(manifest: PackageJson): object | undefined {
  const { browser } = manifest;
  const isPartial = typeof browser === 'object' && !isForBrowsers({ ...manifest, browser: null });
  return isPartial ? (browser ?? undefined) : undefined;
}

/** Whether an import leads to one of Node's modules or to an addon, with no build for browsers on the way. */
export async function needsNode(
  specifier: string,
  importer: string,
  resolve: Resolve,
  seen: Set<string> = new Set(),
  replaced: object = {},
): Promise<boolean> {
  if (Object.hasOwn(replaced, specifier)) return false;
  if (isNodeModule(specifier, importer) || specifier.endsWith('.node')) return true;
  const name = packageName(specifier);
  const folder = name && findPackage(name, path.dirname(importer));
  if (folder) {
    const manifest = readPackage(folder);
    if (manifest.napi || manifest.gypfile) return true;
    if (isForBrowsers(manifest) && !replacementsOf(manifest)) return false;
    replaced = replacementsOf(manifest) ?? {};
  }
  // It fails for a package that exports to Node alone.
  const file = await resolve(specifier, importer).catch(() => null);
  if (file === null || file?.endsWith('.node')) return true;
  if (!file || seen.has(file)) return false;
  seen.add(file);
  for (const each of importsOf(file, STATIC_IMPORT, REQUIRE)) {
    if (await needsNode(each, file, resolve, seen, replaced)) return true;
  }
  return false;
}

/** Copies packages, by name and folder, and all that they depend on into `out`'s `node_modules`. */
export function copyPackages(packages: Map<string, string>, out: string): void {
  const placeIn = (parent: string, name: string) => path.join(parent, 'node_modules', name);
  const placed = new Map([...packages].map(([name, folder]) => [placeIn(out, name), folder]));
  const visibleFrom = (place: string, name: string): string | undefined =>
    placed.get(placeIn(place, name)) ??
    (place === out ? undefined : visibleFrom(path.dirname(place), name));
  // The loop also visits what it adds.
  for (const [place, folder] of placed) {
    const filter = (file: string) =>
      !/^(node_modules|\.git)$/.test(path.relative(folder, file).split(path.sep)[0]!);
    cpSync(folder, place, { recursive: true, dereference: true, filter });
    const { dependencies, optionalDependencies, peerDependencies } = readPackage(folder);
    const names = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
    for (const name of names) {
      const [needed, visible] = [findPackage(name, folder), visibleFrom(place, name)];
      if (needed && needed !== visible) placed.set(placeIn(visible ? place : out, name), needed);
    }
  }
}
