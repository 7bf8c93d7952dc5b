// The built-ins that QuickJS has and Node 20 lacks. Each loads from core-js when it is first read.
import path from 'node:path';

type Group = [owner: object, prefix: string, names: string, suffix?: string];

const iterators = Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object;
const UPSERT = 'getOrInsert getOrInsertComputed';

const GROUPS: Group[] = [
  [globalThis, '', 'Iterator SuppressedError DisposableStack AsyncDisposableStack', '.constructor'],
  [iterators, 'iterator.', 'drop every filter find flatMap forEach map reduce some take toArray'],
  [Array, 'array.', 'fromAsync'],
  [ArrayBuffer.prototype, 'array-buffer.', 'detached transfer transferToFixedLength'],
  [DataView.prototype, 'data-view.', 'getFloat16 setFloat16'],
  [Error, 'error.', 'isError'],
  [Map.prototype, 'map.', UPSERT],
  [WeakMap.prototype, 'weak-map.', UPSERT],
  [Math, 'math.', 'f16round sumPrecise'],
  [RegExp, 'regexp.', 'escape'],
  [Set.prototype, 'set.', 'difference intersection symmetricDifference union', '.v2'],
  [Set.prototype, 'set.', 'isDisjointFrom isSubsetOf isSupersetOf', '.v2'],
  [Uint8Array, 'uint8-array.', 'fromBase64 fromHex'],
  [Uint8Array.prototype, 'uint8-array.', 'setFromBase64 setFromHex toBase64 toHex'],
];
const ITERATOR_STATICS = ['es.iterator.from', 'es.iterator.concat'];

function modulesOf([, prefix, , suffix = '']: Group, name: string): string[] {
  const own = `es.${prefix}${name.replace(/\B[A-Z]/g, '-$&').toLowerCase()}${suffix}`;
  return name === 'Iterator' ? [own, ...ITERATOR_STATICS] : [own];
}

/** What the build puts in the folder `built-ins`. */
export const coreJsModules = (): string[] =>
  GROUPS.flatMap((group) => group[2].split(' ').flatMap((name) => modulesOf(group, name)));

export function addBuiltIns(): void {
  for (const group of GROUPS) {
    const [owner, , names] = group;
    for (const name of names.split(' ').filter((each) => !(each in owner))) {
      Object.defineProperty(owner, name, {
        configurable: true,
        get(this: unknown): unknown {
          // core-js adds only what is absent.
          Reflect.deleteProperty(owner, name);
          for (const module of modulesOf(group, name))
            // eslint-disable-next-line @typescript-eslint/no-require-imports -- a getter cannot wait
            require(path.join(__dirname, 'built-ins', `${module}.cjs`));
          return Reflect.get(owner, name, this);
        },
        set(this: object, value: unknown) {
          const enumerable = this !== owner;
          Reflect.defineProperty(this, name, {
            value,
            enumerable,
            writable: true,
            configurable: true,
          });
        },
      });
    }
  }
}
