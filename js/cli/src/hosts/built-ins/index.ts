// The built-ins that the embedded QuickJS has, and that Node or the sandbox may lack.
// All but the smallest load when they are first read. This runs inside the sandbox too.
import { addRawJson, JSON_MODULES } from './json.ts';
import { define, fill, type Library, runCoreJs } from './library.ts';

/** Members of one owner, and what stands around a name to make that of core-js's module. */
type Group = [owner: () => object, prefix: string, names: string, suffix?: string];

const parentOf = (value: object) => Object.getPrototypeOf(value) as object;
const iterators = () => parentOf(parentOf([].values()));
const UPSERT = 'getOrInsert getOrInsertComputed';

const ITERATOR_STATICS: Group = [
  () => Reflect.get(globalThis, 'Iterator') as object,
  'iterator.',
  'from concat zip zipKeyed',
];

const GROUPS: Group[] = [
  [() => globalThis, '', 'Iterator SuppressedError', '.constructor'],
  [() => globalThis, '', 'DisposableStack AsyncDisposableStack', '.constructor'],
  [iterators, 'iterator.', 'chunks drop every filter find flatMap forEach includes join'],
  [iterators, 'iterator.', 'map reduce some take toArray windows'],
  [() => Array, 'array.', 'fromAsync'],
  [() => ArrayBuffer.prototype, 'array-buffer.', 'detached transfer transferToFixedLength'],
  [() => DataView.prototype, 'data-view.', 'getFloat16 setFloat16'],
  [() => Error, 'error.', 'isError'],
  [() => Map.prototype, 'map.', UPSERT],
  [() => WeakMap.prototype, 'weak-map.', UPSERT],
  [() => Math, 'math.', 'f16round sumPrecise'],
  [() => RegExp, 'regexp.', 'escape'],
  [() => Set.prototype, 'set.', 'difference intersection symmetricDifference union', '.v2'],
  [() => Set.prototype, 'set.', 'isDisjointFrom isSubsetOf isSupersetOf', '.v2'],
  [() => Uint8Array, 'uint8-array.', 'fromBase64 fromHex'],
  [() => Uint8Array.prototype, 'uint8-array.', 'setFromBase64 setFromHex toBase64 toHex'],
];

const moduleOf = ([, prefix, , suffix = '']: Group, name: string) =>
  `es.${prefix}${name.replace(/\B[A-Z]/g, '-$&').toLowerCase()}${suffix}`;

/** What the build puts in the library. */
export const coreJsModules = (): string[] => [
  ...[...GROUPS, ITERATOR_STATICS].flatMap((group) =>
    group[2].split(' ').map((name) => moduleOf(group, name)),
  ),
  ...JSON_MODULES,
];

/** Unless the owner has the member, calls `add` to define it when it is first read. */
function onFirstRead(owner: object, name: string, add: () => void): void {
  if (name in owner) return;
  Object.defineProperty(owner, name, {
    configurable: true,
    get(this: unknown): unknown {
      Reflect.deleteProperty(owner, name);
      add();
      return Reflect.get(owner, name, this);
    },
    set(this: object, value: unknown) {
      const enumerable = this !== owner;
      Reflect.defineProperty(this, name, { value, enumerable, writable: true, configurable: true });
    },
  });
}

/** https://tc39.es/ecma262/#sec-iterator.prototype-%symbol.dispose% */
function addDisposal(): void {
  for (const name of ['dispose', 'asyncDispose'])
    if (!(name in Symbol)) Object.defineProperty(Symbol, name, { value: Symbol(`Symbol.${name}`) });
  fill(iterators(), {
    [Symbol.dispose](this: Iterator<unknown>) {
      this.return?.();
    },
  });
  fill(parentOf(parentOf(async function* () {}.prototype as object)), {
    async [Symbol.asyncDispose](this: AsyncIterator<unknown>) {
      await this.return?.();
    },
  });
}

/** The array is a proxy, so all that takes a view of bytes has to be told that it is one. */
function addFloat16Array(library: Library): void {
  const { Float16Array, isFloat16Array } = library.float16();
  const { isView } = ArrayBuffer;
  define(globalThis, { Float16Array });
  define(ArrayBuffer, { isView: (value: unknown) => isView(value) || isFloat16Array(value) });
}

export function addBuiltIns(load: () => Library): void {
  let loaded: Library | undefined;
  const library = () => (loaded ??= load());
  const addGroup = (group: Group) => {
    const owner = group[0]();
    for (const name of group[2].split(' ')) {
      onFirstRead(owner, name, () => {
        runCoreJs(library(), [moduleOf(group, name)]);
        if (name === 'Iterator') addGroup(ITERATOR_STATICS);
      });
    }
  };
  if (Object.getOwnPropertyDescriptor(globalThis, 'Iterator')?.value) addGroup(ITERATOR_STATICS);
  GROUPS.forEach(addGroup);
  onFirstRead(globalThis, 'Float16Array', () => addFloat16Array(library()));
  addDisposal();
  addRawJson(library);
  // It is a hint, which the standard lets do nothing.
  fill(Atomics, { pause() {} });
}
