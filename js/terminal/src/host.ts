// Finds the runtime around the app, and under plain Node starts one.

/** `__rvst.terminal`, as far as this package needs it. */
export interface Terminal {
  readonly columns: number;
  readonly rows: number;
  readonly isInteractive: boolean;
  readonly wantsScreenReader: boolean;
  open(options: { fullscreen: boolean; mouse: boolean; maxFps?: number; output?: object }): void;
  release(): void;
  end(): void;
  write(text: string): void;
  writeError(text: string): void;
  printable(text: string): string;
  printElement(element: Element): void;
  setRawMode(enabled: boolean): void;
  feed(input: string | Uint8Array): void;
  resizeOutput(columns: number, rows: number): void;
  onData(listener: (bytes: Uint8Array) => void): () => void;
}

interface NodeProcess {
  argv: string[];
  getBuiltinModule(name: 'node:module'): {
    createRequire(from: string): (name: string) => unknown;
  };
}

interface Embedder {
  embedInTerminal(script: string | undefined, headless: boolean): void;
}

const globals = globalThis as {
  __rvst?: { terminal?: Terminal; close(): void };
  process?: NodeProcess;
};

/** The terminal, unless the app is in a window. */
export function currentTerminal(): Terminal | undefined {
  return globals.__rvst?.terminal;
}

export function closeWindow(): void {
  globals.__rvst?.close();
}

/** Gives a process that has no document RVST's. A headless one leaves stdin and stdout alone. */
export function ensureRuntime(headless: boolean): void {
  const node = globals.process;
  if (typeof document !== 'undefined' || !node) return;
  const load = node.getBuiltinModule('node:module').createRequire(import.meta.url);
  (load('@rvst/cli/embed') as Embedder).embedInTerminal(node.argv[1], headless);
}
