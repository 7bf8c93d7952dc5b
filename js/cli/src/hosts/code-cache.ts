// Compiles the bridge's chunks and an app's large modules on V8, keeping their code for the next start.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { bridgeFolder, cacheFolder } from '../installation.ts';

const { setTimeout } = globalThis;
/** Once the app has mounted, in case it is killed soon, and again when it has been used a little. */
const SAVE_AFTER_MS = [0, 1500];

export function loadChunk(name: string): unknown {
  const file = path.join(bridgeFolder, `${name}.js`);
  const source = `(function (exports) {${fs.readFileSync(file, 'utf8')}\n})`;
  // V8 checks only a source's length, so the entry starts with the file's place and time.
  const stamp = Buffer.from(`${file} ${fs.statSync(file).mtimeMs} ${process.version}\n`);
  const entry = path.join(cacheFolder(), 'code', name.replaceAll('/', '-'));
  const cachedData = read(entry, stamp);
  const script = new vm.Script(source, { filename: `rvst:${name}`, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    const save = () => write(entry, stamp, script.createCachedData());
    process.setMaxListeners(0).on('exit', save);
    for (const delay of SAVE_AFTER_MS) setTimeout(save, delay).unref();
    setTimeout(() => process.off('exit', save), SAVE_AFTER_MS.at(-1)).unref();
  }
  const exports = {};
  (script.runInThisContext() as (exports: object) => void)(exports);
  return exports;
}

/** A shorter module is compiled about as soon as it is looked up. */
const LARGE_MODULE = 200_000;
/** Modules share this many files, so that old builds cannot pile up. */
const MODULE_ENTRIES = 16;
/** On Node 20 neither a module that is read from a cache, nor code that it evaluates, can call `import()`. */
const MAY_IMPORT = /\bimport\s*[(/]|\beval\b|\bFunction\s*\(/;

export function compileModule(
  source: string,
  options: vm.SourceTextModuleOptions,
): vm.SourceTextModule {
  // What script has made an address for may be the user's own, which is not for the disk.
  if (source.length < LARGE_MODULE || !options.identifier?.startsWith('http'))
    return new vm.SourceTextModule(source, options);
  // The entry starts with the whole source, which is quicker to compare than to hash.
  const stamp = Buffer.from(`${process.version} ${source.length}\n${source}`);
  const entry = path.join(cacheFolder(), 'code', `module-${source.length % MODULE_ENTRIES}`);
  const cachedData = read(entry, stamp);
  try {
    if (cachedData) return new vm.SourceTextModule(source, { ...options, cachedData });
  } catch {
    // V8 refuses what was made under other flags.
  }
  const module = new vm.SourceTextModule(source, options) as CacheableModule;
  // It can be made only before the module runs.
  if (!MAY_IMPORT.test(source)) write(entry, stamp, module.createCachedData());
  return module;
}

/** Node's types lack the method. */
type CacheableModule = vm.SourceTextModule & { createCachedData(): Buffer };

function read(entry: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(entry);
    return stamp.equals(bytes.subarray(0, stamp.length)) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function write(entry: string, stamp: Buffer, code: Buffer): void {
  const draft = `${entry}.${process.pid}.${process.hrtime.bigint()}`;
  try {
    fs.mkdirSync(path.dirname(entry), { recursive: true, mode: 0o700 });
    fs.writeFileSync(draft, Buffer.concat([stamp, code]));
    fs.renameSync(draft, entry);
  } catch {
    // A full or read-only disk costs only start-up time.
  }
}
