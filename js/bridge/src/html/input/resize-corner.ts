// Lets the user resize a box by dragging its corner, as `resize` allows.
import { computedValue } from '../../view/css/computed.ts';
import type { Element } from '../../dom/element.ts';
import type { Gesture, Press } from './behaviour.ts';

const CORNER = 15;

export function resizeByCorner(element: Element, { x, y }: Press): Gesture | undefined {
  const axes = computedValue(element, 'resize');
  if (axes === 'none' || /visible|clip/.test(computedValue(element, 'overflow-x')))
    return undefined;
  const { right, bottom } = element.getBoundingClientRect();
  if (x > right || y > bottom || x < right - CORNER || y < bottom - CORNER) return undefined;
  const [width = 0, height = 0] = ['width', 'height'].map((name) =>
    parseFloat(computedValue(element, name)),
  );
  const { style } = element as Element & {
    style: { setProperty(name: string, value: string): void };
  };
  const set = (name: string, size: number) =>
    style.setProperty(name, `${Math.max(CORNER, size)}px`);
  return {
    move(toX, toY) {
      if (!/vertical|block/.test(axes)) set('width', width + toX - x);
      if (!/horizontal|inline/.test(axes)) set('height', height + toY - y);
    },
  };
}
