// Makes `process` on one of Node's worker threads act as it does on the main one.
import { createReadStream, fstatSync, realpathSync, writeSync } from 'node:fs';
import { addon } from '../addon.ts';
import { pause } from './threads.ts';

function writeAll(descriptor: number, bytes: Buffer): Error | undefined {
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return error as Error;
      pause(1);
    }
  }
}

/** Node passes a thread's output through the main one, which may be parked or serving the windows. */
function writeStreamsDirectly(): void {
  [process.stdout, process.stderr].forEach((stream, at) => {
    stream._writev = undefined;
    stream._write = (chunk: string, encoding, done) =>
      done(writeAll(at + 1, Buffer.from(chunk, encoding)));
  });
}

function openStdin(): object {
  const { isatty, ReadStream } = process.getBuiltinModule('node:tty');
  const stats = fstatSync(0);
  if (isatty(0)) return new ReadStream(0);
  if (!stats.isFIFO() && !stats.isSocket())
    return createReadStream('', { fd: 0, autoClose: false });
  // Importing `node:process` asks for it, which must take none of the harness's input.
  const options = { fd: 0, writable: false, manualStart: true };
  return new (process.getBuiltinModule('node:net').Socket)(options);
}

export function completeProcess(): void {
  writeStreamsDirectly();
  let stdin: object | undefined;
  Object.defineProperty(process, 'stdin', { get: () => (stdin ??= openStdin()) });
  process.chdir = (folder) => {
    const real = realpathSync.native(folder);
    addon().changeFolder(real);
    process.cwd = () => real;
  };
}
