// What a script engine without WebAssembly gives the bridge to build it on: see `rvst-wasm`.

declare const opaque: unique symbol;

export type WasmModule = { [opaque]: 'module' };
/** Instances that are linked to each other, with their memories, tables and globals. */
export type WasmStore = { [opaque]: 'store' };
/** A function, a tag's index in its module, or the id of a memory, a table or a global in its store. */
export type WasmExtern = number | ((...args: never[]) => unknown);
export type WasmKind = 'function' | 'table' | 'memory' | 'global' | 'tag';

/** Each kind of object has some of these. */
export interface WasmType {
  maximum?: number;
  content: string;
  isMutable: boolean;
}

export interface WasmHooks {
  linkError(message: string): Error;
  runtimeError(message: string): Error;
  /** No handler in WebAssembly catches one. */
  isTrap(thrown: unknown): boolean;
  toList(iterable: Iterable<unknown>): unknown[];
}

export interface WasmEngine {
  validate(bytes: Uint8Array): boolean;
  /** Text says what is wrong. */
  compile(bytes: Uint8Array): WasmModule | string;
  bytesOf(module: WasmModule): ArrayBuffer;
  /** Whether it should not join a store for the mere sake of calling into it. */
  standsAlone(module: WasmModule): boolean;
  /** The types of the values of each tag, those that it imports first. */
  tagsOf(module: WasmModule): string[][];
  importsOf(module: WasmModule): [module: string, name: string, WasmKind, content?: string][];
  exportsOf(module: WasmModule): [name: string, WasmKind][];
  customSections(module: WasmModule, name: string): ArrayBuffer[];
  /** A store that is made for a module need not compile it again. */
  createStore(hooks: WasmHooks, ...module: [] | [WasmModule]): WasmStore;
  /** For a function that WebAssembly exports. */
  storeOf(value: unknown): WasmStore | undefined;
  /** Imports and exports are in the module's order. The imports go on with each tag's helpers. */
  instantiate(store: WasmStore, module: WasmModule, imports: WasmExtern[]): WasmExtern[];
  createMemory(store: WasmStore, initial: number, maximum: number | undefined): number;
  createTable(
    store: WasmStore,
    content: string,
    initial: number,
    maximum: number | undefined,
    value: unknown,
  ): number;
  createGlobal(store: WasmStore, content: string, isMutable: boolean, value: unknown): number;
  describe(store: WasmStore, id: number): WasmType;
  size(store: WasmStore, id: number): number;
  /** Answers the size before. A table's new entries get the value. */
  grow(store: WasmStore, id: number, by: number, value: unknown): number;
  /** An entry of a table, or the value of a global. */
  read(store: WasmStore, id: number, index: number): unknown;
  write(store: WasmStore, id: number, index: number, value: unknown): void;
  buffer(store: WasmStore, id: number): ArrayBuffer;
}
