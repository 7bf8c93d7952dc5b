// Closes popovers, and dialogs that allow it, when the user clicks outside them.
import type { Element } from '../../dom/element.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { openDialogs } from './dialog.ts';
import { elementAttribute } from './element-attribute.ts';
import { hidePopoversAbove, popoverAround, popoverStack } from './popover.ts';

let pressed: { popover: number; dialog: Element | undefined } | undefined;

/** The topmost popover that the target is in or is a button for. */
function popoverFor(target: Element): number {
  const invoked = flatAncestors(target).map((each) => {
    const popover = elementAttribute(each, 'popovertarget') ?? elementAttribute(each, 'commandfor');
    return popoverStack.indexOf(popover!);
  });
  return Math.max(popoverAround(target), ...invoked);
}

/** The topmost dialog, if the point is outside it. Its backdrop counts as outside. */
function dialogClickedOutside(target: Element, x: number, y: number) {
  const dialog = [...openDialogs].at(-1);
  if (dialog?.closedBy !== 'any') return undefined;
  if (target !== dialog) return flatAncestors(target).includes(dialog) ? undefined : dialog;
  const { left, top, right, bottom } = dialog.getBoundingClientRect();
  return x < left || x > right || y < top || y > bottom ? dialog : undefined;
}

export function dismissOnPress(target: Element, x: number, y: number): void {
  const isNeeded = popoverStack.length + openDialogs.size > 0;
  pressed = isNeeded
    ? { popover: popoverFor(target), dialog: dialogClickedOutside(target, x, y) }
    : undefined;
}

export function dismissOnRelease(target: Element, x: number, y: number): void {
  if (!pressed) return;
  const { popover, dialog } = pressed;
  pressed = undefined;
  if (popover === popoverFor(target)) hidePopoversAbove(popover);
  const missed = dialogClickedOutside(target, x, y);
  if (missed === dialog) missed?.requestClose();
}
