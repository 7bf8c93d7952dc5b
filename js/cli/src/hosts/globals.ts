// Frees the heap of a page that ran on the main thread, which cannot end as any other realm's does.
import vm from 'node:vm';

/** An idle thread never collects by itself. Measuring memory eagerly is the public way to ask. */
function collectGarbage(): void {
  void vm.measureMemory({ execution: 'eager' });
}

/**
 * Notes the global object as Node made it. The returned function puts it back, and so cuts every
 * path to the page and its app: each of the bridge's functions holds on to the whole document.
 */
export function rememberGlobals(): () => void {
  const extended: object[] = [globalThis, Object, Map, Promise, Math, Date, Date.prototype, URL];
  const { WebAssembly } = globalThis as { WebAssembly?: { Module: { prototype: object } } };
  if (WebAssembly) extended.push(WebAssembly.Module.prototype);
  const before = extended.map((each) => Object.getOwnPropertyDescriptors(each));
  const prototype = Object.getPrototypeOf(globalThis) as object;
  return () => {
    extended.forEach((each, at) => {
      for (const key of Reflect.ownKeys(each)) {
        const original = Reflect.get(before[at]!, key) as PropertyDescriptor | undefined;
        if (original && Object.hasOwn(before[at]!, key))
          Reflect.defineProperty(each, key, original);
        // A classic script's `var` cannot be deleted.
        else if (!Reflect.deleteProperty(each, key)) Reflect.set(each, key, undefined);
      }
    });
    Object.setPrototypeOf(globalThis, prototype);
    setTimeout(collectGarbage).unref();
  };
}
