// Runs the bridge's chunks on V8, keeping their compiled code for the next start.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { bridgeFolder } from '../installation.ts';

const { setTimeout } = globalThis;
/** By then an app has started, and V8 has compiled what starting needs. */
const SAVE_AFTER_MS = 1500;

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const home = HOME ?? process.getBuiltinModule('node:os').homedir();
  return path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(home, '.cache'), 'rvst', 'code');
}

export function loadChunk(name: string): unknown {
  const file = path.join(bridgeFolder, `${name}.js`);
  const source = `(function (exports) {${fs.readFileSync(file, 'utf8')}\n})`;
  // V8 checks only a source's length, so the entry starts with the file's place and time.
  const stamp = Buffer.from(`${file} ${fs.statSync(file).mtimeMs} ${process.version}\n`);
  const entry = path.join(cacheFolder(), name.replaceAll('/', '-'));
  const cachedData = read(entry, stamp);
  const script = new vm.Script(source, { filename: `rvst:${name}`, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    const save = () => {
      process.off('exit', save);
      write(entry, Buffer.concat([stamp, script.createCachedData()]));
    };
    process.setMaxListeners(0).on('exit', save);
    setTimeout(save, SAVE_AFTER_MS).unref();
  }
  const exports = {};
  (script.runInThisContext() as (exports: object) => void)(exports);
  return exports;
}

function read(entry: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(entry);
    return stamp.equals(bytes.subarray(0, stamp.length)) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function write(entry: string, bytes: Buffer): void {
  const draft = `${entry}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(entry), { recursive: true, mode: 0o700 });
    fs.writeFileSync(draft, bytes);
    fs.renameSync(draft, entry);
  } catch {
    // A full or read-only disk costs only start-up time.
  }
}
