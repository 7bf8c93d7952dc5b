// Gives elements and documents their focus members, and keeps the focus on what can hold it.
import { frameHooks } from '../frames/hooks.ts';
import { hasAttribute, setAttribute } from '../../dom/attributes.ts';
import { Document, document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { ShadowRoot } from '../../dom/fragment.ts';
import {
  onAttribute,
  onConnected,
  onDisconnected,
  onMoved,
  watchElement,
} from '../../dom/hooks.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows, retarget, rootOf } from '../../dom/tree.ts';
import { mixin } from '../../base/webidl.ts';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { HTMLElement, MathMLElement, SVGElement } from '../../dom/html-element.ts';
import { onFrame } from '../../base/loop/frames.ts';
import {
  dropFocus,
  fixUpFocus,
  focusByScript,
  focusedElement,
  type FocusOptions,
  focusTarget,
  moveFocus,
  showFocus,
  windowHasFocus,
} from './focus.ts';
import { focusIndex } from './focusable.ts';

declare module '../../dom/element.ts' {
  interface Element {
    tabIndex: number;
    focus(options?: FocusOptions): void;
  }
}

declare module '../../dom/document.ts' {
  interface Document {
    readonly activeElement: Element | null;
  }
}

const ZERO_BY_DEFAULT = /^(a|area|button|iframe|input|select|textarea)$/;

function focusedIn(owner: Document): Element | null {
  return owner.$_frame ? owner.$_frame.focus.element : focusedElement();
}

function activeIn(root: Node): Node | null {
  const focused = focusedIn(root.$_document);
  const seen = focused && retarget(focused, root);
  return seen && rootOf(seen) === root ? seen : null;
}

/** The `autofocus` elements that wait for a frame; null once one of them has had its turn. */
let candidates: Element[] | null = [];

function autofocus(): void {
  if (!candidates?.length) return;
  const target = focusedElement() ?? candidates.find(focusTarget);
  candidates = target ? null : [];
  if (!target || focusedElement()) return;
  focusByScript(target);
  frameHooks.focusedByScript?.(true);
}

export function installFocus(): void {
  const members: ThisType<Element> = {
    get tabIndex(): number {
      return focusIndex(this) ?? (ZERO_BY_DEFAULT.test(this.localName) ? 0 : -1);
    },
    set tabIndex(value: number) {
      setAttribute(this, 'tabindex', `${value | 0}`);
    },
    focus(options?: FocusOptions): void {
      focusByScript(this, options);
      frameHooks.focusedByScript?.(false);
    },
    blur(): void {
      const [focused, frame] = [focusedIn(this.$_document), this.$_document.$_frame];
      const shadow = this.$_rare?.shadow;
      if (focused === this || (shadow && containsAcrossShadows(shadow, focused))) {
        if (frame) frame.focus.moveTo(null);
        else moveFocus(null, 'script');
      }
    },
  };
  for (const type of [HTMLElement, SVGElement, MathMLElement])
    mixin<Element, object>(type, members);
  mixin(Document, {
    get activeElement(): Node | null {
      return activeIn(this) ?? this.body ?? this.documentElement;
    },
    hasFocus(): boolean {
      return (
        (this === document || focusedElement()?.$_frame?.document === this) && windowHasFocus()
      );
    },
  });
  mixin(ShadowRoot, {
    get activeElement(): Node | null {
      return activeIn(this);
    },
  });
  onDisconnected(dropFocus);
  onMoved(showFocus);
  onAttribute('autofocus', (element) => {
    watchElement(element);
    if (element.$_id > 0) candidates?.push(element);
  });
  onConnected((element) => {
    if (candidates && hasAttribute(element, 'autofocus')) candidates.push(element);
  });
  onFrame('resize', () => fromEventLoop(autofocus));
  onFrame('focus', () => fromEventLoop(fixUpFocus));
}
