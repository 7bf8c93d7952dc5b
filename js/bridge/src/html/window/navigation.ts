// Moves between the entries of the session's history, within this page or to another.
import { debugHooks } from '../../base/debug-hooks.ts';
import { getAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { elementById } from '../../dom/ids.ts';
import { setState } from '../../dom/mirror.ts';
import { platform } from '../../base/platform.ts';
import { findFirst } from '../../dom/tree.ts';
import { type Address, parseUrl } from '../../web/address.ts';
import { fire, fireLater, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { hashChangeEvent, popStateEvent } from '../page-events.ts';
import { focusTarget, moveFocus, setStartingPoint } from '../focus/focus.ts';
import { STATE_TARGET } from '../../host/ops.generated.ts';
import { Delegate, Desktop, Page } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { queueTask, cancelTask, type Task } from '../../base/loop/tasks.ts';
import { embedding, host, settings } from '../../host/host.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { hasBeenActivated } from '../input/index.ts';
import { frameHooks } from '../frames/hooks.ts';
import { windowsPart } from '../lazy-parts.ts';
import { currentEntry, type Entry, packSession, session } from './session.ts';
import { mayUnload, stage, unload } from './unload.ts';

const MAX_ENTRIES = 50;

let target: Element | null = null;
let pendingLoad: Task | undefined;

const withoutFragment = (url: string) => url.split('#')[0]!;

export function resolveOrThrow(address: string, errorName: string): Address {
  const url = parseUrl(`${address}`, document.baseURI);
  if (!url) throw new DOMException(`'${address}' is not a valid URL.`, errorName);
  return url;
}

function leaveEntry(): void {
  if (session.scrollRestoration === 'auto')
    currentEntry().scroll = [platform.scrollX, platform.scrollY];
}

function restoreScroll({ scroll }: Entry): boolean {
  if (!scroll || session.scrollRestoration !== 'auto') return false;
  platform.scrollTo(...scroll);
  return true;
}

function reportHistory(): void {
  if (settings.isManaged) call(Delegate.setHistory, session.index, session.entries.length);
}

function setUrl(url: string): void {
  reportHistory();
  call(Page.setUrl, (document.$_url = url));
  debugHooks.urlChanged?.();
}

function insertEntry(entry: Entry, replace: boolean): void {
  if (!replace) {
    leaveEntry();
    session.entries = session.entries.slice(0, session.index + 1).slice(1 - MAX_ENTRIES);
    session.index = session.entries.length;
  }
  session.entries[session.index] = entry;
}

export function addEntry(url: string, state: unknown, replace: boolean): void {
  insertEntry({ url, state, page: currentEntry().page }, replace);
  setUrl(url);
}

function findFragment(name: string): Element | null {
  const isAnchor = (each: Element) =>
    each.$_kind.tag === 'a' && getAttribute(each, 'name') === name;
  return name ? (elementById(document, name) ?? findFirst(document, isAnchor)) : null;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Moves `:target` to what the address points at, and returns the fragment. */
function markTarget(): string {
  const fragment = document.$_url.slice(withoutFragment(document.$_url).length + 1);
  if (target) setState(target, STATE_TARGET, false);
  target = findFragment(fragment) ?? findFragment(decoded(fragment));
  if (target) setState(target, STATE_TARGET, true);
  return fragment;
}

function revealFragment(): void {
  const fragment = markTarget();
  if (!target) return /^(top)?$/i.test(fragment) ? platform.scrollTo(0, 0) : undefined;
  const shown = target;
  for (let each = shown.parentElement; each; each = each.parentElement) {
    if (each.$_kind.tag === 'details') each.toggleAttribute('open', true);
  }
  shown.scrollIntoView();
  moveFocus(focusTarget(shown), 'script');
  setStartingPoint(shown);
}

/** Scrolls a page that has just loaded to where it was left, or else to its fragment. */
export function restorePosition(): void {
  if (restoreScroll(currentEntry())) markTarget();
  else if (document.$_url.includes('#')) revealFragment();
}

function fireHistoryEvents(oldURL: string): void {
  const { url: newURL, state } = currentEntry();
  fire(windowTarget, new (popStateEvent())('popstate', { state }));
  if (oldURL !== newURL && withoutFragment(oldURL) === withoutFragment(newURL)) {
    fireLater(windowTarget, new (hashChangeEvent())('hashchange', { oldURL, newURL }));
  }
}

/**
 * Gives the window to a fresh realm, which loads the entry that `choose` makes the current one.
 * As in Chromium, `beforeunload` can object only once the user has done something in the page.
 */
function loadPage(choose: () => void, asks = hasBeenActivated): void {
  if (embedding) return platform.console.warn('This page belongs to a test, and cannot be left.');
  if (stage !== 'active' || !mayUnload(asks)) return;
  unload(() => {
    choose();
    reportHistory();
    host.leave?.();
    call(Page.navigate, currentEntry().url, packSession());
  }, false);
}

/** The script that asked runs to its end first, and the last of its requests counts. */
function loadPageLater(choose: () => void, asks?: boolean): void {
  if (pendingLoad) cancelTask(pendingLoad);
  pendingLoad = queueTask(() => loadPage(choose, asks));
}

export function reload(asks?: boolean): void {
  debugHooks.navigationRequested?.(document.$_url);
  loadPageLater(leaveEntry, asks);
}

export function traverse(delta: number): void {
  queueTask(() => {
    const index = session.index + delta;
    const entry = session.entries[index];
    if (!entry) return;
    const go = () => {
      leaveEntry();
      session.index = Math.max(0, session.entries.indexOf(entry));
    };
    if (entry.page !== currentEntry().page) return loadPage(go);
    const oldURL = document.$_url;
    go();
    setUrl(entry.url);
    markTarget();
    fromEventLoop(() => fireHistoryEvents(oldURL));
    restoreScroll(entry);
  });
}

/** Whether an address inside the app names a page. If not, the developer is told. */
export function hasPage(url: string): boolean {
  const exists = call(Page.exists, url);
  if (!exists) platform.console.warn(`Cannot load ${url}: the app has no such page.`);
  return exists;
}

const mayLeaveFor = (url: string) =>
  !url.startsWith('javascript:') && call(Delegate.mayNavigate, url);

/** Goes to a fragment or a page of the app, or hands another site's address to the user's browser. */
export function navigate(url: Address, replace = false): void {
  const { href, origin, protocol } = url;
  const oldURL = document.$_url;
  replace ||= href === oldURL;
  if (href.includes('#') && withoutFragment(href) === withoutFragment(oldURL)) {
    addEntry(href, null, replace);
    revealFragment();
    fireHistoryEvents(oldURL);
  } else if (frameHooks.leave?.(url, '')) {
    return;
  } else if (origin !== APP_ORIGIN && !settings.isManaged) {
    if (protocol !== 'javascript:') call(Desktop.openUrl, href);
  } else if (settings.isManaged ? mayLeaveFor(href) : href === oldURL || hasPage(href)) {
    loadAddress(href, replace);
  }
}

export function loadAddress(url: string, replace: boolean): void {
  const page = Math.max(...session.entries.map((entry) => entry.page)) + 1;
  debugHooks.navigationRequested?.(url);
  loadPageLater(() => insertEntry({ url, state: null, page }, replace));
}

/** Follows an element of any document. One that is shown nowhere leads nowhere. */
export function followFrom({ $_document: owner }: Element, url: Address, target: string | null) {
  if (owner === document) follow(url, target);
  else owner.$_frame?.follow(url, target ?? '');
}

/** Follows a link or a form, into the window that its `target` names. */
export function follow(url: Address, target: string | null): void {
  target ??= document.querySelector('base[target]')?.getAttribute('target') ?? '';
  if (!target || target === settings.window!.name) navigate(url);
  else windowsPart().openIn(url, target, /^_blank$/i.test(target) ? 'noopener' : '');
}
