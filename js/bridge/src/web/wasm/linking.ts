// Finds a module's imports, and the store in which they can all be.
import type { WasmExtern, WasmKind, WasmModule } from '../../host/wasm.ts';
import { createStore, engine, LinkError, type Store } from './engine.ts';
import { createTag, helpersOf, typesOf } from './exceptions.ts';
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

function isOfKind(value: unknown, kind: WasmKind): boolean {
  if (kind === 'function') return typeof value === 'function';
  return !!(kind === 'tag' ? typesOf(value) : findPlace(kind, value));
}

/** https://webassembly.github.io/spec/js-api/#read-the-imports */
export function readImports(module: WasmModule, given: unknown): Import[] {
  checkImports(given);
  return engine.importsOf(module).map(([from, name, kind, content]) => {
    const label = `Import "${from}" "${name}"`;
    const source = given && (given as Record<string, unknown>)[from];
    if (Object(source) !== source) throw new TypeError(`${label}: "${from}" is not an object.`);
    const value = (source as Record<string, unknown>)[name];
    if (isOfKind(value, kind)) return { label, kind, value };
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
    if (kind === 'tag') continue;
    const place = findPlace(kind, value);
    if (!place || !isTied(kind, place)) continue;
    if ((tied ??= place[0]) !== place[0]) {
      throw new LinkError(
        `${label}: this ${kind} and an earlier import are used by unrelated code.`,
      );
    }
  }
  // Calls within a store are quicker.
  return tied ?? (engine.standsAlone(module) ? undefined : called) ?? createStore(module);
}

function tagsFor(module: WasmModule, imports: Import[]): object[] {
  const given = imports.filter(({ kind }) => kind === 'tag');
  return engine.tagsOf(module).map((types, at) => {
    if (!given[at]) return createTag(types);
    const { label, value } = given[at];
    if (`${typesOf(value)}` === `${types}`) return value as object;
    throw new LinkError(`${label}: the tag's type does not match.`);
  });
}

/** https://webassembly.github.io/spec/js-api/#create-an-exports-object */
export function instantiate(module: WasmModule, imports: Import[]): object {
  const [store, tags] = [chooseStore(module, imports), tagsFor(module, imports)];
  const externs = imports.map(({ kind, value, content }): WasmExtern => {
    if (kind === 'function') return value as WasmExtern;
    if (kind === 'tag') return tags.indexOf(value as object);
    if (content) return engine.createGlobal(store, content, false, value);
    return bringTo(store, kind, value as object);
  });
  store.isSettled = true;
  const made = engine.instantiate(store, module, [...externs, ...tags.flatMap(helpersOf)]);
  const exports = Object.create(null) as Record<string, unknown>;
  for (const [at, [name, kind]] of engine.exportsOf(module).entries()) {
    const id = made[at] as number;
    if (kind === 'function') exports[name] = made[at];
    else exports[name] = kind === 'tag' ? tags[id] : objectAt(kind, store, id);
  }
  return Object.freeze(exports);
}
