// Lets the user resize a box by dragging its corner, as `resize` allows.
// https://drafts.csswg.org/css-ui-4/#resize
import { computedValue } from '../../view/css/computed.ts';
import type { Element } from '../../dom/element.ts';
import type { Gesture, Press } from './behaviour.ts';

const CORNER = 15;

export function resizeByCorner(element: Element, { x, y }: Press): Gesture | undefined {
  const axes = computedValue(element, 'resize');
  if (axes === 'none' || /visible|clip/.test(computedValue(element, 'overflow-x')))
    return undefined;
  const length = (name: string) => parseFloat(computedValue(element, name)) || 0;
  const box = element.getBoundingClientRect();
  const [sign, side] =
    computedValue(element, 'direction') === 'rtl' ? [-1, 'left' as const] : [1, 'right' as const];
  const isNear = (distance: number, edge: string) =>
    distance >= 0 && distance <= CORNER + length(`border-${edge}-width`);
  if (!isNear((box[side] - x) * sign, side) || !isNear(box.bottom - y, 'bottom')) return undefined;
  // From the border box, since the computed size leaves out a styled scrollbar.
  const isInner = computedValue(element, 'box-sizing') === 'content-box';
  const edges = (...sides: string[]) =>
    sides.reduce(
      (sum, each) => sum + length(`padding-${each}`) + length(`border-${each}-width`),
      0,
    );
  const { offsetWidth, offsetHeight } = element as Element & Record<`offset${string}`, number>;
  const width = offsetWidth! - (isInner ? edges('left', 'right') : 0);
  const height = offsetHeight! - (isInner ? edges('top', 'bottom') : 0);
  const { style } = element as Element & {
    style: { setProperty(name: string, value: string): void };
  };
  const set = (name: string, size: number) =>
    style.setProperty(name, `${Math.max(CORNER, size)}px`);
  // A side that is not dragged keeps its own rule, such as `auto`.
  let hasMoved = [false, false];
  return {
    move(toX, toY) {
      hasMoved = [hasMoved[0] || toX !== x, hasMoved[1] || toY !== y];
      if (hasMoved[0] && !/vertical|block/.test(axes)) set('width', width + (toX - x) * sign);
      if (hasMoved[1] && !/horizontal|inline/.test(axes)) set('height', height + toY - y);
    },
  };
}
