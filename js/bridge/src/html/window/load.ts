// The life of the page: its markup, its loading, whether it is seen, and its end.
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { whenLoaded } from '../../base/loop/load-delays.ts';
import { pageTransitionEvent } from '../page-events.ts';
import { document } from '../../dom/document.ts';
import { insert, replaceAll } from '../../dom/mutation.ts';
import { parsePage } from '../../dom/parse.ts';
import { navigationPart } from '../lazy-parts.ts';

export let readyState = 'interactive';
export let isPageVisible = true;

/** Replaces the page's content by parsed markup. Its scripts are there but do not run. */
export function loadDocument(markup: string): void {
  replaceAll(document, null);
  insert(document, parsePage(markup, document), null);
}

/** Tells the page that its scripts have run. */
export function finishLoading(): void {
  fromEventLoop(() => {
    fire(document, 'DOMContentLoaded', { bubbles: true });
    if (document.$_url.includes('#')) navigationPart().revealFragment();
  });
  whenLoaded(fireLoad);
}

function fireLoad(): void {
  fromEventLoop(() => {
    readyState = 'complete';
    fire(document, 'readystatechange');
    fire(windowTarget, 'load');
    fire(windowTarget, new (pageTransitionEvent())('pageshow'));
  });
}

export function setPageVisible(visible: boolean): void {
  if (visible === isPageVisible) return;
  isPageVisible = visible;
  fromEventLoop(() => fire(document, 'visibilitychange', { bubbles: true }));
}

/** Tells the page that it is about to end, which it cannot prevent. */
export function unloadPage(): void {
  fromEventLoop(() => {
    fire(windowTarget, 'beforeunload', { cancelable: true });
    fire(windowTarget, new (pageTransitionEvent())('pagehide'));
    setPageVisible(false);
    fire(windowTarget, 'unload');
  });
}
