// A page whose window a framework manages, such as Tauri.
import { fromEventLoop } from '../base/events/dispatch.ts';
import { reportError } from '../base/loop/errors.ts';
import { defineGlobal } from '../base/webidl.ts';
import { document } from '../dom/document.ts';
import { host } from '../host/host.ts';
import { Delegate, type Navigation, Page } from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';
import { navigationPart } from '../html/lazy-parts.ts';
import { loadDocument } from '../html/window/load.ts';

type Evaluation = [script: string, id: number | null];

/** What the framework has sent before the page could take it. */
let early: (() => void)[] | undefined = [];

function whenReady(work: () => void): void {
  if (early) early.push(work);
  else work();
}

function evaluate([script, id]: Evaluation): void {
  let result = '';
  try {
    const value: unknown = host.evaluate(script, 'rvst:framework');
    if (id !== null) result = JSON.stringify(value) ?? '';
  } catch (error) {
    reportError(error);
  }
  if (id !== null) call(Delegate.evaluated, id, result);
}

function go(navigation: Navigation): void {
  const { history, location } = navigationPart();
  if (navigation.type === 'load') location.assign(navigation.data);
  else if (navigation.type === 'reload') location.reload();
  else history.go(navigation.data);
}

export function installManaged(): void {
  const postMessage = (text: unknown) => void call(Delegate.postMessage, `${text}`);
  defineGlobal('ipc', Object.freeze({ postMessage }));
  onMessage('evaluate', (evaluation) => whenReady(() => fromEventLoop(() => evaluate(evaluation))));
  onMessage('navigate', (navigation) => whenReady(() => go(navigation)));
}

function readPage(): string {
  try {
    const entry = call(Page.entry);
    return 'markup' in entry ? entry.markup : '';
  } catch (error) {
    reportError(error);
    return `<p>${(error as Error).message.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`)}`;
  }
}

/** Parses the page and runs the framework's scripts, so that the page's own come next. */
export function prepareManagedPage(awaitWindow: () => void): void {
  const markup = readPage();
  awaitWindow();
  loadDocument(markup);
  for (const meta of document.querySelectorAll('head > meta[http-equiv][content]')) {
    if (meta.getAttribute('http-equiv')!.toLowerCase() === 'content-security-policy')
      call(Delegate.addPolicy, meta.getAttribute('content')!);
  }
  for (const script of call(Delegate.initializationScripts)) evaluate([script, null]);
  const waiting = early!;
  early = undefined;
  for (const work of waiting) work();
}
