// `WebAssembly` for an engine that has none. https://webassembly.github.io/spec/js-api/
import { defineMethods } from '../../base/globals.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import type { WasmModule } from '../../host/wasm.ts';
import { type Bytes, copyBytes } from '../encoding.ts';
import { CompileError, engine, LinkError, RuntimeError } from './engine.ts';
import { Exception, JSTag, Tag } from './exceptions.ts';
import { type Import, instantiate, readImports } from './linking.ts';
import { addStreaming, checkImports, type Implementation } from './namespace.ts';
import { Global, Memory, Table } from './objects.ts';

const modules = new WeakMap<object, WasmModule>();
const instances = new WeakMap<object, object>();

function compiledOf(value: unknown): WasmModule {
  const compiled = modules.get(value as object);
  if (!compiled) throw new TypeError('A WebAssembly.Module is needed.');
  return compiled;
}

class Module {
  constructor(bytes: unknown) {
    const compiled = engine.compile(copyBytes(bytes));
    if (typeof compiled === 'string') throw new CompileError(compiled);
    modules.set(this, compiled);
  }

  static imports(module: unknown): object[] {
    const imports = engine.importsOf(compiledOf(module));
    return imports.map(([module, name, kind]) => ({ module, name, kind }));
  }

  static exports(module: unknown): object[] {
    return engine.exportsOf(compiledOf(module)).map(([name, kind]) => ({ name, kind }));
  }

  static customSections(module: unknown, name: unknown): ArrayBuffer[] {
    const compiled = compiledOf(module);
    if (arguments.length < 2) throw new TypeError("A section's name is needed.");
    const text = `${name}`;
    // No section is named by half a surrogate pair.
    return /\p{Cs}/u.test(text) ? [] : engine.customSections(compiled, text);
  }
}

class Instance {
  constructor(module: unknown, imports: unknown = undefined) {
    const compiled = compiledOf(module);
    instances.set(this, instantiate(compiled, readImports(compiled, imports)));
  }

  get exports(): object {
    const exports = instances.get(this);
    if (!exports) throw new TypeError('The receiver is not a WebAssembly.Instance.');
    return exports;
  }
}

const nextTask = () => new Promise<void>((resolve) => queueTask(resolve));

async function compileLater(bytes: Bytes): Promise<Module> {
  await nextTask();
  return new Module(bytes);
}

async function instantiateLater(module: unknown, given: unknown): Promise<Instance> {
  const compiled = compiledOf(module);
  const imports: Import[] = readImports(compiled, given);
  await nextTask();
  const instance = Object.create(Instance.prototype) as Instance;
  instances.set(instance, instantiate(compiled, imports));
  return instance;
}

const namespace = {
  Module,
  validate(bytes: unknown): boolean {
    return engine.validate(copyBytes(bytes));
  },
  async compile(bytes: unknown): Promise<Module> {
    return compileLater(copyBytes(bytes));
  },
  async instantiate(source: unknown, imports: unknown = undefined): Promise<object> {
    if (modules.has(source as object)) return instantiateLater(source, imports);
    checkImports(imports);
    const module = await compileLater(copyBytes(source));
    return { module, instance: await instantiateLater(module, imports) };
  },
};

function tag(target: object, value: string): void {
  Object.defineProperty(target, Symbol.toStringTag, { value, configurable: true });
}

/** Web IDL's members are enumerable, where those of a class are not. */
function showMembers(target: object, except: string[]): void {
  for (const name of Object.getOwnPropertyNames(target)) {
    if (!except.includes(name)) Object.defineProperty(target, name, { enumerable: true });
  }
}

for (const [name, type] of Object.entries({
  Module,
  Instance,
  Memory,
  Table,
  Global,
  Tag,
  Exception,
})) {
  Object.defineProperty(type, 'name', { value: name });
  Object.defineProperty(namespace, name, { enumerable: false, configurable: true });
  defineMethods(namespace, { [name]: type });
  showMembers(type, ['length', 'name', 'prototype']);
  showMembers(type.prototype, ['constructor']);
  tag(type.prototype, `WebAssembly.${name}`);
}
defineMethods(namespace, { CompileError, LinkError, RuntimeError });
Object.defineProperty(namespace, 'JSTag', { value: JSTag, configurable: true });
tag(namespace, 'WebAssembly');

export const implementation: Implementation = {
  namespace: addStreaming(namespace),
  bytesOf: (module) => (modules.has(module) ? engine.bytesOf(compiledOf(module)) : undefined),
};
