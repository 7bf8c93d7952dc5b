// What the bridge uses of Vite's module runner, whose own types need Node's.
// https://vite.dev/guide/api-environment-runtimes#modulerunner
import type { Problem } from '../../host/dev-protocol.ts';

export type Exports = Record<string, unknown>;

export interface Payload {
  type: string;
  event?: string;
  data?: unknown;
  err?: Problem;
  updates?: unknown[];
}

export interface Evaluator {
  startOffset: number;
  runInlinedModule(
    context: Record<string, unknown>,
    code: string,
    module: { id: string; url: string },
  ): Promise<void>;
  runExternalModule(url: string): Promise<Exports>;
}

export interface Runner {
  import(url: string): Promise<Exports>;
}

export interface RunnerOptions {
  transport: {
    connect(handlers: { onMessage(payload: Payload): void }): void;
    send(payload: Payload): void;
    timeout: number;
  };
  hmr: { logger: { debug(): void; error(error: unknown): void } };
  sourcemapInterceptor: 'prepareStackTrace';
}

export interface RunnerExports {
  ModuleRunner: new (options: RunnerOptions, evaluator: Evaluator) => Runner;
  ESModulesEvaluator: new () => Evaluator;
  ssrImportMetaKey: string;
  ssrModuleExportsKey: string;
}
