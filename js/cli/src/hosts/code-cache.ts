// Runs the bridge's chunks on V8, keeping their compiled code for the next start.
// An app's modules are not kept: on Node 20, one read from a cache cannot call `import()`.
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
