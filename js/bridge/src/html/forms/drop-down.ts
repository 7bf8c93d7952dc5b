// Shows a part of a control in the top layer, below the control or above it.
import { setAttribute, setFlag } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { setCloseWatcher, setOnTop } from '../elements/top-layer.ts';
import { DOMException } from '../../base/exception.ts';
import { isMutable } from './control.ts';
import { viewport } from '../../view/viewport.ts';

const MARGIN = 4;
const MAX_HEIGHT = 420;

/** https://html.spec.whatwg.org/multipage/input.html#dom-input-showpicker */
export function checkPickerMayShow(control: Element): void {
  if (isMutable(control)) return;
  throw new DOMException('A control that cannot be changed shows no picker.', 'InvalidStateError');
}

export function showDropDown(
  panel: Element,
  control: Element,
  close = () => hideDropDown(panel),
): void {
  const { left, top, bottom, width } = control.getBoundingClientRect();
  const size = `min-width:${width}px;max-width:${viewport.width}px`;
  setFlag(panel, 'open', true);
  setAttribute(panel, 'style', `${size};left:0;top:0;max-height:${MAX_HEIGHT}px`);
  setOnTop(panel, true);
  setCloseWatcher(panel, close);
  const wanted = panel.getBoundingClientRect();
  const [above, below] = [top - MARGIN, viewport.height - bottom - MARGIN];
  const goesBelow = wanted.height <= below || below >= above;
  const height = Math.min(MAX_HEIGHT, goesBelow ? below : above);
  const x = Math.max(0, Math.min(left, viewport.width - wanted.width));
  const y = goesBelow ? bottom : top - Math.min(height, wanted.height);
  setAttribute(panel, 'style', `${size};left:${x}px;top:${y}px;max-height:${height}px`);
}

export function hideDropDown(panel: Element): void {
  setFlag(panel, 'open', false);
  setOnTop(panel, false);
  setCloseWatcher(panel, null);
}
