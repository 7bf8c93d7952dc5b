// What `WebAssembly` has alike on every engine. https://webassembly.github.io/spec/web-api/
import { readGlobal } from '../../base/globals.ts';
import { asciiLower } from '../../base/webidl.ts';
import type { Response } from '../fetch/messages.ts';

export interface Namespace {
  Module: new (bytes: unknown, options?: unknown) => object;
  compile(bytes: unknown, options?: unknown): Promise<object>;
  instantiate(source: unknown, imports?: unknown, options?: unknown): Promise<object>;
}

export interface Implementation {
  namespace: Namespace;
  /** What a module was compiled from, so that another realm can compile it again. */
  bytesOf(module: object): ArrayBuffer | undefined;
}

export function checkImports(imports: unknown): void {
  if (imports !== undefined && Object(imports) !== imports) {
    throw new TypeError('The imports must be an object.');
  }
}

async function bodyOf(source: unknown): Promise<ArrayBuffer> {
  const response = await source;
  if (!(response instanceof readGlobal<typeof Response>('Response'))) {
    throw new TypeError('A Response, or a promise of one, is needed.');
  }
  if (!response.ok) throw new TypeError(`The response has the status ${response.status}.`);
  const type = response.headers.get('Content-Type');
  if (asciiLower(type ?? '') !== 'application/wasm') {
    throw new TypeError(`The response's MIME type is ${type ?? 'missing'}, not application/wasm.`);
  }
  return response.arrayBuffer();
}

/** Adds the functions that compile a response. */
export function addStreaming(namespace: Namespace): Namespace {
  const { compile, instantiate } = namespace;
  return Object.assign(namespace, {
    async compileStreaming(source: unknown, ...rest: [options?: unknown]) {
      return compile(await bodyOf(source), ...rest);
    },
    async instantiateStreaming(source: unknown, ...rest: [imports?: unknown, options?: unknown]) {
      checkImports(rest[0]);
      return instantiate(await bodyOf(source), ...rest);
    },
  });
}
