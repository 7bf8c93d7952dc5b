// Writes the notices that `rvst package` puts into every package, from what the build really uses.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';

interface Component {
  name: string;
  /** An SPDX expression. */
  license?: string | null;
  authors?: string[];
  files: string[];
}

const NOTICE_NAME = /^((un)?licen[cs]e|copying|copyright|notice)/i;
const CODE_NAME = /\.(rs|[cm]?[jt]s|py|toml|json|spdx)$/;

/** Of a choice of licences MIT is taken, which is the shortest. */
function noticesIn(folder: string, license?: string | null, recursive = false): string[] {
  const files = readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => NOTICE_NAME.test(path.basename(name)) && !CODE_NAME.test(name))
    .map((name) => path.join(folder, name))
    // Some keep a folder of them.
    .flatMap((file) =>
      statSync(file).isFile() ? file : readdirSync(file).map((name) => path.join(file, name)),
    )
    .filter((file) => statSync(file).isFile())
    .sort();
  const isNamed = (pattern: RegExp) => (file: string) => pattern.test(path.basename(file));
  const hasChoice = !license?.includes('AND') && files.some(isNamed(/mit/i));
  return hasChoice ? files.filter((file) => !isNamed(/apache/i)(file)) : files;
}

/** Each text comes once, after all that it covers. */
function notice(components: Component[]): string {
  const groups = new Map<string, { names: Set<string>; text: string }>();
  for (const { name, license, authors = [], files } of components) {
    const texts = files.map((file) => readFileSync(file, 'utf8').replaceAll('\r', '').trimEnd());
    const by = files.length === 0 && authors.length > 0 ? `, by ${authors.join(', ')}` : '';
    if (texts.length === 0)
      texts.push('These come with no text of their own. See https://spdx.org/licenses/.');
    for (const text of texts) {
      const key = text.replace(/\s+/g, '');
      if (!groups.has(key)) groups.set(key, { names: new Set(), text });
      groups.get(key)!.names.add(`${name}${license ? ` (${license})` : ''}${by}`);
    }
  }
  return [...groups.values()]
    .map(({ names, text }) => `${[...names].join('\n')}\n\n${text}\n`)
    .join(`\n${'-'.repeat(80)}\n\n`);
}

interface Metadata {
  workspace_members: string[];
  packages: {
    id: string;
    name: string;
    version: string;
    license: string | null;
    authors: string[];
    manifest_path: string;
    targets: { kind: string[] }[];
  }[];
  resolve: {
    nodes: { id: string; deps: { pkg: string; dep_kinds: { kind: string | null }[] }[] }[];
  };
}

/** The crates that are linked into the launcher or the addon. */
function crates(triple: string): Component[] {
  const args = ['metadata', '--format-version=1', '--filter-platform', triple];
  const { packages, resolve, workspace_members } = JSON.parse(
    execFileSync('cargo', args, { encoding: 'utf8', maxBuffer: 1 << 28 }),
  ) as Metadata;
  const isMacro = (id: string) =>
    packages.some((each) => each.id === id && each.targets[0]?.kind.includes('proc-macro'));
  const roots = packages.filter(({ name }) => name === 'rvst-launcher' || name === 'rvst-napi');
  // The loop also visits what it adds.
  const linked = new Set(roots.map(({ id }) => id));
  for (const id of linked) {
    for (const { pkg, dep_kinds } of resolve.nodes.find((node) => node.id === id)!.deps)
      if (dep_kinds.some(({ kind }) => kind === null) && !isMacro(pkg)) linked.add(pkg);
  }
  return packages
    .filter(({ id }) => linked.has(id) && !workspace_members.includes(id))
    .map(({ name, version, license, authors, manifest_path }) => ({
      name: `${name} ${version}`,
      license,
      authors,
      // The C library that such a crate holds has a licence of its own.
      files: noticesIn(path.dirname(manifest_path), license, name.endsWith('-sys')),
    }));
}

/** Writes `licenses.txt` beside the binaries for a Rust target, by default this machine's. */
export function writeNativeLicenses(folder: string, triple?: string): void {
  triple ??= execFileSync('rustc', ['--print', 'host-tuple'], { encoding: 'utf8' }).trim();
  const fonts = readdirSync('fonts')
    .filter((file) => /licen[cs]e|ofl/i.test(file))
    .map((file) => ({ name: `The font ${file.split('-')[0]}`, files: [`fonts/${file}`] }));
  const components = [
    { name: 'RVST', license: 'Apache-2.0', files: ['LICENSE'] },
    { name: "Rust's standard library", license: 'Apache-2.0', files: ['LICENSE'] },
    ...fonts,
    ...crates(triple),
  ];
  mkdirSync(folder, { recursive: true });
  // The Mozilla Public License asks that users be told where the source is.
  const source = 'The source of each crate below is at https://crates.io/crates/NAME/VERSION.\n\n';
  writeFileSync(path.join(folder, 'licenses.txt'), source + notice(components));
}

interface PackageJson {
  name: string;
  version: string;
  license?: string;
  dependencies?: Record<string, string>;
}

const packageIn = (folder: string) =>
  JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as PackageJson;

/** Writes the notice for the packages that these modules are from, and for those of `Intl`. */
export function writeScriptLicenses(file: string, modules: string[]): void {
  // `Intl` is bundled only when it changes, so its packages are found by their dependencies.
  const intl = Object.keys(packageIn('js/bridge').dependencies!).filter((name) =>
    name.startsWith('@formatjs/'),
  );
  const folders = new Set([...intl, 'cldr-core'].map((name) => path.resolve('node_modules', name)));
  for (const folder of folders) {
    for (const name of Object.keys(packageIn(folder).dependencies ?? {})) {
      const places = [folder, '.'].map((from) => path.resolve(from, 'node_modules', name));
      folders.add(places.find(existsSync)!);
    }
  }
  for (const id of modules) {
    const [folder] = /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [];
    if (folder && existsSync(path.join(folder, 'package.json'))) folders.add(path.resolve(folder));
  }
  const components = [...folders].sort().map((folder) => {
    const { name, version, license } = packageIn(folder);
    return { name: `${name} ${version}`, license, files: noticesIn(folder, license) };
  });
  writeFileSync(file, notice(components));
}
