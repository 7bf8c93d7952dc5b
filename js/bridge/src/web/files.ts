// `__rvst.fs`. Each operation has a form that waits and one that runs on another thread.
import type {
  AsyncFileOperations,
  FileOperations,
  LaterFileOperations,
  NativeFiles,
} from '../../../vite-plugin/native.js';
import {
  type FileOperation,
  type FileOutcome,
  Files,
  type Folder,
} from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';
import { beginSaving } from '../base/loop/work.ts';
import { bytesOf, encodeText, isBufferSource } from './encoding.ts';
import { lazily } from '../host/parts.ts';

type Operation = FileOperation & { bytes?: Uint8Array };
type Describers<T> = {
  [Name in keyof T]: T[Name] extends (...args: infer Args) => unknown
    ? (...args: Args) => Operation
    : never;
};

function checked(path: unknown): string {
  if (typeof path !== 'string') throw new TypeError('A path must be a string.');
  return path;
}

const on =
  <Name extends Operation['name']>(name: Name) =>
  (path: string) => ({ name, path: checked(path) });

const OPERATIONS: Describers<FileOperations> = {
  readText: on('readText'),
  readBytes: on('readBytes'),
  writeText(path, content) {
    if (typeof content !== 'string') throw new TypeError('writeText needs a string to write.');
    return { ...on('write')(path), bytes: encodeText(content) };
  },
  writeBytes(path, content) {
    if (!isBufferSource(content)) throw new TypeError('writeBytes needs bytes to write.');
    return { ...on('write')(path), bytes: bytesOf(content) };
  },
  exists: on('exists'),
  stat: on('stat'),
  realPath: on('realPath'),
  readDir: on('readDir'),
  makeDir: on('makeDir'),
  rename: (path, to) => ({ ...on('rename')(path), to: checked(to) }),
  remove: (path, options) => ({ ...on('remove')(path), recursive: !!options?.recursive }),
};

/** Gives a failure of the file service the `path`, as Node does. */
function asNodeDoes<T>(path: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw Object.assign(cause as Error, { path });
  }
}

function outcomeOf({ path }: FileOperation, take: () => FileOutcome) {
  return asNodeDoes(path, take) ?? undefined;
}

function runNow({ bytes, ...operation }: Operation): unknown {
  return outcomeOf(operation, () => call(Files.now, operation, bytes));
}

/** What takes the outcome of each queued operation, in the order in which they finish. */
const queued: (() => void)[] = [];
onMessage('fileDone', () => queued.shift()?.());

function runLater({ bytes, ...operation }: Operation): Promise<unknown> {
  asNodeDoes(operation.path, () => call(Files.later, operation, bytes));
  const endWork = beginSaving();
  return new Promise((resolve, reject) => {
    queued.push(() => {
      endWork();
      try {
        resolve(outcomeOf(operation, () => call(Files.take)));
      } catch (error) {
        reject(error);
      }
    });
  });
}

function withEach<T>(describers: object, run: (describe: () => Operation) => unknown): T {
  const entries = Object.entries(describers) as [string, (...args: unknown[]) => Operation][];
  const methods = entries.map(([name, describe]) => [
    name,
    (...args: unknown[]) => run(() => describe(...args)),
  ]);
  return Object.fromEntries(methods) as T;
}

/** These have no form that waits. */
const LATER: Describers<LaterFileOperations> = {
  copy: (path, to) => ({ ...on('copy')(path), to: checked(to) }),
  lstat: on('lstat'),
  entries: on('entries'),
};

const watchPart = lazily(() => import('./native/watch.ts'));
const inTurn = async (describe: () => Operation) => runLater(describe());
const later = withEach<LaterFileOperations>(LATER, inTurn);
const folder = (name: Folder) => asNodeDoes(undefined, () => call(Files.folder, name));
const USER_FOLDERS = ['home', 'desktop', 'documents', 'downloads', 'pictures'];

export const fs: NativeFiles = {
  ...withEach<FileOperations>(OPERATIONS, (describe) => runNow(describe())),
  ...later,
  promises: { ...withEach<AsyncFileOperations>(OPERATIONS, inTurn), ...later },
  url: (path) => asNodeDoes(path, () => call(Files.url, checked(path))),
  watch: (path, listener, options) =>
    asNodeDoes(path, () => watchPart().watch(checked(path), listener, !!options?.recursive)),
  dataDir: () => folder('data'),
  configDir: () => folder('config'),
  cacheDir: () => folder('cache'),
  userDir(name) {
    if (USER_FOLDERS.includes(name)) return folder(name);
    throw new TypeError(`The user's folders are ${USER_FOLDERS.join(', ')}.`);
  },
};
