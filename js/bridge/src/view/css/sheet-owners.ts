// The `style` and `link` elements. The engine reads their text and addresses from its own tree.
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { getAttribute, hasAttribute, setFlag } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { idOf, nodeById } from '../../dom/mirror.ts';
import { fire, fireLater, fromEventLoop } from '../../base/events/dispatch.ts';
import { lazily } from '../../host/parts.ts';
import { Css } from '../../host/protocol/index.ts';
import { call, onMessage, query } from '../../host/services.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { reflect } from '../../dom/reflect.ts';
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
  if (!idOf(element)) return null;
  return ((element.$_rare ??= {}).sheet ??= sheetsPart().CSSStyleSheet.$_of(element));
}

function releaseSheet(element: Element): void {
  element.$_rare?.sheet?.$_release();
  if (element.$_rare) element.$_rare.sheet = null;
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
      call(Css.setBase, this.baseURI);
      fireLater(this, 'load');
    }

    override $_disconnected(): void {
      releaseSheet(this);
    }

    override $_childrenChanged(): void {
      releaseSheet(this);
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
      call(Css.setBase, this.baseURI);
      loadSoon();
    }

    override $_disconnected(): void {
      stopDelayingLoadEvent(this);
      releaseSheet(this);
    }

    override $_attributeChanged(name: string): void {
      stopDelayingLoadEvent(this);
      if (name !== 'href' && name !== 'rel') return;
      releaseSheet(this);
      if (idOf(this)) this.$_connected(true);
    }
  }
  return reflect(Link, {
    strings: 'as crossOrigin hreflang integrity media rel type',
    urls: 'href',
    tokens: 'relList=rel',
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
