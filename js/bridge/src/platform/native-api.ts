// `globalThis.__rvst`: the window and the files.
import type { NativeApi } from '../../../vite-plugin/native.js';
import { exit } from '../app/lifecycle.ts';
import { defineGlobal, lazyGlobal } from '../dom/webidl.ts';
import { settings } from '../host/host.ts';
import { call, callForBytes } from '../host/services.ts';
import { queueTask } from '../loop/tasks.ts';
import { type BufferSource, bytesOf, encodeText } from './encoding.ts';

/** Gives a failure of the file service Node's `code` and `path`. */
function onPath<T>(path: string, work: (args: { path: string }) => T): T {
  if (typeof path !== 'string') throw new TypeError('A path must be a string.');
  try {
    return work({ path });
  } catch (cause) {
    const { message } = cause as Error;
    throw Object.assign(new Error(message), { code: /^[A-Z_]+(?=:)/.exec(message)?.[0], path });
  }
}

function write(path: string, bytes: Uint8Array): void {
  onPath(path, (args) => call('files', 'write', args, bytes));
}

const files = {
  readText: (path: string) => onPath(path, (args) => call<string>('files', 'readText', args)),
  readBytes: (path: string) => onPath(path, (args) => callForBytes('files', 'readBytes', args)),
  writeText(path: string, content: string): void {
    if (typeof content !== 'string') throw new TypeError('writeText needs a string to write.');
    write(path, encodeText(content));
  },
  writeBytes: (path: string, content: BufferSource) => write(path, bytesOf(content)),
  exists: (path: string) => onPath(path, (args) => call<boolean>('files', 'exists', args)),
  readDir: (path: string) => onPath(path, (args) => call<string[]>('files', 'readDir', args)),
  makeDir: (path: string) => void onPath(path, (args) => call('files', 'makeDir', args)),
  remove(path: string, { recursive = false } = {}): void {
    onPath(path, (args) => call('files', 'remove', { ...args, recursive }));
  },
  dataDir: () => call<string>('files', 'dataDir'),
};

function finite(numbers: Record<string, number>): object {
  for (const [name, value] of Object.entries(numbers)) {
    if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number.`);
  }
  return numbers;
}

function close(): void {
  call('desktop', 'record', { name: 'close', args: [] });
  if (!settings.headless) queueTask(() => exit(0));
}

function createApi(): NativeApi {
  const tell = (command: string, args?: object) => void call('window', command, args);
  return {
    disableDecorations: () => tell('disableDecorations'),
    enableDecorations: () => tell('enableDecorations'),
    startDragging: () => tell('startDragging'),
    minimize: () => tell('minimize'),
    maximize: () => tell('maximize'),
    setSize: (width: number, height: number) => tell('setSize', finite({ width, height })),
    setMinSize: (width: number, height: number) => tell('setMinSize', finite({ width, height })),
    setPosition: (x: number, y: number) => tell('setPosition', finite({ x, y })),
    setFullscreen: (enabled: boolean) => tell('setFullscreen', { enabled: !!enabled }),
    setAlwaysOnTop: (enabled: boolean) => tell('setAlwaysOnTop', { enabled: !!enabled }),
    close,
    fs: files,
  };
}

export function installNativeApi(): void {
  lazyGlobal('__rvst', createApi);
  defineGlobal('close', close);
}
