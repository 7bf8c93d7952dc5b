// Finds a module's imports, and the store in which they can all be.
import type { WasmExtern, WasmKind, WasmModule } from '../../host/wasm.ts';
import { createStore, engine, LinkError, type Store } from './engine.ts';
import { checkImports } from './namespace.ts';
import { bringTo, findPlace, isTied, objectAt } from './objects.ts';

export interface Import {
  label: string;
  kind: WasmKind;
  value: unknown;
  /** The type of a global that is given as its value. */
  content?: string;
}

function fits(value: unknown, content: string): boolean {
  if (content === 'anyfunc') return value === null || !!engine.storeOf(value);
  if (content === 'externref' || content === 'v128') return content === 'externref';
  return typeof value === (content === 'i64' ? 'bigint' : 'number');
}

/** https://webassembly.github.io/spec/js-api/#read-the-imports */
export function readImports(module: WasmModule, given: unknown): Import[] {
  checkImports(given);
  return engine.importsOf(module).map(([from, name, kind, content]) => {
    const label = `Import "${from}" "${name}"`;
    const source = given && (given as Record<string, unknown>)[from];
    if (Object(source) !== source) throw new TypeError(`${label}: "${from}" is not an object.`);
    const value = (source as Record<string, unknown>)[name];
    if (kind === 'function' ? typeof value === 'function' : findPlace(kind, value)) {
      return { label, kind, value };
    }
    if (content && fits(value, content)) return { label, kind, value, content };
    throw new LinkError(`${label}: a ${content ? `global of type ${content}` : kind} is needed.`);
  });
}

function chooseStore(module: WasmModule, imports: Import[]): Store {
  let tied: Store | undefined;
  let called: Store | undefined;
  for (const { label, kind, value } of imports) {
    if (kind === 'function') {
      called ??= engine.storeOf(value) as Store | undefined;
      continue;
    }
    const place = findPlace(kind, value);
    if (!place || !isTied(kind, place)) continue;
    if ((tied ??= place[0]) !== place[0]) {
      throw new LinkError(
        `${label}: this ${kind} and an earlier import are used by unrelated code.`,
      );
    }
  }
  // Calls within a store are quicker, but a memory there would live as long as all the rest.
  return tied ?? (engine.hasMemory(module) ? undefined : called) ?? createStore(module);
}

/** https://webassembly.github.io/spec/js-api/#create-an-exports-object */
export function instantiate(module: WasmModule, imports: Import[]): object {
  const store = chooseStore(module, imports);
  const externs = imports.map(({ kind, value, content }): WasmExtern => {
    if (kind === 'function') return value as WasmExtern;
    if (content) return engine.createGlobal(store, content, false, value);
    return bringTo(store, kind, value as object);
  });
  store.isSettled = true;
  const made = engine.instantiate(store, module, externs);
  const exports = Object.create(null) as Record<string, unknown>;
  for (const [at, [name, kind]] of engine.exportsOf(module).entries()) {
    exports[name] = kind === 'function' ? made[at] : objectAt(kind, store, made[at] as number);
  }
  return Object.freeze(exports);
}
