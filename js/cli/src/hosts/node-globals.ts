// Hides Node's own globals from an app, since libraries that see them take their path for Node.
//
// Packages that Node loads share the app's global object and still need them, so from the first of
// those on, each global answers by who reads it.

const NAMES = ['process', 'Buffer', 'global'];
const NODES_CODE = /^(node:|file:|[\\/]|[A-Z]:\\)/i;

let hidden: [name: string, value: unknown][] = [];

export function hideNodeGlobals(): void {
  hidden = NAMES.map((name) => [name, Reflect.get(globalThis, name)]);
  for (const name of NAMES) Reflect.deleteProperty(globalThis, name);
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

export function showGlobalsToNode(): void {
  for (const [name, nodes] of hidden.splice(0)) {
    // An app may bring a stand-in of its own.
    let apps: unknown = Reflect.get(globalThis, name);
    const get = (): unknown => (isCalledByNode(get) ? nodes : apps);
    const set = (value: unknown) => void (apps = value);
    Reflect.defineProperty(globalThis, name, { get, set, configurable: true, enumerable: false });
  }
}
