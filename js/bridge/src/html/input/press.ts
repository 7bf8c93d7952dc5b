// What pressing and releasing do by default, for the mouse and for a tap alike.
import type { Element } from '../../dom/element.ts';
import { setState } from '../../dom/mirror.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { selectByMouse } from '../editing/mouse-selection.ts';
import { focusByMouse } from '../focus/focus.ts';
import { isDisabledControl } from '../focus/focusable.ts';
import { STATE_ACTIVE, STATE_HOVER } from '../../host/ops.generated.ts';
import { labelledControl } from '../forms/label.ts';
import type { Gesture, Press } from './behaviour.ts';
import type { Pointer } from './pointer.ts';
import { resizeByCorner } from './resize-corner.ts';

/** Keeps a state bit on one element, all that it is drawn inside, and the controls they label. */
function chainState(bit: number): (element: Element | null) => void {
  let chain: Element[] = [];
  return (element) => {
    const next = flatAncestors(element);
    const label = next.find((each) => each.$_kind.tag === 'label');
    const control = label && labelledControl(label);
    if (control) next.push(control);
    for (const each of chain) if (!next.includes(each)) setState(each, bit, false);
    for (const each of next) setState(each, bit, true);
    chain = next;
  };
}

export const setHovered = chainState(STATE_HOVER);
export const setActive = chainState(STATE_ACTIVE);

/** The nearest element that is still connected, of those that a press began inside. */
export function firstConnected(chain: Element[]): Element | undefined {
  return chain.find((each) => each.$_id > 0);
}

/** Focuses what was pressed, and starts the gesture of a control or of selecting text. */
export function pressDefault(press: Press, maySelect: boolean): Gesture | undefined {
  const chain = flatAncestors(press.origin);
  for (const each of chain) {
    const resizing = resizeByCorner(each, press);
    if (resizing) return resizing;
  }
  focusByMouse(press.origin);
  if (press.origin.$_id <= 0 || chain.some(isDisabledControl)) return undefined;
  for (const each of chain) {
    const gesture = each.$_press?.(press);
    if (gesture) return gesture;
  }
  return maySelect ? selectByMouse(press) : undefined;
}

/** Fires the click that a release makes, at what both the press and the release were inside. */
export function click(
  pointer: Pointer,
  from: Element,
  to: Element,
  button: number,
  detail: number,
) {
  if (from.$_id <= 0) return;
  const around = flatAncestors(to);
  const target = flatAncestors(from).find((each) => around.includes(each));
  if (!target) return;
  pointer.firePointer(target, button ? 'auxclick' : 'click', { button, detail, isPrimary: false });
  if (button === 0 && detail === 2) pointer.fireMouse(target, 'dblclick', { button, detail });
}
