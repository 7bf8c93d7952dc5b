// Document fragments, and the shadow roots that extend them.
import { cloneChildren } from './clone.ts';
import type { Element } from './element.ts';
import { watchElement } from './hooks.ts';
import { defineKind, FRAGMENT, isCustomName, NO_ATTRIBUTES } from './kinds.ts';
import { customPart } from './lazy-parts.ts';
import { connectShadow, touch } from './mirror.ts';
import { makeConstructible, Node, rareOf } from './node.ts';
import { DOMException } from '../base/exception.ts';
import { findSlot, slotsChanged } from './slots.ts';

export class DocumentFragment extends Node {
  /** The `template` element whose content this is. */
  declare $_template?: Element;
}

export interface ShadowRootInit {
  mode: 'open' | 'closed';
  delegatesFocus?: boolean;
  clonable?: boolean;
  serializable?: boolean;
  slotAssignment?: 'named' | 'manual';
  /** It comes from markup, and `attachShadow` has not yet taken it over. */
  $_isDeclarative?: boolean;
  /** It comes from markup or from the host's own class, so `ElementInternals` may show it. */
  $_isForInternals?: boolean;
  customElementRegistry?: unknown;
}

export class ShadowRoot extends DocumentFragment {
  declare $_host: Element;
  declare $_mode: 'open' | 'closed';
  declare $_init: ShadowRootInit;
  /** True for the inside of a built-in control, which script never sees. */
  declare $_userAgent: boolean;
  /** Lets a built-in control say which slot shows a child, in place of the `slot` attribute. */
  declare $_route?: (child: Node) => Element | null;

  get host(): Element {
    return this.$_host;
  }

  get mode(): string {
    return this.$_mode;
  }

  get delegatesFocus(): boolean {
    return !!this.$_init.delegatesFocus;
  }

  get clonable(): boolean {
    return !!this.$_init.clonable;
  }

  get serializable(): boolean {
    return !!this.$_init.serializable;
  }

  get slotAssignment(): string {
    return this.$_init.slotAssignment ?? 'named';
  }

  override cloneNode(): never {
    throw new DOMException('A shadow root cannot be cloned.', 'NotSupportedError');
  }

  $_slotFor(child: Node): Element | null {
    return findSlot(this, child);
  }

  $_slotsChanged(): void {
    slotsChanged(this);
  }

  $_cloneOnto(host: Element): void {
    if (!this.clonable) return;
    const copy = attachShadow(host, { ...this.$_init });
    if (this.$_rare?.registry !== undefined) rareOf(copy).registry = this.$_rare.registry;
    cloneChildren(this, copy, host.$_document);
  }
}

const MakeFragment = defineKind(DocumentFragment, FRAGMENT, '#document-fragment').Make;
const MakeShadowRoot = defineKind(ShadowRoot, FRAGMENT, '#document-fragment').Make;

export function newFragment(): DocumentFragment {
  return new MakeFragment(NO_ATTRIBUTES, null, null) as DocumentFragment;
}

makeConstructible(DocumentFragment, newFragment);
ShadowRoot.$_construct = undefined;

const SHADOW_HOSTS =
  /^(article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span)$/;

export function canTakeShadow(host: Node): boolean {
  const { tag } = host.$_kind;
  const isOfKind = SHADOW_HOSTS.test(tag) || isCustomName(tag);
  if (!isOfKind || host.$_rare?.shadow) return false;
  return !customPart.loaded?.lookUpDefinition(host as Element)?.disabledFeatures.includes('shadow');
}

/** Gives a host that has none a shadow root. Without `init` it is a built-in control's. */
export function attachShadow(host: Element, init?: ShadowRootInit): ShadowRoot {
  const root = new MakeShadowRoot(NO_ATTRIBUTES, null, null) as ShadowRoot;
  root.$_host = host;
  root.$_init = init ?? { mode: 'closed' };
  root.$_mode = root.$_init.mode;
  root.$_userAgent = !init;
  if (host.$_document.$_id !== 1) root.$_document = host.$_document;
  rareOf(host).shadow = root;
  watchElement(host);
  if (host.$_id > 0) connectShadow(host);
  else touch(host);
  return root;
}
