// Chooses what goes into a package.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { FileType } from '../../../vite-plugin/src/options.ts';
import { Failure } from '../errors.ts';
import { bridgeFolder, packageFolder } from '../installation.ts';
import { secretIn } from './secrets.ts';
import { programName, systemOf, type Target } from './targets.ts';

const SOURCE_MAP = /\.([cm]?[jt]s|css|wasm)\.map(\.(gz|br|zst))?$/;

/** The two ends of the DevTools protocol, which no package has. */
const isForDebugging = (file: string) =>
  /cdp-(agent|context|relay|server)\./.test(path.basename(file));

/** What `describeApp` says. */
export interface AppInfo {
  root: string;
  id: string;
  /** The name of its data folders, and the id in its manifest. */
  dataId: string;
  givenId: string | null;
  /** Where its project keeps `dataId`, if the manifest does not. */
  idFile: string | null;
  terminal: boolean;
  files: { served: string[]; leftOut: [path: string, reason: string][] };
  name: string | null;
  version: string | null;
  icon: string | null;
  locales: string[];
  /** These four are as the manifest has them, and `detailsOf` checks them. */
  description: string | null;
  publisher: string | null;
  fileTypes: FileType[] | null;
  urlSchemes: string[] | null;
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
      existsSync(file) &&
      realpathSync.native(file).startsWith(realpathSync.native(root) + path.sep);
    return isInside && statSync(file).isFile() ? [name] : [];
  });
}

/** What `rvst run` serves, but for source maps and earlier outputs. */
export function appFiles({ root, files, icon }: AppInfo, outputs: string[]): AppInfo['files'] {
  const written = outputs.map((file) => path.toNamespacedPath(file));
  const [served, leftOut] = [[] as string[], [...files.leftOut]];
  for (const name of files.served) {
    const file = path.toNamespacedPath(path.join(root, name));
    if (written.some((each) => `${file}${path.sep}`.startsWith(each + path.sep)))
      leftOut.push([name, 'an earlier package']);
    else if (SOURCE_MAP.test(name)) leftOut.push([name, 'a source map']);
    else served.push(name);
  }
  const secrets = served.flatMap((name) => {
    // A style sheet that was named on the command line may lie elsewhere.
    const kind = existsSync(path.join(root, name)) && secretIn(path.join(root, name));
    return kind ? `\n  ${name} looks like ${kind}` : [];
  });
  if (secrets.length > 0) {
    throw new Failure(
      `anyone with the program could read what it holds. Move these out of ${root}:${secrets.join('')}`,
    );
  }
  if (icon && !served.includes(path.posix.normalize(icon)))
    throw new Failure(`the icon ${icon} is not among the app's files`);
  return { served, leftOut };
}

/** The bridge's files, with data for these locales or else for all, and the locales that have none. */
export function bridgeChunks(locales: string[]): { chunks: string[]; unknown: string[] } {
  const forQuickjs = filesIn(bridgeFolder, (file) => file.endsWith('.js') || isForDebugging(file));
  const all = forQuickjs.map((file) => file.replace(/\.mjs$/, ''));
  const fileOf = (tag: string) => `intl/${languageOf(tag)}.br`;
  const wanted = ['en', ...locales].map(fileOf);
  const isTrimmed = (file: string) =>
    locales.length > 0 && /^intl\/\w+\.br$/.test(file) && !wanted.includes(file);
  return {
    chunks: all.filter((file) => !isTrimmed(file)),
    unknown: locales.filter((tag) => !all.includes(fileOf(tag))),
  };
}

function languageOf(tag: string): string {
  try {
    return new Intl.Locale(tag).language;
  } catch {
    return tag;
  }
}

/** A name in the package, and a file on disk. */
export type Placed = [name: string, file: string];

/**
 * Node and the part of the command that runs an app. A macOS bundle has the native code among its
 * own files, where it has the app's name and icon, and where a signing tool reaches it.
 */
export function nodeFiles(
  target: Target,
  node: string,
  addon: string,
  runtime?: string,
): { inPayload: Placed[]; inBundle: Placed[] } {
  const dist = path.join(packageFolder, 'dist');
  // The rest of QuickJS's bridge stays, since RVST's own dialogs run on that.
  const isLeftOut = (file: string) =>
    file === path.join(bridgeFolder, 'intl') || isForDebugging(file);
  const scripts = filesIn(dist, isLeftOut).map((name): Placed => [
    `node/cli/dist/${name}`,
    path.join(dist, name),
  ]);
  const isBundle = systemOf(target) === 'darwin';
  const place = (file: string | undefined, inBundle: string, inPayload: string): Placed[] =>
    file ? [[isBundle ? inBundle : inPayload, file]] : [];
  const addonName = path.basename(addon);
  const native = [
    ...place(node, 'Contents/MacOS/Node Helper', programName('node/node', target)),
    ...place(addon, `Contents/Frameworks/${addonName}`, `node/cli/native/${addonName}`),
    ...place(runtime, 'Contents/MacOS/Rust Helper', programName('node/runtime', target)),
  ];
  return isBundle
    ? { inPayload: scripts, inBundle: native }
    : { inPayload: [...native, ...scripts], inBundle: [] };
}

/** Follows the payload and its length. The launcher looks for it from the end of the file. */
const MARKER = 'rvst-payload-end';

export function withMarker(payload: Uint8Array): Buffer {
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(payload.length));
  return Buffer.concat([payload, length, Buffer.from(MARKER)]);
}
