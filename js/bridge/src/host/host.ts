// The one interface through which the bridge reaches outside its script engine.
import type { HostReply } from './method.ts';
import type { Settings } from './protocol/index.ts';
import type { WasmEngine } from './wasm.ts';

/** Supplied by Node, by the embedded QuickJS and by the sandbox alike. */
export interface Host {
  /** Applies the first `length` words of an op buffer, with the strings that they refer to. */
  apply(words: Uint32Array, length: number, text: string): void;
  /** Calls a method of the protocol with an array in JSON, and the bytes that some take. */
  callWithJson(method: number, text: string, bytes?: Uint8Array): HostReply;
  /** Calls a method of the protocol whose arguments are numbers. */
  callWithNumbers(method: number, a: number, b: number, c: number, d: number): HostReply;
  /** Milliseconds on a monotonic clock. */
  now(): number;
  /** Asks for one call of the bridge's `wake` after the delay, in place of any earlier request. */
  wakeAfter(delay: number): void;
  /** Runs every queued microtask now. Only for use between callbacks, with no app code below. */
  drainMicrotasks(): void;
  /** Imports one of the app's modules by its absolute URL. */
  importModule(url: string): Promise<Record<string, unknown>>;
  /** Runs a classic script in the global scope and returns its value. */
  evaluate(source: string, url: string): unknown;
  /** Runs one of the bridge's own on-demand chunks and returns its exports. */
  loadChunk(name: string): unknown;
  /** Unpacks one of the bridge's data files, if this build has it. Only QuickJS needs any. */
  readData?(name: string): string | undefined;
  /** For an engine that lacks `ArrayBuffer.prototype.transfer`. */
  transferBuffer?(buffer: ArrayBuffer): ArrayBuffer;
  /** For an engine that lacks `WebAssembly`. */
  webAssembly?(): WasmEngine;
  /**
   * For an engine that is slow to add fields. Copies each model. Each three numbers of `links` then
   * name a copy, a field of it by its place, and the copy to put there.
   */
  copyLinked?<T extends object>(models: T[], links: Uint32Array): T[];
  /** For an engine that lacks `RegExp.$1`. The host keeps the latest match in it. */
  lastMatch?: LastMatch;
  /** Imports what the Vite plugin leaves to Node, as the file `importer` would. */
  importThroughNode?(specifier: string, importer: string): Promise<Record<string, unknown>>;
  /** The page is about to give its window to the next, which may need what it holds. */
  leave?(): void;
  /** Opens a session with V8's inspector on this thread. */
  inspect?(onEvent: (method: string, params: object) => void): EngineInspector;
  /** Set by the bridge itself. */
  devServer?: DevServer;
}

export type LastMatch = [pattern: RegExp, input: string, index: number];

/** V8 answers most commands before `post` returns. */
export interface EngineInspector {
  post(method: string, params: object, done: (error: Error | null, result?: object) => void): void;
  disconnect(): void;
}

/** What answers for the app's origin under `rvst dev`, ahead of the app's files. */
export interface DevServer {
  request(request: ServerRequest): Promise<ServerAnswer | undefined>;
  /** The markup to show, given that of the page's file. Nothing for a bundle. */
  page(markup?: string): Promise<string> | undefined;
  /** Stands for the app's origin in the address of a WebSocket. */
  socketRelay?: string;
}

export interface ServerRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body?: Uint8Array;
  onAbort?(listener: () => void): void;
}

export interface ServerAnswer {
  status: number;
  statusText: string;
  headers: [string, string][];
  body: AsyncIterable<Uint8Array> & { destroy(): void };
}

/** For a host that wants an empty page to fill for itself, as a test runner does. */
export interface Embedding {
  runScripts: boolean;
  onError(error: unknown): void;
  /** Keeps the process running while an app has its terminal. */
  keepAlive?(isNeeded: boolean): void;
}

/** What a page has under `rvst dev`. */
export interface DevTools {
  body(): unknown;
  /** Covers the app with an error, or with null takes that away. */
  showError(text: string | null): void;
  /** Loads the page afresh, without asking it. */
  reload(): void;
}

export let host: Host;
export let settings: Settings;
export let embedding: Embedding | undefined;

/** Called once, before any other part of the bridge runs. */
export function connect(newHost: Host, newSettings: Settings, newEmbedding?: Embedding): void {
  host = newHost;
  settings = newSettings;
  embedding = newEmbedding;
}
