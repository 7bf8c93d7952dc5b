// What the built-ins share: the chunk that holds other people's implementations of them.

export interface Library {
  /** Runs a module of core-js, which adds what is absent. */
  coreJs: Record<string, () => void>;
  float16(): { Float16Array: unknown; isFloat16Array(value: unknown): boolean };
}

/** The library's name among the bridge's chunks. */
export const LIBRARY = 'built-ins/library';

/** Where core-js keeps its state. An app's own copy of it must not find ours. */
const STORE = '__core-js_shared__';

export function runCoreJs({ coreJs }: Library, modules: string[]): void {
  const wasThere = STORE in globalThis;
  for (const name of modules) coreJs[name]!();
  if (!wasThere) Reflect.deleteProperty(globalThis, STORE);
}

/** Defines members as built-in ones are: configurable, and not enumerable. */
export function define(owner: object, members: object): void {
  for (const key of Reflect.ownKeys(members)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(members, key);
    Reflect.defineProperty(owner, key, { ...descriptor, enumerable: false });
  }
}

/** The same for those that the owner lacks. */
export function fill(owner: object, members: object): void {
  for (const key of Reflect.ownKeys(members))
    if (key in owner) Reflect.deleteProperty(members, key);
  define(owner, members);
}
