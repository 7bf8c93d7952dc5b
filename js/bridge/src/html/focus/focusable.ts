// Decides which elements can take the focus.
import { computedValue } from '../../view/css/computed.ts';
import type { Element } from '../../dom/element.ts';
import { isEditingHost } from '../editing/editable.ts';
import { isDisabled } from '../forms/control.ts';
import { hasBox } from '../../view/geometry/for-input.ts';
import { integerAttribute } from '../../dom/reflect.ts';
import { isInert } from './inert.ts';

/** A form control that is disabled. A disabled `fieldset` only disables what it holds. */
export function isDisabledControl(element: Element): boolean {
  return isDisabled(element) && element.$_kind.tag !== 'fieldset';
}

/** The `tabindex` in effect, or undefined for an element whose kind takes no focus. */
export function focusIndex(element: Element): number | undefined {
  const given = element.$_attributes.length ? integerAttribute(element, 'tabindex') : undefined;
  return given ?? (element.$_focusable?.() || isEditingHost(element) ? 0 : undefined);
}

/** Whether it is shown and within the user's reach. Brings layout up to date. */
export function isReachable(element: Element): boolean {
  if (isDisabledControl(element)) return false;
  // The page's modal dialogs bear on a frame's element, and not on what that holds.
  const isInFrame = !!element.$_document.$_frame;
  if (isInFrame ? element.closest('[inert]') : element.$_id <= 0 || isInert(element)) return false;
  return hasBox(element) && computedValue(element, 'visibility') === 'visible';
}

/** Whether the user can scroll it, which lets keys reach it without a `tabindex`. */
export function isScroller(element: Element): boolean {
  const { tag } = element.$_kind;
  if (!element.$_first || !tag || tag === 'html' || tag === 'body') return false;
  if (!/auto|scroll/.test(computedValue(element, 'overflow'))) return false;
  return element.scrollHeight > element.clientHeight || element.scrollWidth > element.clientWidth;
}

export function isFocusable(element: Element): boolean {
  const isOfKind = focusIndex(element) !== undefined || element.$_kind.tag === 'dialog';
  return isOfKind && isReachable(element);
}
