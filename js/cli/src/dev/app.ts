// The app's process under `rvst dev`: loads modules from Vite, and applies its updates.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import type { HotPayload } from 'vite';
import type * as Runner from 'vite/module-runner';
import { addon, reserveResizeSignal, withAddon } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { exitThroughRuntime } from '../hosts/exit.ts';
import { startNodeHost } from '../hosts/node.ts';
import type { DevTools } from '../hosts/protocol.ts';
import { createLoop } from '../hosts/run-in-thread.ts';
import { LOG_EVENT, UNCHANGED_EVENT } from './channel.ts';

export interface Project {
  root: string;
  public?: string;
  /** Other folders that assets may come from. */
  folders: string[];
  entry: string;
  manifest: object;
}

type Exports = Record<string, unknown>;
type Svelte = { unmount(app: unknown): Promise<void> };
type Problem = {
  message?: string;
  stack?: string;
  id?: string;
  frame?: string;
  loc?: { file?: string; line: number; column: number };
};

const { setTimeout } = globalThis;

/** The lines around a place in a file. */
function codeFrame(file: string, line: number): string {
  const lines = readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .map((text, at) => `${at + 1 === line ? '>' : ' '}${`${at + 1}`.padStart(4)} | ${text}`);
  return lines.slice(Math.max(0, line - 3), line + 2).join('\n');
}

function explain(error: unknown, root: string): string {
  const { message = `${error}`, stack = '', id, frame, loc } = Object(error) as Problem;
  const own = stack
    .split('\n')
    .find((line) => /^\s+at /.test(line) && line.includes(root) && !line.includes('node_modules'));
  const [, thrownIn, thrownAt] = /(?:\(|at )((?:[A-Z]:)?[^():]+):(\d+):\d+/.exec(own ?? '') ?? [];
  const [file, line] = loc ? [loc.file ?? id, loc.line] : [thrownIn, Number(thrownAt)];
  try {
    return stripVTControlCharacters(
      `${message}\n\n${path.relative(root, file!)}:${line}\n${frame || codeFrame(file!, line)}`,
    );
  } catch {
    return stripVTControlCharacters(message);
  }
}

/** Vite's transform for browsers assigns `import.meta.hot`, which must stay the runner's. */
function evaluatorKeepingHot({ ESModulesEvaluator, ssrImportMetaKey }: typeof Runner) {
  return new (class extends ESModulesEvaluator {
    override runInlinedModule(context: Runner.ModuleRunnerContext, code: string) {
      const own = context[ssrImportMetaKey];
      const meta = Object.create(own, { hot: { get: () => own.hot, set() {} } }) as typeof own;
      return super.runInlinedModule({ ...context, [ssrImportMetaKey]: meta }, code);
    }
  })();
}

class LiveApp {
  readonly #runner: Runner.ModuleRunner;
  readonly #root: string;
  tools!: DevTools;
  /** Each module that the page asked for, and whether it is a bundle's entry that must be mounted. */
  readonly #entries = new Map<string, boolean>();
  #unmount?: () => Promise<void>;
  #failed = false;
  /** The file that did not compile, while its error is the last one shown. */
  #blamed?: string;
  #queue = Promise.resolve();

  constructor(vite: typeof Runner, root: string) {
    this.#root = root;
    const transport: Runner.ModuleRunnerTransport = {
      connect: ({ onMessage }) =>
        void process.on('message', (payload: HotPayload) => this.#receive(payload, onMessage)),
      send: (payload) => void process.send!(payload),
    };
    const logger = {
      debug() {},
      error: (error: unknown) => typeof error !== 'string' && this.#broke(error),
    };
    this.#runner = new vite.ModuleRunner(
      { transport, hmr: { logger }, sourcemapInterceptor: 'prepareStackTrace' },
      evaluatorKeepingHot(vite),
    );
  }

  /** Shows an error in the window and the terminal, until the next edit. */
  report(error: unknown): void {
    const text = explain(error, this.#root);
    const { id } = Object(error) as { id?: unknown };
    this.#blamed = typeof id === 'string' ? id.split('?')[0] : undefined;
    console.error('%s', text);
    this.tools.showError(text);
  }

  #receive(payload: HotPayload, toRunner: (payload: HotPayload) => void): void {
    if (payload.type === 'custom' && payload.event === LOG_EVENT)
      return console.error('%s', payload.data);
    if (payload.type === 'custom' && payload.event === UNCHANGED_EVENT) {
      if (payload.data === this.#blamed) this.#receive({ type: 'update', updates: [] }, toRunner);
      return;
    }
    if (payload.type === 'error') return this.report(payload.err);
    if (payload.type !== 'update' && payload.type !== 'full-reload') return toRunner(payload);
    this.#blamed = undefined;
    this.tools.showError(null);
    if (payload.type === 'update' && !this.#failed) toRunner(payload);
    else this.#queue = this.#queue.then(() => this.#reload());
  }

  start(url: string, isBundle: boolean): Promise<void> {
    this.#entries.set(url, isBundle);
    return (this.#queue = this.#queue.then(() => this.#run(url)));
  }

  async #run(url: string): Promise<void> {
    try {
      const exports = await this.#runner.import<Exports>(url);
      const mount = this.#entries.get(url) && (exports.rvst_mount ?? exports.default);
      const app: unknown =
        typeof mount === 'function' ? await mount(this.tools.body()) : exports.default;
      if (!app) return;
      // Taken now, since a server that has restarted gives a Svelte that never saw this app.
      const svelte = await this.#runner.import<Svelte>('/@id/svelte').catch(() => undefined);
      this.#unmount = async () => svelte?.unmount(app);
    } catch (error) {
      this.#broke(error);
    }
  }

  /** What was half made cannot take an update, so the next edit starts the app over. */
  #broke(error: unknown): void {
    this.#failed = true;
    this.report(error);
  }

  async #reload(): Promise<void> {
    await this.#unmount?.().catch(() => {});
    [this.#unmount, this.#failed] = [undefined, false];
    this.#runner.clearCache();
    this.tools.resetPage();
    for (const url of this.#entries.keys()) await this.#run(url);
  }
}

async function start([project, config]: [Project, Config]): Promise<void> {
  if (config.terminal) reserveResizeSignal();
  withAddon((native) => native.prepareProject(JSON.stringify(project), JSON.stringify(config)));
  exitThroughRuntime();
  addon().openWindow(false);
  const file = createRequire(path.join(project.root, 'package.json')).resolve('vite/module-runner');
  const app = new LiveApp((await import(pathToFileURL(file).href)) as typeof Runner, project.root);
  const { loop, run } = createLoop((wake) => new (addon().Session)(wake));
  const importModule = async (url: string) => {
    // The page begins to load before the host has been returned.
    await new Promise((resolve) => setTimeout(resolve));
    return app
      .start(decodeURI(new URL(url).pathname), !project.entry.endsWith('.html'))
      .then(() => ({}));
  };
  const bridge = startNodeHost(loop, { importModule });
  app.tools = bridge.devTools((error) => app.report(error));
  run(bridge.wake);
}

process.on('disconnect', () => process.exit(0));
start(JSON.parse(process.argv[2]!) as [Project, Config]).catch((error: unknown) => {
  process.stderr.write(`rvst: ${printable(messageOf(error))}\n`, () => process.exit(1));
});
