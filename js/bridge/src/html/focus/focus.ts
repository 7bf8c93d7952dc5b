// Keeps the focused element, with its states and events.
import { settings } from '../../host/host.ts';
import { hasAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { watchElement } from '../../dom/hooks.ts';
import { setState } from '../../dom/mirror.ts';
import { vacated } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows, findAll, flatAncestors } from '../../dom/tree.ts';
import { takesText } from '../editing/editable.ts';
import { requestNextFrame } from '../../base/loop/frames.ts';
import { fire } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { FocusEvent } from '../input/ui-events.ts';
import { revealRect } from '../../view/geometry/for-input.ts';
import { STATE_FOCUS, STATE_FOCUS_VISIBLE, STATE_FOCUS_WITHIN } from '../../host/ops.generated.ts';
import type { FocusCause } from '../input/behaviour.ts';
import { isFocusable, isReachable, isScroller } from './focusable.ts';

export interface FocusOptions {
  preventScroll?: boolean;
  focusVisible?: boolean;
}

let focused: Element | null = null;
let within: Element[] = [];
let isVisible = false;
let windowFocused = true;
let lastWasMouse = false;
let usedKeyboard = false;
/** Where Tab starts while nothing is focused: the first of these that is still connected. */
let startingPoints: Node[] = [];
/** Whether the first of them is the place itself. */
let wasStartAsked = true;
const listeners: ((element: Element | null, cause: FocusCause) => void)[] = [];

export function focusedElement(): Element | null {
  return focused;
}

export function windowHasFocus(): boolean {
  return windowFocused;
}

/** Hears of each change of focus, the window's included, before the page does. */
export function onFocusChange(listener: (typeof listeners)[number]): void {
  listeners.push(listener);
}

export function startingPoint(): Node | null {
  return focused ?? startingPoints.find((node) => node.$_id > 0) ?? null;
}

/** Whether the starting point only stands before the place that is meant. */
export function startsAfterPoint(): boolean {
  return !focused && (!wasStartAsked || startingPoint() !== startingPoints[0]);
}

/** The last connected node in this one, or else in a sibling before it. */
function lastWithin(node: Node | null): Node | null {
  while (node && node.$_id <= 0) node = node.$_previous;
  return (node && lastWithin(node.$_last)) ?? node;
}

/** Notes a place by what stands before it too, in case the node itself goes. */
export function setStartingPoint(node: Node): void {
  startingPoints = [];
  wasStartAsked = true;
  for (let each: Node | null = node; each; each = each.$_parent ?? each.$_host) {
    const previous = lastWithin(each.$_previous);
    startingPoints.push(each, ...(previous ? [previous] : []));
  }
}

/** Notes how the user last acted, which decides `:focus-visible`. */
export function noteModality(keyboard: boolean): void {
  usedKeyboard = keyboard;
  if (!keyboard || isVisible) return;
  isVisible = true;
  showFocus();
}

/** Brings the states up to date. A frame that the focus has left keeps its element, but shows none. */
export function showFocus(): void {
  const element = windowFocused || !settings.frame ? focused : null;
  const chain = flatAncestors(element);
  for (const each of within) setState(each, STATE_FOCUS | STATE_FOCUS_VISIBLE, false);
  for (const each of within) if (!chain.includes(each)) setState(each, STATE_FOCUS_WITHIN, false);
  for (const each of chain) {
    const shadow = each.$_rare?.shadow;
    const holds = each === element || (!!shadow && containsAcrossShadows(shadow, element));
    setState(each, STATE_FOCUS_WITHIN | (holds ? STATE_FOCUS : 0), true);
  }
  within = chain;
  if (element) setState(element, STATE_FOCUS_VISIBLE, isVisible);
}

function setFocused(element: Element | null, cause: FocusCause, visible = false): void {
  const old = focused;
  [focused, isVisible] = [element, visible];
  showFocus();
  if (element) {
    watchElement(element);
    setStartingPoint(element);
  }
  element?.$_focusChanged?.(true, cause);
  for (const listener of listeners) listener(element, cause);
  if (old && old.$_id > 0) old.$_focusChanged?.(false, cause);
}

function fireFocusEvents(element: Element, gained: boolean, relatedTarget: Element | null): void {
  const init = { composed: true, view: globalThis, relatedTarget };
  fire(element, new FocusEvent(gained ? 'focus' : 'blur', init));
  if (gained && focused !== element) return;
  fire(element, new FocusEvent(gained ? 'focusin' : 'focusout', { ...init, bubbles: true }));
}

/** Moves the focus to an element that can take it, or to nothing. */
export function moveFocus(element: Element | null, cause: FocusCause, visible?: boolean): void {
  const old = focused;
  if (old === element) return;
  if (old) {
    setFocused(null, cause);
    fireFocusEvents(old, false, element);
  }
  // A listener may have focused something else, or removed the element.
  if (!element || focused || element.$_id <= 0) return;
  if (cause !== 'script') lastWasMouse = cause === 'mouse';
  const isField = takesText(element) || !!element.$_hasSegments?.();
  setFocused(element, cause, visible ?? (usedKeyboard || !lastWasMouse || isField));
  fireFocusEvents(element, true, old);
}

/** What takes the focus for a container: its `autofocus` element, else its first focusable one. */
export function focusDelegate(root: Node, onlyAutofocus = false): Element | null {
  const all = findAll(root, () => true);
  const asked = all.filter((each) => hasAttribute(each, 'autofocus'));
  for (const each of onlyAutofocus ? asked : [...asked, ...all]) {
    const target = focusTarget(each);
    if (target && (asked.includes(each) || target.tabIndex >= 0)) return target;
  }
  return null;
}

/** The element that is focused when this one is asked to be. */
export function focusTarget(element: Element): Element | null {
  const shadow = element.$_rare?.shadow;
  if (!shadow?.delegatesFocus) return isFocusable(element) ? element : null;
  return containsAcrossShadows(shadow, focused) ? focused : focusDelegate(shadow);
}

/** What `element.focus()` does. */
export function focusByScript(element: Element, options?: FocusOptions): void {
  if (element.$_id <= 0) return element.$_document.$_frame?.focus.request(element, options);
  const target = focusTarget(element) ?? (isScroller(element) && isReachable(element) && element);
  if (!target) return;
  moveFocus(target, 'script', options?.focusVisible);
  if (focused === target && !options?.preventScroll) revealRect(target, null, 'center');
}

/** Gives the focus to the nearest element that takes it, as a press does. */
export function focusByMouse(origin: Node): void {
  for (const each of flatAncestors(origin)) {
    const target = focusTarget(each);
    if (target) return moveFocus(target, 'mouse');
  }
  moveFocus(null, 'mouse');
  setStartingPoint(origin);
}

/** Takes the focus from an element that left the page, which hears nothing of it. */
export function dropFocus(element: Element): void {
  if (element !== focused) return;
  setFocused(null, 'script');
  if (!vacated) return;
  // Tab goes on from the gap, wherever the element is now.
  const [parent, previous] = vacated;
  setStartingPoint(lastWithin(previous) ?? parent);
  wasStartAsked = false;
}

/** Takes the focus from an element that has become hidden, disabled or inert. */
export function fixUpFocus(): void {
  if (!focused || isReachable(focused)) return;
  moveFocus(null, 'script');
  // A listener may have given the focus to something that is hidden too.
  if (focused) requestNextFrame();
}

export function setWindowFocus(gained: boolean): void {
  if (gained === windowFocused) return;
  windowFocused = gained;
  if (settings.frame) showFocus();
  for (const listener of listeners) listener(focused, 'mouse');
  if (!gained && focused) fireFocusEvents(focused, false, null);
  fire(windowTarget, new FocusEvent(gained ? 'focus' : 'blur'));
  if (gained && focused) fireFocusEvents(focused, true, null);
}

/** Where keys go. */
export function keyTarget(): Element | null {
  return focused ?? document.body ?? document.documentElement;
}
