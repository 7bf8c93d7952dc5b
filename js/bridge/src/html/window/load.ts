// The life of the page: its markup, its loading, and whether it is seen.
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import {
  delayLoadEvent,
  resetLoadEvent,
  stopDelayingLoadEvent,
  whenLoaded,
} from '../../base/loop/load-delays.ts';
import { pageTransitionEvent } from '../page-events.ts';
import { document } from '../../dom/document.ts';
import { insert, replaceAll } from '../../dom/mutation.ts';
import { parsePage } from '../../dom/parse.ts';
import { navigationPart } from '../lazy-parts.ts';
import { settings } from '../../host/host.ts';
import { Media } from '../../host/protocol/index.ts';
import { onMessage, query } from '../../host/services.ts';

export let readyState = 'interactive';
export let isPageVisible = true;

/** Replaces the page's content by parsed markup. Its scripts are there but do not run. */
export function loadDocument(markup: string): void {
  replaceAll(document, null);
  insert(document, parsePage(markup, document, true), null);
}

export function restartLoading(): void {
  readyState = 'interactive';
  resetLoadEvent();
}

/** Tells the page that its scripts have run. */
export function finishLoading(): void {
  fromEventLoop(() => {
    fire(document, 'DOMContentLoaded', { bubbles: true });
    if (settings.window!.hasSession || document.$_url.includes('#'))
      navigationPart().restorePosition();
  });
  whenLoaded(fireLoad, awaitStyledPictures);
}

/** Runs once the sheets are there, since they name the pictures. */
function awaitStyledPictures(): void {
  if (!query(Media.awaitStyledPictures)) return;
  delayLoadEvent(document);
  onMessage('styledPicturesLoaded', () => stopDelayingLoadEvent(document));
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
