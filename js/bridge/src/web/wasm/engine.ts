// The interpreter that the host lends, and the errors that it throws.
import { defineMethods } from '../../base/globals.ts';
import { host } from '../../host/host.ts';
import type { WasmHooks, WasmModule, WasmStore } from '../../host/wasm.ts';

export const engine = host.webAssembly!();

/** https://webassembly.github.io/spec/js-api/#error-objects */
function errorClass(name: string): ErrorConstructor {
  function type(this: unknown, message?: string, ...rest: unknown[]): Error {
    return Reflect.construct(Error, [message, ...rest], new.target ?? type) as Error;
  }
  const prototype = Object.create(Error.prototype) as object;
  defineMethods(prototype, { constructor: type, name, message: '' });
  Object.defineProperties(type, {
    name: { value: name },
    prototype: { value: prototype, writable: false },
  });
  return Object.setPrototypeOf(type, Error) as ErrorConstructor;
}

export const CompileError = errorClass('CompileError');
export const LinkError = errorClass('LinkError');
export const RuntimeError = errorClass('RuntimeError');

const traps = new WeakSet<object>();

const hooks: WasmHooks = {
  linkError: (message) => new LinkError(message),
  runtimeError(message) {
    const trap = new RuntimeError(message);
    traps.add(trap);
    return trap;
  },
  isTrap: (thrown) => traps.has(thrown as object),
  toList(iterable) {
    // A spread would ask for the iterator twice on QuickJS.
    const [...list] = iterable;
    return list;
  },
};

export type Store = WasmStore & {
  /** What script knows its memories, tables and globals as, by their ids. */
  objects: object[];
  /** Whether code or a buffer relies on what is in it, which therefore cannot move to another. */
  isSettled?: boolean;
};

export function createStore(...module: [] | [WasmModule]): Store {
  return Object.assign(engine.createStore(hooks, ...module), { objects: [] });
}
