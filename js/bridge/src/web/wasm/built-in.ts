// V8's own WebAssembly, fitted to the bridge's responses, messages and clock.
import { defineMethods } from '../../base/globals.ts';
import { beginWork } from '../../base/loop/work.ts';
import { copyBytes, isBufferSource } from '../encoding.ts';
import { addStreaming, type Implementation, type Namespace } from './namespace.ts';

/** What QuickJS has too. */
const SHARED = `Module Instance Memory Table Global Tag JSTag Exception CompileError LinkError
  RuntimeError validate compile compileStreaming instantiate instantiateStreaming`.split(/\s+/);

export function adapt(builtIn: Namespace): Implementation {
  /** V8 does not give a module's bytes back. */
  const sources = new WeakMap<object, ArrayBuffer>();
  const keep = (source: unknown) => (isBufferSource(source) ? copyBytes(source).buffer : undefined);
  const remember = (module: object, bytes?: ArrayBuffer) => {
    if (bytes) sources.set(module, bytes);
    return module;
  };
  const Module = new Proxy(builtIn.Module, {
    construct: (target, args, type) =>
      remember(Reflect.construct(target, args, type) as object, keep(args[0])),
  });
  // Node's own object stays as it is, for the page that comes after this one.
  const namespace = Object.create(
    Object.prototype,
    Object.getOwnPropertyDescriptors(builtIn),
  ) as Namespace;
  for (const name of Object.getOwnPropertyNames(namespace))
    if (!SHARED.includes(name)) Reflect.deleteProperty(namespace, name);
  defineMethods(namespace, { Module });
  defineMethods(Module.prototype as object, { constructor: Module });
  // V8 compiles on other threads, which a virtual clock must wait for.
  Object.assign(namespace, {
    async compile(source: unknown, ...rest: [unknown?]) {
      const bytes = keep(source);
      return remember(await builtIn.compile(source, ...rest).finally(beginWork()), bytes);
    },
    async instantiate(source: unknown, ...rest: [unknown?, unknown?]) {
      const bytes = keep(source);
      const made = await builtIn.instantiate(source, ...rest).finally(beginWork());
      if (bytes) remember((made as { module: object }).module, bytes);
      return made;
    },
  });
  return { namespace: addStreaming(namespace), bytesOf: (module) => sources.get(module) };
}
