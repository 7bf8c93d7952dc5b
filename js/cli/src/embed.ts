// Puts RVST's DOM on this process's own global object, with an empty page and no window.
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { addon, reserveResizeSignal } from './addon.ts';
import { startNodeHost } from './hosts/node.ts';
import { createLoop } from './hosts/run-in-thread.ts';
import { bridgeFolder } from './installation.ts';
import { FIRST_REALM } from './hosts/threads.ts';

export interface EmbedOptions {
  /** The folder in which relative addresses resolve. */
  root: string;
  size?: [width: number, height: number];
  scale?: number;
  colorScheme?: 'light' | 'dark';
  runScripts: boolean;
  /** Hears what a listener, an observer or a frame callback throws. */
  onError(error: unknown): void;
}

function embeddedLoop(root: string, settings: object, isWeak: boolean) {
  const data = { ...settings, engine: 'node' };
  const app = addon().startEmbedded(root, JSON.stringify(data), bridgeFolder);
  return createLoop({ app, realm: FIRST_REALM, isMain: true, data }, isWeak);
}

export function embed({ root, runScripts, onError, ...config }: EmbedOptions): void {
  const { loop, run } = embeddedLoop(root, { ...config, headless: true }, false);
  run(startNodeHost(loop, { runScripts, onError }).wake);
}

/** Adds the style sheet that bears a script's name, as `rvst run` does. */
function addSheetOf(script: string): void {
  const file = script.replace(/\.[cm]?js$/, '.css');
  if (file === script || !existsSync(file)) return;
  const { head } = Reflect.get(globalThis, 'document') as {
    head: { insertAdjacentHTML(place: string, markup: string): void };
  };
  const address = encodeURIComponent(path.basename(file));
  head.insertAdjacentHTML('beforeend', `<link rel="stylesheet" href="${address}">`);
}

/** The same, drawn in this process's terminal. A headless one leaves stdin and stdout alone. */
export function embedInTerminal(script: string | undefined, headless: boolean): void {
  const file = script && existsSync(script) ? realpathSync(script) : path.resolve('script');
  const root = path.dirname(file);
  const { setInterval } = globalThis;
  const holder = setInterval(() => {}, 2 ** 31 - 1).unref();
  const keepAlive = (isNeeded: boolean) => void (isNeeded ? holder.ref() : holder.unref());
  reserveResizeSignal();
  const { loop, run } = embeddedLoop(root, { terminal: {}, headless }, true);
  run(startNodeHost(loop, { runScripts: true, onError() {}, keepAlive }).wake);
  addSheetOf(file);
}
