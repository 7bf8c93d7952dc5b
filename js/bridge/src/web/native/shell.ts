// `__rvst.shell`: other programs, and the desktop's own for documents.
import type * as Streams from 'web-streams-polyfill';
import type {
  ChildProcess,
  RunOptions,
  RunResult,
  SpawnOptions,
} from '../../../../vite-plugin/native.js';
import { readGlobal } from '../../base/globals.ts';
import { isWindingDown } from '../../base/loop/realm.ts';
import { cancelTask, queueTask } from '../../base/loop/tasks.ts';
import { beginSaving, saving } from '../../base/loop/work.ts';
import { settings } from '../../host/host.ts';
import { Desktop, Documents, type Pipe } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { bytesOf, decodeText, encodeText, isBufferSource, joinBytes } from '../encoding.ts';
import { failure, text } from './arguments.ts';
import { Child } from './child.ts';
import { runJob } from './jobs.ts';

/** More than this of one pipe is for `spawn`, which holds none of it. */
const MAX_OUTPUT_BYTES = 256 << 20;
/** How much a stream reads ahead. A short output is so read to its end, and its pipe closed. */
const READ_AHEAD_BYTES = 64 << 10;
/** How long a program that `run` has given up on has to tidy up. */
const GRACE_MS = 1000;

function inputOf(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return encodeText(chunk);
  if (isBufferSource(chunk)) return bytesOf(chunk);
  throw new TypeError("A program's input must be a string or bytes.");
}

/** Starts a child, and gives it all its input if that is known. */
function start(program: string, args: string[], options: RunOptions, endsInput: boolean): Child {
  const input = options.input === undefined ? undefined : inputOf(options.input);
  const child = new Child(program, args, options);
  // A program may well end without reading it.
  if (input) child.write(input).catch(() => {});
  if (input || endsInput) child.endInput();
  return child;
}

async function readText(child: Child, pipe: Pipe): Promise<string> {
  const pieces = [];
  for (let piece, total = 0; (piece = await child.read(pipe)).length > 0;) {
    if ((total += piece.length) > MAX_OUTPUT_BYTES)
      throw failure('EFBIG', `the program wrote more than 256 MB to ${pipe}; use shell.spawn`);
    pieces.push(piece);
  }
  return decodeText(joinBytes(pieces));
}

export async function run(
  program: string,
  args: string[] = [],
  options: RunOptions = {},
): Promise<RunResult> {
  const child = start(program, args, options, true);
  // What a closing page starts is part of its last work.
  const endWork = isWindingDown() ? saving.begin() : undefined;
  let abort = () => {};
  const aborted = new Promise<never>((_, reject) => (abort = () => reject(options.signal!.reason)));
  options.signal?.addEventListener('abort', abort);
  try {
    const ended = Promise.all([child.exited, readText(child, 'stdout'), readText(child, 'stderr')]);
    const [status, stdout, stderr] = await Promise.race([ended, aborted]);
    return { status, stdout, stderr };
  } catch (error) {
    child.kill();
    // The app has no other way left to end it.
    const force = queueTask(() => child.kill('SIGKILL'), GRACE_MS);
    void child.exited.then(() => cancelTask(force));
    for (const pipe of ['stdout', 'stderr'] as const) child.stopReading(pipe);
    throw error;
  } finally {
    options.signal?.removeEventListener('abort', abort);
    endWork?.();
  }
}

function outputOf(child: Child, pipe: Pipe) {
  let isCancelled = false;
  const source: Streams.UnderlyingSource<Uint8Array> = {
    async pull(controller) {
      const piece = await child.read(pipe);
      if (piece.length > 0) controller.enqueue(piece);
      else if (!isCancelled) controller.close();
    },
    cancel() {
      isCancelled = true;
      child.stopReading(pipe);
    },
  };
  const strategy = { highWaterMark: READ_AHEAD_BYTES, size: (piece: Uint8Array) => piece.length };
  return new (readGlobal<typeof Streams.ReadableStream>('ReadableStream'))(source, strategy);
}

export function spawn(
  program: string,
  args: string[] = [],
  options: SpawnOptions = {},
): ChildProcess {
  const child = start(program, args, options, false);
  const end = () => child.endInput();
  const stdin = new (readGlobal<typeof Streams.WritableStream>('WritableStream'))({
    write: (chunk) => child.write(inputOf(chunk)),
    close: end,
    abort: end,
  });
  void child.exited.then(end);
  const streams = { stdin, stdout: outputOf(child, 'stdout'), stderr: outputOf(child, 'stderr') };
  return {
    // The app knows these streams by the web's own types.
    ...(streams as unknown as Pick<ChildProcess, keyof typeof streams>),
    pid: child.pid,
    exited: child.exited,
    kill: (signal) => child.kill(signal),
  };
}

async function handOver(method: typeof Documents.open, path: string): Promise<void> {
  try {
    await runJob((job) => call(method, job, text(path, 'A path')), beginSaving);
  } catch (error) {
    throw Object.assign(error as Error, { path });
  }
}

export async function open(path: string): Promise<void> {
  const isLink =
    settings.window && settings.engine !== 'sandbox' && /^(https?|mailto):/i.test(path);
  await (isLink ? call(Desktop.openUrl, path) : handOver(Documents.open, path));
}

export const reveal = (path: string) => handOver(Documents.reveal, path);
export const trash = (path: string) => handOver(Documents.trash, path);
