// Loads the app: a bundle that is mounted on the body, or a page with its scripts.
import { debugHooks } from '../base/debug-hooks.ts';
import { document } from '../dom/document.ts';
import { finishLoading, loadDocument } from '../html/window/load.ts';
import { type Embedding, host, settings } from '../host/host.ts';
import { Page } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { onUncaught, reportError } from '../base/loop/errors.ts';
import { adoptViewport } from '../view/viewport.ts';
import { beginShowing } from './lifecycle.ts';
import { describeError } from './reporting.ts';
import { installScripts, runPageScripts } from './scripts.ts';
import { endRealm } from '../base/loop/realm.ts';
import { lazily } from '../host/parts.ts';
import { awaitFirstTurn } from './lockstep.ts';
import { queueTask } from '../base/loop/tasks.ts';
import { letMessagesIn } from '../base/events/event-target.ts';

const managedPart = lazily(() => import('./managed.ts'));
const dialogPagePart = lazily(() => import('./dialogs/index.ts'));

/** In a layer, so that any rule of the app's wins. */
const FILL_WINDOW = '@layer rvst-window{html,body{height:100%;margin:0}}';

/** The window opens while the code is read; the app must see its real size from the first line. */
function awaitWindow(): void {
  if (settings.headless && settings.terminal !== 'tty') return;
  adoptViewport(call(Page.awaitViewport));
  debugHooks.windowOpened?.();
}

async function mountBundle(script: string, sheet: string | null): Promise<void> {
  const add = (tag: string) => document.head!.appendChild(document.createElement(tag));
  add('style').textContent = FILL_WINDOW;
  if (sheet) {
    const link = add('link');
    link.setAttribute('rel', 'stylesheet');
    link.setAttribute('href', sheet);
  }
  awaitWindow();
  const exports = await host.importModule(script);
  const mount = exports.rvst_mount ?? exports.default;
  // A mount that waits for something still shows what it has so far.
  const mounted: unknown = typeof mount === 'function' ? mount(document.body) : undefined;
  beginShowing();
  await mounted;
}

/** As in a browser, a test or DevTools hears of the error and keeps the page. */
function showToClient(error: unknown): void {
  if (!debugHooks.hasClient?.()) throw error;
  reportError(error);
  beginShowing();
}

async function openPage(markup: string): Promise<void> {
  awaitWindow();
  loadDocument(markup);
  // A frame's failure is not the app's.
  await runPageScripts(!!settings.frame || debugHooks.hasClient?.());
  beginShowing();
}

/** Its window is the framework's to close, so it stays when a script fails, as a browser's would. */
async function openManagedPage(): Promise<void> {
  managedPart().prepareManagedPage(awaitWindow);
  await runPageScripts(true);
  beginShowing();
  finishLoading();
  queueTask(announceLoaded);
}

function announceLoaded(): void {
  letMessagesIn();
  call(Page.loaded);
}

export function openEmptyPage({ runScripts, onError }: Embedding): void {
  if (runScripts) installScripts();
  onUncaught(onError);
  awaitWindow();
  finishLoading();
  announceLoaded();
}

/** Resolves once the app has mounted. An app that cannot is ended, and this never resolves. */
export function loadApp(): Promise<void> {
  const load = async () => {
    installScripts();
    if (settings.isManaged) managedPart().installManaged();
    const turn = awaitFirstTurn();
    if (turn) await turn;
    if (settings.isManaged) return openManagedPage();
    const { markup } = debugHooks;
    const entry = markup === undefined ? call(Page.entry) : { markup };
    if ('dialog' in entry) {
      dialogPagePart().showDialog(entry.dialog);
      return beginShowing();
    }
    const server =
      settings.url === 'about:blank' || markup !== undefined ? undefined : host.devServer;
    const rendered = server?.page('markup' in entry ? entry.markup : undefined);
    if (rendered) await openPage(await rendered);
    else
      await ('markup' in entry
        ? openPage(entry.markup)
        : mountBundle(entry.script, entry.sheet).catch(showToClient));
    finishLoading();
    // In a task, and so after the one that tells the window its title.
    queueTask(announceLoaded);
  };
  return new Promise((resolve) => {
    load().then(resolve, (error) => {
      if (settings.frame) {
        reportError(error);
        return finishLoading();
      }
      const what = settings.realm === 1 ? 'the app' : settings.url;
      endRealm(`${what} could not start. ${describeError(error)}`);
    });
  });
}
