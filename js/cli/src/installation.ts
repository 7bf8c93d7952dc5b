// Where this copy of the command keeps its parts.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The folder of `@rvst/cli`. Every bundle lies directly in its `dist`. */
export const packageFolder = path.dirname(__dirname);
export const bridgeFolder = path.join(__dirname, 'bridge');

/** For what can be made again. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const home = HOME ?? process.getBuiltinModule('node:os').homedir();
  return path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(home, '.cache'), 'rvst');
}

interface PackageJson {
  version: string;
  /** Added by `npm run pack` when it is asked for a release. */
  publishConfig?: object;
}

export function packageJson(): PackageJson {
  return JSON.parse(readFileSync(path.join(packageFolder, 'package.json'), 'utf8')) as PackageJson;
}

const RUNTIMES: Record<string, string> = { win32: 'runtime.exe', darwin: 'Rust Helper' };
const ABIS: Record<string, string> = { linux: '-gnu', win32: '-msvc' };

/** The platform's name in the napi-rs convention. */
export const platformName = `${process.platform}-${process.arch}${ABIS[process.platform] ?? ''}`;
export const addonName = `rvst.${platformName}.node`;
/** What the app's own Rust program is called in a package for Node. */
export const runtimeName = RUNTIMES[process.platform] ?? 'runtime';

/** The folder of the native code: the last local build, a macOS bundle's, else the platform's package. */
export function nativeFolder(): string | undefined {
  const own = [
    path.join(packageFolder, 'native'),
    path.join(process.execPath, '../../Frameworks'),
  ].find((folder) => existsSync(path.join(folder, addonName)));
  if (own) return own;
  try {
    return path.dirname(require.resolve(`@rvst/cli-${platformName}`));
  } catch {
    return undefined;
  }
}
