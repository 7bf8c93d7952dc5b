// The elements that are drawn above all else: modal dialogs, popovers and drop-down lists.
import type { Element } from '../../dom/element.ts';
import { setTopLayer, STATE_MODAL } from '../../host/ops.generated.ts';

let elements: Element[] = [];

/** Puts an element on top, or takes it out. */
export function setOnTop(element: Element, on: boolean): void {
  elements = elements.filter((each) => each !== element && each.$_id > 0);
  if (on) elements.push(element);
  setTopLayer(elements.map((each) => each.$_id));
}

export function topModal(): Element | undefined {
  return elements.findLast((each) => each.$_state & STATE_MODAL);
}

/** What opened each open popover, which Tab then enters from there. */
export const popoverInvokers = new Map<Element, Element>();

/** What Escape closes, newest last. */
const closeWatchers = new Map<Element, () => void>();

export function setCloseWatcher(element: Element, close: (() => void) | null): void {
  closeWatchers.delete(element);
  if (close) closeWatchers.set(element, close);
}

export function closeTopmost(): void {
  [...closeWatchers.values()].at(-1)?.();
}
