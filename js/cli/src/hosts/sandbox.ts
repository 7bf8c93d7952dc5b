// The host on QuickJS compiled to WebAssembly. The app can reach nothing but the session, which
// refuses files and the network, and it runs under limits on memory and time.
import imported from '@jitl/quickjs-ng-wasmfile-release-sync';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSHandle,
} from 'quickjs-emscripten-core';
import { messageOf } from '../errors.ts';
import type { Config } from '../flags.ts';
import { bridgeFolder } from '../installation.ts';
import { callsOf } from './calls.ts';
import { type HostReply, resolveImport } from './protocol.ts';
import type { Loop } from './run-in-thread.ts';

/** Node has it, but its types come only with those of the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => WebAssembly.Memory;
};

/** Loaded as CommonJS it comes wrapped, and a wrapped variant silently drops the memory given to it. */
const variant = (imported as { default?: typeof imported }).default ?? imported;

const WASM_PAGE_BYTES = 1 << 16;
const INITIAL_PAGES = 256;
/** Well inside V8's own stack, on which WebAssembly's calls run. */
const STACK_BYTES = 400_000;

/** Runs inside the sandbox: adapts the plain functions that cross its wall to the bridge's host. */
const GLUE = `(raw, settings) => {
  const copy = (view, length) => view.buffer.slice(view.byteOffset, view.byteOffset + length);
  const [Bytes, Doubles] = [Uint8Array, Float64Array];
  const loadChunk = (name) => {
    const exports = {};
    raw.chunk(name)(exports);
    return exports;
  };
  loadChunk('built-ins/sandbox').install(loadChunk);
  settings = JSON.parse(settings);
  return loadChunk(settings.worker ? 'worker' : 'bridge').start({
    ...raw,
    loadChunk,
    apply: (words, length, text) => raw.apply(copy(words, length * 4), JSON.stringify(text.toWellFormed())),
    callWithJson(method, text, bytes) {
      const reply = raw.callWithJson(method, text, bytes && copy(bytes, bytes.length));
      return reply && typeof reply === 'object' ? new Bytes(reply) : reply;
    },
    callWithNumbers(method, a, b, c, d) {
      const reply = raw.callWithNumbers(method, a, b, c, d);
      return reply && typeof reply === 'object' ? [...new Doubles(reply)] : reply;
    },
    importModule: (url) => import(url),
  }, settings);
}`;

function bridgeFile(name: string, extension: string): string {
  if (!/^\w[\w/-]*$/.test(name)) throw new Error('no such part of the bridge');
  return path.join(bridgeFolder, `${name}.${extension}`);
}

/** Starts the bridge, and returns the function that wakes it. */
export async function startSandboxHost(loop: Loop, limits: Config['limits']): Promise<() => void> {
  const { session } = loop;
  // The WebAssembly memory is the limit that holds, whatever QuickJS itself counts.
  const maximum = Math.ceil((limits.megabytes * 2 ** 20) / WASM_PAGE_BYTES);
  const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum });
  const grow = wasmMemory.grow.bind(wasmMemory);
  let exhausted = false;
  wasmMemory.grow = (pages) => {
    // Emscripten asks for spare room first and for less after a refusal, so the last word counts.
    exhausted = true;
    const before = grow(pages);
    exhausted = false;
    return before;
  };
  const quickjs = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
  const runtime = quickjs.newRuntime({ maxStackSizeBytes: STACK_BYTES });
  const context = runtime.newContext();

  let deadline = Infinity;
  const breach = () => {
    if (exhausted)
      return `the app used more than ${limits.megabytes} MB in the sandbox; --memory-limit allows more`;
    if (loop.now() > deadline)
      return `a task ran for more than ${limits.seconds} s in the sandbox; --time-limit allows more`;
    return undefined;
  };
  const enforce = (otherwise?: string) => {
    const failure = breach() ?? otherwise;
    if (!failure) return false;
    session.fail(failure);
    return process.exit(1);
  };
  runtime.setInterruptHandler(() => enforce());
  runtime.setModuleLoader(
    (url) => {
      if (!resolveImport(url, url))
        return { error: new TypeError(`the sandbox cannot import "${url}"`) };
      const source = session.readModule(url);
      // This loader is not told of an import's attributes.
      if (new URL(url).pathname.endsWith('.json'))
        return `export default JSON.parse(${JSON.stringify(source)});`;
      return `import.meta.url = ${JSON.stringify(url)};${source.replace(/^#!/, '//')}`;
    },
    (base, name) => resolveImport(name, base) ?? name,
  );

  let draining = false;
  const drainMicrotasks = () => {
    if (draining) return;
    draining = true;
    while (runtime.hasPendingJob()) runtime.executePendingJobs().dispose();
    draining = false;
  };
  const text = (handle: QuickJSHandle) => context.getString(handle);
  const bytesOf = (handle: QuickJSHandle) =>
    context.getArrayBuffer(handle).consume((view) => view.value.slice());
  const calls = callsOf(session);
  /** Bytes and lists of numbers both cross as a buffer, which the glue tells apart by the call. */
  const toGuest = (reply: HostReply) => {
    if (reply === null) return context.null;
    if (typeof reply === 'boolean') return reply ? context.true : context.false;
    if (typeof reply === 'number') return context.newNumber(reply);
    if (typeof reply === 'string') return context.newString(reply);
    return context.newArrayBuffer(
      (Array.isArray(reply) ? new Float64Array(reply) : reply.slice()).buffer,
    );
  };
  const number = (handle: QuickJSHandle) => context.getNumber(handle);
  const functions: Record<
    string,
    (
      ...args: [QuickJSHandle, QuickJSHandle, QuickJSHandle, QuickJSHandle, QuickJSHandle]
    ) => ReturnType<typeof context.evalCode> | QuickJSHandle | void
  > = {
    apply(buffer, strings) {
      const words = new Uint32Array(bytesOf(buffer).buffer);
      session.apply(words, words.length, JSON.parse(text(strings)) as string);
    },
    callWithJson(method, request, buffer) {
      enforce();
      const bytes = context.typeof(buffer) === 'object' ? bytesOf(buffer) : undefined;
      return toGuest(calls.callWithJson(number(method), text(request), bytes));
    },
    callWithNumbers(method, a, b, c, d) {
      enforce();
      return toGuest(
        calls.callWithNumbers(number(method), number(a), number(b), number(c), number(d)),
      );
    },
    now: () => context.newNumber(loop.now()),
    wakeAfter: (delay) => loop.wakeAfter(number(delay)),
    drainMicrotasks,
    evaluate: (source, url) => context.evalCode(text(source), text(url), { type: 'global' }),
    readData(handle) {
      const file = bridgeFile(text(handle), 'br');
      if (!existsSync(file)) return context.undefined;
      return context.newString(brotliDecompressSync(readFileSync(file)).toString());
    },
    chunk(handle) {
      const name = text(handle);
      const source = readFileSync(bridgeFile(name, 'js'), 'utf8');
      return context.evalCode(`(function (exports) {${source}\n})`, `rvst:${name}`, {
        type: 'global',
      });
    },
  };
  const raw = context.newObject();
  for (const [name, implementation] of Object.entries(functions)) {
    const guest = context.newFunction(name, implementation as (...args: QuickJSHandle[]) => void);
    guest.consume((handle) => context.setProp(raw, name, handle));
  }

  const start = context.unwrapResult(context.evalCode(GLUE, 'rvst:sandbox', { type: 'global' }));
  const bridge = context.unwrapResult(
    context.callFunction(start, context.undefined, raw, context.newString(session.settings())),
  );
  const wake = context.getProp(bridge, 'wake');
  return () => {
    deadline = loop.now() + limits.seconds * 1000;
    try {
      drainMicrotasks();
      context.unwrapResult(context.callFunction(wake, bridge)).dispose();
      drainMicrotasks();
      enforce();
    } catch (error) {
      enforce(`the sandbox failed: ${messageOf(error)}`);
    }
  };
}
