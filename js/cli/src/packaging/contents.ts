// Chooses what goes into a package.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { addonName, bridgeFolder, nativeFolder, packageFolder } from '../installation.ts';

/** What `describeApp` says. */
export interface AppInfo {
  root: string;
  id: string;
  name: string | null;
  version: string | null;
  icon: string | null;
  locales: string[];
}

/** The files under a folder, with forward slashes. Links that lead out of it are left out. */
function filesIn(
  root: string,
  skip: (file: string) => boolean = () => false,
  folder = '',
): string[] {
  return readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = folder + entry.name;
    const file = path.join(root, name);
    if (skip(file)) return [];
    if (entry.isDirectory()) return filesIn(root, skip, `${name}/`);
    const isInside =
      existsSync(file) && realpathSync(file).startsWith(realpathSync(root) + path.sep);
    return isInside && statSync(file).isFile() ? [name] : [];
  });
}

/** The app's files, without source maps, hidden files, installed packages and earlier outputs. */
export function appFiles({ root }: AppInfo, outputs: string[]): string[] {
  const isLeftOut = (file: string) =>
    outputs.includes(file) ||
    /^(\..*|node_modules|.*\.[cm]?(js|css)\.map)$/.test(path.basename(file));
  return filesIn(root, isLeftOut).sort();
}

/** The bridge's chunks with the data of these locales, and the locales that there is none for. */
export function bridgeChunks(locales: string[]): { chunks: string[]; unknown: string[] } {
  const all = filesIn(bridgeFolder).map((file) => file.replace(/\.js$/, ''));
  const localeOf = (chunk: string) => /^intl\/([^/]+)\//.exec(chunk)?.[1];
  const serves = (chunk: string, tag: string) =>
    `${tag.toLowerCase()}-`.startsWith(`${localeOf(chunk)}-`);
  return {
    chunks: all.filter(
      (chunk) => !localeOf(chunk) || ['en', ...locales].some((tag) => serves(chunk, tag)),
    ),
    unknown: locales.filter((tag) => !all.some((chunk) => serves(chunk, tag))),
  };
}

/** Node and the part of the command that runs an app, as names in the payload and files on disk. */
export function nodeFiles(): [name: string, file: string][] {
  const dist = path.join(packageFolder, 'dist');
  const scripts = filesIn(dist, (file) => file === path.join(bridgeFolder, 'intl'));
  return [
    [process.platform === 'win32' ? 'node/node.exe' : 'node/node', process.execPath],
    [`node/cli/native/${addonName}`, path.join(nativeFolder()!, addonName)],
    ...scripts.map((name): [string, string] => [`node/cli/dist/${name}`, path.join(dist, name)]),
  ];
}
