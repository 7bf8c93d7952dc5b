// A realm under `rvst dev`: loads modules from Vite, and applies its updates.
import {
  IMPORT_HOOK,
  LOG_EVENT,
  type Problem,
  RESPONSE_EVENT,
  type ResponsePart,
  UNCHANGED_EVENT,
} from '../../host/dev-protocol.ts';
import { type DevTools, host, settings } from '../../host/host.ts';
import { Runtime } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { describe } from '../../web/describe.ts';
import { decodeText, joinBytes } from '../../web/encoding.ts';
import { parseAddress } from '../../web/url.ts';
import { createEvaluator } from './evaluator.ts';
import { ask, emit, listen, send } from './line.ts';
import { receivePart, request } from './requests.ts';
import type { Exports, Payload, Runner, RunnerExports } from './vite.ts';

function problemOf(error: unknown): Problem {
  const { message, stack, id, frame, loc } = Object(error) as Record<string, unknown>;
  const text = (value: unknown) => (typeof value === 'string' ? value : undefined);
  return {
    message: text(message) ?? describe(error),
    stack: text(stack),
    id: text(id),
    frame: text(frame),
    loc: text(id) ? (loc as Problem['loc']) : undefined,
  };
}

class LiveRealm {
  readonly #project = ask('project', {});
  /** The engine's own, which reaches the runner through the modules that the server makes for it. */
  readonly #importModule = host.importModule;
  #runner?: Runner;
  #toRunner: (payload: Payload) => void = () => {};
  /** A worker has none, and takes no updates: an edit to it reloads its page. */
  #tools?: DevTools;
  #failed = false;
  /** The file that did not compile, while its error is the last one shown. */
  #blamed?: string;
  #shown?: string;

  constructor() {
    listen((payload) => this.#receive(payload));
    const value = (id: string) => this.#load(id);
    Object.defineProperty(globalThis, Symbol.for(IMPORT_HOOK), { value, configurable: true });
    const { socketRelay } = this.#project;
    host.devServer = { request, socketRelay, page: (markup) => this.#page(markup) };
    if (settings.worker) settings.worker.isImported = /[?&]worker_file\b/.test(settings.url);
    else host.importModule = (url) => this.#import(url);
  }

  /** Makes this realm a page, which Vite's plugins hear of. */
  attach(tools: DevTools): void {
    this.#tools = tools;
    emit('vite:client:connect');
  }

  /** Shows an error in the window and the terminal, until the next edit. */
  report(error: unknown): void {
    const problem = problemOf(error);
    const text = ask('explain', { problem });
    if (text === this.#shown) return;
    this.#shown = text;
    this.#blamed = problem.id?.split('?')[0];
    call(Runtime.log, text);
    this.#tools?.showError(text);
  }

  #startRunner(): Runner {
    const vite = (host.evaluate(ask('runner', {}), 'rvst:module-runner') as () => RunnerExports)();
    const error = (cause: unknown) => typeof cause !== 'string' && this.#broke(cause);
    return new vite.ModuleRunner(
      {
        // The app's clock may be virtual, so no time limit can stand on it.
        transport: { connect: ({ onMessage }) => (this.#toRunner = onMessage), send, timeout: 0 },
        hmr: { logger: { debug() {}, error } },
        sourcemapInterceptor: 'prepareStackTrace',
      },
      createEvaluator(vite, this.#importModule),
    );
  }

  #receive(payload: Payload): void {
    const { type, event, data } = payload;
    if (event === RESPONSE_EVENT) return receivePart(data as ResponsePart);
    if (!this.#tools) return type === 'custom' ? this.#toRunner(payload) : undefined;
    if (event === LOG_EVENT) return void call(Runtime.log, data as string);
    if (event === UNCHANGED_EVENT)
      return data === this.#blamed ? this.#receive({ type: 'update', updates: [] }) : undefined;
    if (event === 'vite:invoke') {
      // A router catches the failure of a page's module, and never asks for it again.
      const { error } = (data as { data: { error?: Problem } }).data;
      if (error?.id) this.#broke(error);
    }
    if (type === 'error') return this.report(payload.err);
    if (type !== 'update' && type !== 'full-reload') return this.#toRunner(payload);
    this.#blamed = this.#shown = undefined;
    this.#tools.showError(null);
    if (type === 'update' && !this.#failed) this.#toRunner(payload);
    else this.#tools.reload();
  }

  #page(markup?: string): Promise<string> | undefined {
    if (markup !== undefined) return this.#transform(markup);
    return this.#project.rendersPages ? this.#render(settings.url) : undefined;
  }

  async #transform(markup: string): Promise<string> {
    // The page begins to load before it has its tools.
    await undefined;
    const result = ask('markup', { url: settings.url, markup });
    if (typeof result === 'string') return result;
    this.#broke(result);
    return '';
  }

  /** The markup that the server renders. An error page cannot take an update. */
  async #render(url: string): Promise<string> {
    const answer = await request({ url, method: 'GET', headers: [['accept', 'text/html']] });
    const location = answer?.headers.find(([name]) => name === 'location')?.[1];
    if (location) {
      const target = JSON.stringify(parseAddress(location, url)?.href).replaceAll('<', '\\u003c');
      return `<script>location.replace(${target})</script>`;
    }
    if (!answer || answer.status >= 400) this.#failed = true;
    const chunks = [];
    for await (const chunk of answer?.body ?? []) chunks.push(chunk);
    return decodeText(joinBytes(chunks));
  }

  /** Vite's `define` gives globals in development, which one module of its own sets. */
  async #load(id: string): Promise<Exports> {
    const runner = (this.#runner ??= this.#startRunner());
    await runner.import('/@vite/env');
    return runner.import(id).catch((error: unknown) => {
      this.#failed = true;
      throw error;
    });
  }

  /** A page that fails shows its error and waits for the next edit. A bundle is mounted here for that reason. */
  async #import(url: string): Promise<Exports> {
    try {
      const exports = await this.#importModule(url);
      const isBundle = decodeURI(parseAddress(url)!.pathname) === `/${this.#project.entry}`;
      const mount = isBundle && (exports.rvst_mount ?? exports.default);
      if (typeof mount === 'function') await mount(this.#tools!.body());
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

/** Call it before the realm loads anything. */
export const goLive = () => new LiveRealm();
