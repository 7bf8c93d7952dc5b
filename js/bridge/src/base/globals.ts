// Reads and supplies the globals that one script engine has and another lacks.
import { lazyGlobal, type Interface, named } from './webidl.ts';
import { type Part } from '../host/parts.ts';

/** Defines a global on first use, unless the script engine has its own. */
export function supply(name: string, make: () => unknown): void {
  if (!(name in globalThis)) lazyGlobal(name, make);
}

/** A global that the type checker does not know, as the type that the caller needs of it. */
export function readGlobal<T>(name: string): T {
  return Reflect.get(globalThis, name) as T;
}

/** Defines methods as built-in ones are: writable, and not enumerable. */
export function defineMethods(target: object, methods: object): void {
  for (const [name, value] of Object.entries(methods)) {
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
}

/** Makes what a part exports global under its names, which spaces separate. */
export function exposeLazily<T extends object>(part: Part<T>, names: string): void {
  const [list, earlier] = [names.split(' '), part.onLoad];
  const take = (module: T, name: string) => {
    const value: unknown = Reflect.get(module, name);
    return typeof value === 'function' ? named(name, value as Interface) : value;
  };
  // An instance may reach script before its class is asked for.
  part.onLoad = (module) => {
    earlier?.(module);
    for (const name of list) take(module, name);
  };
  for (const name of list) lazyGlobal(name, () => take(part(), name));
}
