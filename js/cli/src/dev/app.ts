// Each realm under `rvst dev`: loads modules from Vite, and applies its updates.
import { readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { isMainThread, workerData } from 'node:worker_threads';
import type { HotPayload } from 'vite';
import type * as Runner from 'vite/module-runner';
import { addon, reserveResizeSignal, withAddon } from '../addon.ts';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { exitThroughRuntime } from '../hosts/exit.ts';
import { startNodeHost } from '../hosts/node.ts';
import { showGlobalsToNode } from '../hosts/node-globals.ts';
import { importThroughNode } from '../hosts/node-import.ts';
import type { DevServer, DevTools, Settings } from '../hosts/protocol.ts';
import { createLoop } from '../hosts/run-in-thread.ts';
import { LOG_EVENT, UNCHANGED_EVENT } from './channel.ts';
import { bridgeFolder } from '../installation.ts';
import { type Assignment, FIRST_REALM } from '../hosts/threads.ts';
import { ask, get, RELAY_PATH } from './http-client.ts';
import { connectToVite } from './relay.ts';
import { type Packet, Tunnel, TUNNEL_EVENT } from './tunnel.ts';

export interface Project {
  root: string;
  public?: string;
  /** Other folders that assets may come from. */
  folders: string[];
  entry: string;
  /** Whether Vite's server makes the markup, as SvelteKit has it do. */
  rendersPages: boolean;
  manifest: object;
}

type Exports = Record<string, unknown>;
type Problem = {
  message?: string;
  stack?: string;
  id?: string;
  frame?: string;
  loc?: { file?: string; line: number; column: number };
};

const { setTimeout } = globalThis;
/** The Vite plugin's id for a module that is left to Node, with its specifier and importer. */
const NODE_IMPORT = /rvst-node:([\da-f]+)$/;
const ORIGIN = 'http://app.localhost';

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

/**
 * Gives `import.meta` the address that it has in a build. Vite's transform for browsers assigns
 * `import.meta.hot`, which must stay the runner's.
 */
function browserEvaluator({
  ESModulesEvaluator,
  ssrImportMetaKey,
  ssrModuleExportsKey,
}: typeof Runner) {
  return new (class extends ESModulesEvaluator {
    override async runInlinedModule(
      context: Runner.ModuleRunnerContext,
      code: string,
      module?: Runner.EvaluatedModuleNode,
    ) {
      const [, request] = NODE_IMPORT.exec(module!.id) ?? [];
      if (request) {
        const args = JSON.parse(`${Buffer.from(request, 'hex')}`) as [string, string];
        return void Object.assign(context[ssrModuleExportsKey], await importThroughNode(...args));
      }
      const own = context[ssrImportMetaKey];
      const meta = Object.create(own, {
        hot: { get: () => own.hot, set() {} },
        url: { value: new URL(module!.url, ORIGIN).href },
      }) as typeof own;
      return super.runInlinedModule({ ...context, [ssrImportMetaKey]: meta }, code);
    }
  })();
}

class LiveApp {
  readonly #runner: Runner.ModuleRunner;
  readonly #root: string;
  /** A worker has none, and takes no updates: an edit to it reloads its page. */
  tools?: DevTools;
  #failed = false;
  /** The file that did not compile, while its error is the last one shown. */
  #blamed?: string;
  #shown?: string;
  #disconnect?: () => void;
  readonly #send: (payload: HotPayload) => void;
  readonly tunnel: Tunnel;

  constructor(vite: typeof Runner, root: string) {
    this.#root = root;
    const line = connectToVite();
    this.#send = line.send;
    this.tunnel = new Tunnel(line.send);
    const transport: Runner.ModuleRunnerTransport = {
      connect: ({ onMessage }) => {
        this.#disconnect = line.listen((payload) => this.#receive(payload, onMessage));
      },
      send: line.send,
    };
    const logger = {
      debug() {},
      error: (error: unknown) => typeof error !== 'string' && this.#broke(error),
    };
    this.#runner = new vite.ModuleRunner(
      { transport, hmr: { logger }, sourcemapInterceptor: 'prepareStackTrace' },
      browserEvaluator(vite),
    );
  }

  /** Makes this realm a page, which Vite's plugins hear of. */
  attach(tools: DevTools): void {
    this.tools = tools;
    this.#send({ type: 'custom', event: 'vite:client:connect' });
  }

  close(): void {
    if (this.tools) this.#send({ type: 'custom', event: 'vite:client:disconnect' });
    this.tunnel.close();
    this.#disconnect?.();
  }

  /** Shows an error in the window and the terminal, until the next edit. */
  report(error: unknown): void {
    const text = explain(error, this.#root);
    if (text === this.#shown) return;
    this.#shown = text;
    const { id } = Object(error) as { id?: unknown };
    this.#blamed = typeof id === 'string' ? id.split('?')[0] : undefined;
    console.error('%s', text);
    this.tools?.showError(text);
  }

  #receive(payload: HotPayload, toRunner: (payload: HotPayload) => void): void {
    if (payload.type === 'custom' && payload.event === TUNNEL_EVENT)
      return this.tunnel.receive(payload.data as Packet);
    if (!this.tools) return payload.type === 'custom' ? toRunner(payload) : undefined;
    if (payload.type === 'custom' && payload.event === LOG_EVENT)
      return console.error('%s', payload.data);
    if (payload.type === 'custom' && payload.event === UNCHANGED_EVENT) {
      if (payload.data === this.#blamed) this.#receive({ type: 'update', updates: [] }, toRunner);
      return;
    }
    if (payload.type === 'custom' && payload.event === 'vite:invoke') {
      // A router catches the failure of a page's module, and never asks for it again.
      const { error } = (payload.data as { data: { error?: Problem } }).data;
      if (error?.id) this.#broke(error);
    }
    if (payload.type === 'error') return this.report(payload.err);
    if (payload.type !== 'update' && payload.type !== 'full-reload') return toRunner(payload);
    this.#blamed = this.#shown = undefined;
    this.tools.showError(null);
    if (payload.type === 'update' && !this.#failed) toRunner(payload);
    else this.tools.reload();
  }

  /** The markup that the server renders. An error page cannot take an update. */
  async page(url: string): Promise<string> {
    const answer = await get(this.tunnel, url, 'text/html');
    const location = answer?.headers.find(([name]) => name === 'location')?.[1];
    if (location) {
      const target = JSON.stringify(new URL(location, url).href).replaceAll('<', '\\u003c');
      return `<script>location.replace(${target})</script>`;
    }
    if (!answer || answer.status >= 400) this.#failed = true;
    return answer?.text ?? '';
  }

  /** Vite's `define` gives globals in development, which one module of its own sets. */
  async load(url: string): Promise<Exports> {
    await this.#runner.import('/@vite/env');
    return this.#runner.import<Exports>(url).catch((error: unknown) => {
      this.#failed = true;
      throw error;
    });
  }

  /** A page that fails shows its error and waits for the next edit. A bundle is mounted here for that reason. */
  async import(url: string, isBundle: boolean): Promise<Exports> {
    if (!this.tools) return this.load(url);
    try {
      const exports = await this.load(url);
      const mount = isBundle && (exports.rvst_mount ?? exports.default);
      if (typeof mount === 'function') await mount(this.tools.body());
    } catch (error) {
      this.#broke(error);
    }
    return {};
  }

  /** What was half made cannot take an update, so the next edit starts the app over. */
  #broke(error: unknown): void {
    this.#failed = true;
    this.report(error);
  }
}

async function runRealm(assignment: Assignment<Project>): Promise<void> {
  const { root, entry, rendersPages } = assignment.data;
  const file = createRequire(path.join(root, 'package.json')).resolve('vite/module-runner');
  const app = new LiveApp((await import(pathToFileURL(file).href)) as typeof Runner, root);
  // Nothing else keeps a thread alive until its realm has a session.
  const holder = setTimeout(() => {}, 2 ** 31 - 1);
  const devServer: DevServer = {
    request: (request) => ask(app.tunnel, request),
    page: rendersPages ? (url) => app.page(url) : undefined,
    socketRelay: (await get(app.tunnel, ORIGIN + RELAY_PATH, 'text/plain'))?.text,
  };
  holder.close();
  const { loop, run } = createLoop(assignment);
  const settings = JSON.parse(loop.session.settings()) as Settings;
  if (settings.worker) settings.worker.isImported = /[?&]worker_file\b/.test(settings.url);
  const idOf = (url: string) => {
    const { origin, pathname, search } = new URL(url);
    const isVites =
      settings.worker?.isImported ?? (origin === ORIGIN && !/inline-module/.test(search));
    return isVites && decodeURI(pathname) + search.replace('type=classic', 'type=module');
  };
  const importDependency = (url: string) => {
    const id = idOf(url);
    return id ? app.load(id) : undefined;
  };
  const importModule = (url: string) => {
    const id = idOf(url);
    if (!id) return undefined;
    // The page begins to load before the host has been returned.
    const hostIsReady = new Promise((resolve) => setTimeout(resolve));
    return hostIsReady.then(() => app.import(id, id === `/${entry}`));
  };
  const bridge = startNodeHost(loop, { importModule, importDependency, devServer, settings });
  // Vite's module runner needs them.
  showGlobalsToNode();
  if (bridge.devTools) app.attach(bridge.devTools((error) => app.report(error)));
  loop.onRetire(() => app.close());
  run(bridge.wake);
}

async function start([project, config]: [Project, Config]): Promise<void> {
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  if (config.terminal) reserveResizeSignal();
  const app = withAddon((native) =>
    native.startProject(JSON.stringify(project), JSON.stringify(config), bridgeFolder),
  );
  exitThroughRuntime();
  addon().serveWindows(app, false);
  await runRealm({ app, realm: FIRST_REALM, script: 'dev-app.cjs', data: project });
}

const running = isMainThread
  ? start(JSON.parse(process.argv.splice(2, 1)[0]!) as [Project, Config])
  : runRealm(workerData as Assignment<Project>);
running.catch((error: unknown) => {
  writeSync(2, `rvst: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
