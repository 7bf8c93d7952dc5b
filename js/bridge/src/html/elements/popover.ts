// Popovers, and the stack of those that close by themselves.
import { getAttribute, hasAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { onAttribute, onDisconnected, watchElement } from '../../dom/hooks.ts';
import { setState } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows, flatAncestors } from '../../dom/tree.ts';
import { mixin } from '../../base/webidl.ts';
import { focusByScript, focusDelegate, focusedElement } from '../focus/focus.ts';
import { STATE_MODAL, STATE_POPOVER_OPEN } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { setHiddenAttribute } from '../../dom/hidden-attributes.ts';
import { beforeToggle, queueToggle } from './toggle.ts';
import { popoverInvokers, setCloseWatcher, setOnTop } from './top-layer.ts';

type Options = { source?: Element; force?: boolean };

/** The open `auto` and `hint` popovers, each nested in the one before it. */
export const popoverStack: Element[] = [];
const returnFocus = new WeakMap<Element, Element | null>();

function modeOf(element: Element): string | null {
  const value = getAttribute(element, 'popover')?.toLowerCase() ?? null;
  if (value === '' || value === 'auto') return 'auto';
  return value === null || value === 'hint' ? value : 'manual';
}

export const isPopover = (element: Element) =>
  !!element.$_kind.tag && hasAttribute(element, 'popover');
const isOpen = (element: Element) => (element.$_state & STATE_POPOVER_OPEN) !== 0;

/** Hides the popovers of the stack above this position. */
export function hidePopoversAbove(position: number): void {
  for (const popover of popoverStack.slice(position + 1).reverse()) hide(popover, false);
}

/** The position of the topmost popover that holds a node, or -1. */
export function popoverAround(node: Node | null): number {
  const chain = flatAncestors(node);
  return popoverStack.findLastIndex((popover) => chain.includes(popover));
}

export function hidePopoversOutside(element: Element): void {
  hidePopoversAbove(popoverAround(element));
}

function show(popover: Element, source: Element | null): void {
  if (isOpen(popover) || !beforeToggle(popover, true, source) || popover.$_id <= 0) return;
  const mode = modeOf(popover);
  if (mode !== 'manual') {
    const lastAuto =
      mode === 'hint' ? popoverStack.findLastIndex((each) => modeOf(each) === 'auto') : -1;
    hidePopoversAbove(Math.max(popoverAround(popover), popoverAround(source), lastAuto));
    if (popoverStack.length === 0) returnFocus.set(popover, focusedElement());
    popoverStack.push(popover);
    setCloseWatcher(popover, () => hide(popover, true));
  }
  if (source) popoverInvokers.set(popover, source);
  // Layout takes the source for the popover's implicit anchor.
  setHiddenAttribute(popover, 'invoker', source && source.$_id > 0 ? `${source.$_id}` : null);
  watchElement(popover);
  setState(popover, STATE_POPOVER_OPEN, true);
  setOnTop(popover, true);
  const target = hasAttribute(popover, 'autofocus')
    ? popover
    : focusDelegate(popover, popover.$_kind.tag !== 'dialog');
  if (target) focusByScript(target);
  queueToggle(popover, true, source);
}

function hide(popover: Element, restoresFocus: boolean, source: Element | null = null): void {
  if (!isOpen(popover)) return;
  if (popoverStack.includes(popover)) hidePopoversAbove(popoverStack.indexOf(popover));
  if (popover.$_id > 0) beforeToggle(popover, false, source);
  if (!isOpen(popover)) return;
  if (popoverStack.includes(popover)) popoverStack.splice(popoverStack.indexOf(popover), 1);
  popoverInvokers.delete(popover);
  setState(popover, STATE_POPOVER_OPEN, false);
  setOnTop(popover, false);
  setCloseWatcher(popover, null);
  if (popover.$_id > 0) queueToggle(popover, false, source);
  const previous = returnFocus.get(popover);
  returnFocus.delete(popover);
  if (previous && restoresFocus && containsAcrossShadows(popover, focusedElement())) {
    focusByScript(previous, { preventScroll: true });
  }
}

/** What a button that points at a popover does. */
export function invokePopover(popover: Element, action: string | undefined, source: Element): void {
  if (!isOpen(popover) && action !== 'hide') show(popover, source);
  else if (action !== 'show') hide(popover, true, source);
}

function setOpen(popover: Element, open: boolean, source: Element | null = null): boolean {
  if (!isPopover(popover)) throw new DOMException('It is not a popover.', 'NotSupportedError');
  if (open && (popover.$_id <= 0 || popover.$_state & STATE_MODAL)) {
    throw new DOMException(
      'The popover is not connected, or is a modal dialog.',
      'InvalidStateError',
    );
  }
  if (open) show(popover, source);
  else hide(popover, true);
  return isOpen(popover);
}

export function installPopovers(): void {
  mixin(HTMLElement, {
    get popover(): string | null {
      return modeOf(this);
    },
    set popover(value: string | null) {
      setAttribute(this, 'popover', value === null || value === undefined ? null : `${value}`);
    },
    showPopover(options?: Options): void {
      setOpen(this, true, options?.source);
    },
    hidePopover(): void {
      setOpen(this, false);
    },
    togglePopover(given?: boolean | Options): boolean {
      const options: Options = typeof given === 'object' ? given : { force: given };
      return setOpen(this, options?.force ?? !isOpen(this), options?.source);
    },
  });
  onAttribute('popover', (element, value, old) => value !== old && hide(element, true));
  onDisconnected((element) => hide(element, false));
}
