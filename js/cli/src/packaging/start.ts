// Refuses a package that would not start on its users' machines.
import { existsSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { Failure } from '../errors.ts';

/** The libraries that this Node does not hold itself. */
function sharedLibraries(): string[] {
  return Object.entries(process.config.variables)
    .filter(([name, value]) => /^node_shared(_|$)/.test(name) && `${value}` === 'true')
    .map(([name]) => name.slice('node_shared_'.length) || 'libnode');
}

export function checkNode(): void {
  const shared = sharedLibraries();
  if (shared.length === 0) return;
  throw new Failure(
    `${process.execPath} cannot be packed, since it needs libraries that users lack: ${shared.join(', ')}. ` +
      'Run this command with a Node from nodejs.org, which is one file.',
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
