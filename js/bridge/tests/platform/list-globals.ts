/**
 * Lists what script can reach from the global object, as paths such as `Map.prototype.get`.
 * It runs in the realm that is listed, so it uses nothing from outside itself.
 */
export function listGlobals(): string[] {
  const parent = Object.getPrototypeOf;
  const global = globalThis as any;
  // Any other symbol is an implementation's own, and script has no name for it.
  const symbols = new Map<unknown, string>(
    Object.getOwnPropertyNames(Symbol).map((name) => [Reflect.get(Symbol, name), `@@${name}`]),
  );
  const segments = new Intl.Segmenter().segment('a');
  // Instances of the classes that no global names.
  const unnamed = {
    ArrayIterator: [].values(),
    StringIterator: ''[Symbol.iterator](),
    MapIterator: new Map().keys(),
    SetIterator: new Set().keys(),
    RegExpStringIterator: ''.matchAll(/a/g),
    IteratorHelper: ([].values() as any).drop(0),
    WrappedIterator: global.Iterator.from({ next() {} }),
    AsyncFunction: async () => {},
    GeneratorFunction: function* () {},
    AsyncGeneratorFunction: async function* () {},
    Generator: (function* () {})(),
    AsyncGenerator: (async function* () {})(),
    Segments: segments,
    SegmentIterator: segments[Symbol.iterator](),
    StreamIterator: new global.ReadableStream().values(),
  };
  const found: string[] = [];

  /** Own and inherited members alike, since script cannot mind where in the chain one stands. */
  function membersOf(object: object): Map<string, PropertyKey> {
    const members = new Map<string, PropertyKey>();
    const isCommon = (each: object) => each === Object.prototype || each === Function.prototype;
    for (let each = object; each && (each === object || !isCommon(each)); each = parent(each)) {
      for (const key of Reflect.ownKeys(each)) {
        const name = typeof key === 'string' ? key : symbols.get(key);
        if (name) members.set(name, key);
      }
    }
    // Whether a function has these of its own goes by how it was written.
    if (typeof object === 'function' && object !== Function.prototype)
      for (const name of ['name', 'length', 'arguments', 'caller']) members.delete(name);
    // Each error has a stack, which some engines keep on the prototype.
    const thrown = [Error.prototype, global.WebAssembly?.Exception.prototype];
    if (thrown.includes(object) || object instanceof Error) members.delete('stack');
    return members;
  }

  function visit(path: string, object: any, isPrototype = false): void {
    for (const [name, key] of membersOf(object)) {
      const isClass = /(^|\.)[A-Z]\w*\.$/.test(path);
      if (name === 'prototype' && !isClass) continue;
      found.push(path + name);
      if (isPrototype || (path && !/^(prototype$|[A-Z])/.test(name))) continue;
      const value = object[key];
      if (Object(value) === value && value !== global)
        visit(`${path}${name}.`, value, name === 'prototype');
    }
  }

  // What loads on first use may bring more, so the second round counts.
  for (let round = 0; round < 2; round++) {
    found.length = 0;
    visit('', global);
    for (const [name, value] of Object.entries(unnamed)) visit(`%${name}%.`, parent(value), true);
  }
  return found.sort();
}
