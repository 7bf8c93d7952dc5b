// Refuses a package that would not start on its users' machines.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { Failure } from '../errors.ts';
import { HOST, isBuiltFor, type Target } from './targets.ts';

/** The libraries that this Node does not hold itself. */
function sharedLibraries(): string[] {
  return Object.entries(process.config.variables)
    .filter(([name, value]) => /^node_shared(_|$)/.test(name) && `${value}` === 'true')
    .map(([name]) => name.slice('node_shared_'.length) || 'libnode');
}

/** The Node to pack: the one that `--node` gives, or else the one that runs this command. */
export function nodeFor(target: Target, given: string | undefined): string {
  if (given !== undefined) {
    if (statSync(given, { throwIfNoEntry: false })?.isFile() && isBuiltFor(given, target))
      return realpathSync.native(given);
    throw new Failure(`--node ${given} is not a program for ${target}`);
  }
  if (target !== HOST) {
    throw new Failure(
      `the app runs on Node, and this Node is for ${HOST}. Download Node ${process.version} ` +
        `for ${target} from nodejs.org, and give its program as --node.`,
    );
  }
  const shared = sharedLibraries();
  if (shared.length === 0) return process.execPath;
  throw new Failure(
    `${process.execPath} cannot be packed, since it needs libraries that users lack: ${shared.join(', ')}. ` +
      'Run this command with a Node from nodejs.org, which is one file.',
  );
}

/** npm and Cargo have left native code for this machine, which another cannot run. */
export function checkNativeCode(
  target: Target,
  root: string,
  files: string[],
  runtime: string | undefined,
): void {
  if (target === HOST) return;
  if (runtime && !isBuiltFor(runtime, target))
    throw new Failure(`${runtime} is not built for ${target}. Give one that is as --runtime.`);
  // A package may bring an addon for each platform.
  const ownerOf = (name: string) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(name)?.[0] ?? name;
  const addons = files.filter((name) => name.endsWith('.node'));
  const lacking = new Set(addons.map(ownerOf));
  for (const name of addons)
    if (isBuiltFor(path.join(root, name), target)) lacking.delete(ownerOf(name));
  if (lacking.size === 0) return;
  throw new Failure(
    `there is no addon for ${target} in ${[...lacking].join(', ')}. Build the app on ${target}.`,
  );
}

/** `needed` is what the app imports from outside its own files as it starts. */
export function checkImports(needed: string[], withNode: boolean, root: string): void {
  const isPacked = (name: string) => {
    const [folder = ''] = /^(@[^/]+\/)?[^/]+/.exec(name) ?? [];
    // `require` cannot resolve a package that exports to `import` alone.
    if (existsSync(path.join(root, 'node_modules', folder, 'package.json'))) return true;
    try {
      const file = createRequire(path.join(root, 'app.js')).resolve(name);
      return path.toNamespacedPath(file).startsWith(path.toNamespacedPath(root) + path.sep);
    } catch {
      return false;
    }
  };
  const absent = needed.filter((name) => !isBuiltin(name) && !(withNode && isPacked(name)));
  if (absent.length > 0)
    throw new Failure(`the app imports ${absent.join(', ')}, which is not in it. Bundle that too.`);
  if (!withNode && needed.length > 0) throw new Failure(lackedByQuickJs(needed));
}

export const lackedByQuickJs = (names: string[]) =>
  `the app imports ${names.join(', ')}, which QuickJS lacks. Package it with --engine node.`;
