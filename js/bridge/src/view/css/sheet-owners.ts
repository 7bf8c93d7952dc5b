// The `style` and `link` elements. The engine reads their text and addresses from its own tree.
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { getAttribute, hasAttribute, setFlag } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { setHiddenAttribute } from '../../dom/hidden-attributes.ts';
import { idOf, nodeById } from '../../dom/mirror.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { lazily } from '../../host/parts.ts';
import { Css } from '../../host/protocol/index.ts';
import { call, onMessage, query } from '../../host/services.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { FETCHING, reflect } from '../../dom/reflect.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import type { CSSStyleSheet } from './sheet.ts';

const preloadPart = lazily(() => import('./preload.ts'));
export const sheetsPart = lazily(() => import('./sheet.ts'));

declare module '../../dom/node.ts' {
  interface RareData {
    sheet?: CSSStyleSheet | null;
  }
}

export function sheetOf(element: Element): CSSStyleSheet | null {
  if (!idOf(element) && !(element.$_document.$_frame && element.isConnected)) return null;
  return ((element.$_rare ??= {}).sheet ??= sheetsPart().CSSStyleSheet.$_of(element));
}

function releaseSheet(element: Element): void {
  element.$_rare?.sheet?.$_release();
  if (element.$_rare) element.$_rare.sheet = null;
}

/** Tells the engine what the addresses in styles are resolved against from now on. */
export function announceBase(): void {
  call(Css.setBase, document.baseURI);
}

let isLoadQueued = false;

/** Loads without waiting for a frame, which a hidden window may never have. */
function loadSoon(): void {
  if (isLoadQueued) return;
  isLoadQueued = true;
  queueTask(() => {
    isLoadQueued = false;
    query(Css.load);
  });
}

const announcing = new Set<Element>();

/** Once for any number of changes in a task, since a library may add its rules one by one. */
function announceLoad(style: Element): void {
  if (announcing.has(style)) return;
  announcing.add(style);
  queueTask(() => {
    announcing.delete(style);
    fromEventLoop(() => fire(style, 'load'));
  });
}

export function styleClass() {
  class Style extends HTMLElement {
    get sheet(): CSSStyleSheet | null {
      return sheetOf(this);
    }

    get disabled(): boolean {
      return this.$_rare?.sheet?.disabled ?? false;
    }

    set disabled(disabled: boolean) {
      if (this.sheet) this.sheet.disabled = disabled;
    }

    override $_connected(): void {
      announceBase();
      announceLoad(this);
    }

    override $_disconnected(): void {
      releaseSheet(this);
    }

    override $_childrenChanged(): void {
      releaseSheet(this);
      if (idOf(this)) announceLoad(this);
    }
  }
  return reflect(Style, { strings: 'media type' });
}

/** Whether it names a sheet that the engine fetches, and so will report on. A local one is at hand. */
function awaitsSheet(link: Element): boolean {
  const [relation, type] = [getAttribute(link, 'rel') ?? '', getAttribute(link, 'type') ?? ''];
  const applies = /^\s*stylesheet\s*$/i.test(relation) && /^(text\/css)?$/i.test(type);
  const isRemote = /^\s*https?:/i.test(getAttribute(link, 'href') ?? '');
  return applies && isRemote && !hasAttribute(link, 'disabled');
}

const DESTINATIONS =
  'fetch audio document embed font image manifest object report script sharedworker style track video worker xslt';

export function linkClass() {
  class Link extends HTMLElement {
    get sheet(): CSSStyleSheet | null {
      return sheetOf(this);
    }

    get disabled(): boolean {
      return hasAttribute(this, 'disabled');
    }

    set disabled(disabled: boolean) {
      setFlag(this, 'disabled', disabled);
    }

    override $_connected(moved: boolean): void {
      if (!moved && awaitsSheet(this)) delayLoadEvent(this);
      const relation = getAttribute(this, 'rel') ?? '';
      const early = /(?:^|\s)((?:module)?preload|prefetch)(?:\s|$)/.exec(relation.toLowerCase());
      if (early) preloadPart().preload(this, early[1]!);
      if (!/stylesheet/i.test(relation)) return;
      announceBase();
      loadSoon();
    }

    override $_disconnected(): void {
      stopDelayingLoadEvent(this);
      releaseSheet(this);
    }

    override $_attributeChanged(name: string, value: string | null): void {
      stopDelayingLoadEvent(this);
      if (name === 'disabled' && value === null) setHiddenAttribute(this, 'enabled', '');
      if (name !== 'href' && name !== 'rel' && name !== 'disabled') return;
      releaseSheet(this);
      if (idOf(this)) this.$_connected(true);
    }
  }
  return reflect(Link, {
    strings: 'hreflang integrity media rel type charset rev target imageSrcset imageSizes',
    urls: 'href',
    tokens: 'relList=rel sizes',
    keywords: { ...FETCHING, as: { values: DESTINATIONS } },
  });
}

export function installSheetLoading(): void {
  onMessage('sheetArrived', () => {
    loadSoon();
    requestFrame();
  });
  onMessage('linkSettled', ([id, loaded]) => {
    const link = nodeById<Element>(id);
    if (link?.localName !== 'link') return;
    fromEventLoop(() => fire(link, loaded ? 'load' : 'error'));
    stopDelayingLoadEvent(link);
  });
}
