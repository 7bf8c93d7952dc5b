// Clicks that no pointer made: from script, from a key, or passed on by a label.
import type { Element } from '../../dom/element.ts';
import { dispatch } from '../../base/events/dispatch.ts';
import type { Event } from '../../base/events/event.ts';
import { PointerEvent } from '../input/pointer-events.ts';
import { FROM_USER } from '../input/ui-events.ts';
import { isDisabledControl } from '../focus/focusable.ts';

const clicking = new Set<Element>();

/** The click takes its modifiers and position from `cause`. */
export function simulateClick(element: Element, trusted: boolean, cause?: Event): void {
  if (isDisabledControl(element) || clicking.has(element)) return;
  const event = new PointerEvent('click', { pointerId: -1, ...cause, ...FROM_USER, which: 1 });
  event.isTrusted = trusted;
  clicking.add(element);
  try {
    dispatch(element, event);
  } finally {
    clicking.delete(element);
  }
}
