// The session's history, and moves between its entries. The page itself is never replaced.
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
import { call } from '../../host/services.ts';
import { queueTask } from '../../base/loop/tasks.ts';

interface Entry {
  url: string;
  state: unknown;
  scroll?: [number, number];
}

const MAX_ENTRIES = 50;

export const session = {
  entries: [{ url: '', state: null }] as Entry[],
  index: 0,
  scrollRestoration: 'auto',
};
let target: Element | null = null;

const withoutFragment = (url: string) => url.split('#')[0]!;

export function resolveOrThrow(address: string, errorName: string): Address {
  const url = parseUrl(`${address}`, document.baseURI);
  if (!url) throw new DOMException(`'${address}' is not a valid URL.`, errorName);
  return url;
}

function leaveEntry(): void {
  const entry = session.entries[session.index]!;
  entry.url = document.$_url;
  if (session.scrollRestoration === 'auto') entry.scroll = [platform.scrollX, platform.scrollY];
}

export function addEntry(url: string, state: unknown, replace: boolean): void {
  if (!replace) {
    leaveEntry();
    session.entries = session.entries.slice(0, session.index + 1).slice(1 - MAX_ENTRIES);
    session.index = session.entries.length;
  }
  session.entries[session.index] = { url, state };
  document.$_url = url;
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

export function revealFragment(): void {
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

function announce(oldURL: string): void {
  const { url: newURL, state } = session.entries[session.index]!;
  fire(windowTarget, new (popStateEvent())('popstate', { state }));
  if (oldURL !== newURL && withoutFragment(oldURL) === withoutFragment(newURL)) {
    fireLater(windowTarget, new (hashChangeEvent())('hashchange', { oldURL, newURL }));
  }
}

export function traverse(delta: number): void {
  queueTask(() => {
    const entry = session.entries[session.index + delta];
    if (!entry) return;
    const oldURL = document.$_url;
    leaveEntry();
    session.index += delta;
    document.$_url = entry.url;
    markTarget();
    fromEventLoop(() => announce(oldURL));
    if (entry.scroll && session.scrollRestoration === 'auto') platform.scrollTo(...entry.scroll);
  });
}

/** Goes to a fragment of this page, or hands another site's address to the user's browser. */
export function navigate(url: Address, replace = false): void {
  const oldURL = document.$_url;
  if (url.href.includes('#') && withoutFragment(url.href) === withoutFragment(oldURL)) {
    addEntry(url.href, null, replace || url.href === oldURL);
    revealFragment();
    announce(oldURL);
  } else if (url.origin === parseUrl(oldURL)?.origin) {
    platform.console.warn(`Cannot load ${url.href}: an app is one page. Use a client-side router.`);
  } else if (url.protocol !== 'javascript:') {
    call('desktop', 'openUrl', { url: url.href });
  }
}
