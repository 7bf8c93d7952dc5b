// Hides from an app what only Node has. A packaged app would lack it, and libraries that see
// `process` take their path for Node.
//
// Packages that Node loads share the app's global object and still need them, so from the first of
// those on, each global answers by who reads it.
import { EARLY_ACCESSORS } from './built-ins/locale.ts';

/** The globals that an app gets from Node: the language's, and those that the bridge supplies elsewhere. */
const SHARED = `globalThis undefined NaN Infinity eval isFinite isNaN parseFloat parseInt escape
  unescape decodeURI decodeURIComponent encodeURI encodeURIComponent Object Function Array Number
  Boolean String Symbol BigInt Date RegExp Promise Proxy Reflect JSON Math Atomics Intl Iterator Map
  Set WeakMap WeakSet WeakRef FinalizationRegistry DisposableStack AsyncDisposableStack Error
  AggregateError EvalError RangeError ReferenceError SuppressedError SyntaxError TypeError URIError
  ArrayBuffer SharedArrayBuffer DataView Int8Array Int16Array Int32Array BigInt64Array Uint8Array
  Uint8ClampedArray Uint16Array Uint32Array BigUint64Array Float16Array Float32Array Float64Array
  WebAssembly console URL URLSearchParams TextEncoder TextDecoder`;
const STREAMS = /^(Readable|Writable|Transform)(Byte)?Stream|QueuingStrategy$/;

/** Node has it unless it runs without a compiler, but its types come only with those of the DOM. */
const { WebAssembly } = globalThis as { WebAssembly?: { Memory: { prototype: object } } };

/** Members that some version of Node has, and QuickJS does not. */
const extraMembers = (): [owner: object, names: string][] => [
  [Atomics, 'waitAsync'],
  [Date.prototype, 'toTemporalInstant'],
  [Intl, 'DurationFormat'],
  [WebAssembly?.Memory.prototype ?? {}, 'toFixedLengthBuffer toResizableBuffer'],
  [Intl.Locale.prototype, EARLY_ACCESSORS],
];

/** Node's packages need these. The bridge replaces nearly all the rest, which are slow to read. */
const ESSENTIAL = ['process', 'Buffer', 'global', 'setImmediate', 'clearImmediate', 'Temporal'];
const NODES_CODE = /^(node:|file:|[\\/]|[A-Z]:\\)/i;

const hidden: [owner: object, name: string, descriptor: PropertyDescriptor][] = [];
let sharesTimers = false;

function hide(owner: object, name: string): void {
  const descriptor = Object.getOwnPropertyDescriptor(owner, name);
  if (descriptor && Reflect.deleteProperty(owner, name)) hidden.push([owner, name, descriptor]);
}

export function hideNodeGlobals(): void {
  sharesTimers = true;
  for (const name of ESSENTIAL) hide(globalThis, name);
  // The bridge makes the app's own from it, with fewer members.
  hidden.push([globalThis, 'WebAssembly', { value: WebAssembly }]);
  const shared = new Set(SHARED.split(/\s+/));
  for (const name of Object.getOwnPropertyNames(globalThis))
    if (!shared.has(name) && !STREAMS.test(name)) Reflect.deleteProperty(globalThis, name);
  for (const [owner, names] of extraMembers())
    for (const name of names.split(' ')) hide(owner, name);
}

/** An app's scripts have addresses or no name at all, where Node's have paths. */
function isCalledByNode(callee: () => unknown): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] | string } = {};
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = 2;
  Error.captureStackTrace(holder, callee);
  const { stack } = holder;
  Error.prepareStackTrace = prepareStackTrace;
  Error.stackTraceLimit = stackTraceLimit;
  // V8 gives text while another stack is being formatted, as Vite's source maps do.
  if (!Array.isArray(stack)) return true;
  const caller = stack.find((frame) => frame.isEval() || frame.getFileName());
  return NODES_CODE.test(caller?.getFileName() ?? '');
}

/** Node's timers are objects, on which its packages call `unref` and `refresh`. */
export function keepTimersForPackages(): void {
  // A test runner's globals are left as they are.
  if (!sharesTimers) return;
  sharesTimers = false;
  const timers = process.getBuiltinModule('node:timers');
  for (const name of ['setTimeout', 'setInterval', 'clearTimeout', 'clearInterval'] as const)
    hidden.push([globalThis, name, { value: timers[name] }]);
}

export function showGlobalsToNode(): void {
  // Packages give `AbortSignal`s to `events.setMaxListeners`, which knows a target by this mark.
  Reflect.defineProperty(EventTarget, Symbol.for('nodejs.event_target'), { value: true });
  for (const [owner, name, nodes] of hidden.splice(0)) {
    // An app may bring a stand-in of its own.
    let apps: unknown = Reflect.get(owner, name);
    function get(this: unknown): unknown {
      if (!isCalledByNode(get)) return apps;
      return nodes.get ? nodes.get.call(this) : nodes.value;
    }
    const set = (value: unknown) => void (apps = value);
    Reflect.defineProperty(owner, name, { get, set, configurable: true, enumerable: false });
  }
}
