// Lets a client write the page anew, which is how Playwright and Puppeteer set its content.
// https://html.spec.whatwg.org/multipage/dynamic-markup-insertion.html#document-open-steps
import { debugHooks } from '../../base/debug-hooks.ts';
import { removeListener, windowTarget } from '../../base/events/event-target.ts';
import { document } from '../../dom/document.ts';
import { finishLoading, restartLoading } from '../../html/window/load.ts';
import { runPageScripts } from '../scripts.ts';

let isClientRunning = false;

/** Markup from the app's own script must never run code, so only a client's may open the page. */
export function asClientScript<T>(run: () => T): T {
  const outer = isClientRunning;
  isClientRunning = true;
  try {
    return run();
  } finally {
    isClientRunning = outer;
  }
}

function eraseListeners(): void {
  for (const target of [windowTarget, document]) {
    for (const [type, listeners] of [...(target.$_listeners ?? [])])
      for (const listener of listeners) removeListener(target, type, listener);
  }
}

export function installPageContent(onOpen: () => void): void {
  debugHooks.pageOpening = () => {
    if (!isClientRunning) return false;
    eraseListeners();
    restartLoading();
    onOpen();
    return true;
  };
  debugHooks.pageWritten = () => void runPageScripts(true).then(finishLoading);
}
