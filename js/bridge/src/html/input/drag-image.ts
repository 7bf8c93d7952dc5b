// The see-through copy of an element that follows the pointer during a drag.
import { computedValue } from '../../view/css/computed.ts';
import { setAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { remove } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { childrenOf, isElement, isText } from '../../dom/tree.ts';
import { addOverlay } from '../elements/overlay.ts';

export interface DragImage {
  element: Element;
  x: number;
  y: number;
}

/** The page's rules do not reach the copy, so these are written on each of its elements. */
const COPIED_PROPERTIES = (
  'display box-sizing width height margin padding border-width border-style border-color ' +
  'border-radius background-color background-image color font-family font-size font-weight ' +
  'font-style line-height text-align white-space overflow flex-direction flex-wrap align-items ' +
  'justify-content gap grid-template-columns box-shadow opacity fill stroke stroke-width'
).split(' ');
const MAX_ELEMENTS = 100;

function cloneWithStyles(node: Node, budget: { left: number }): Node[] {
  if (isText(node)) return [document.createTextNode(node.$_data!)];
  if (!isElement(node) || budget.left-- <= 0) return [];
  const isPicture = !node.$_kind.tag || node.$_kind.tag === 'img' || node.$_kind.tag === 'br';
  const copy = isPicture ? (node.cloneNode() as Element) : document.createElement('div');
  const declarations = COPIED_PROPERTIES.map((name) => `${name}:${computedValue(node, name)}`);
  setAttribute(copy, 'style', declarations.join(';'));
  copy.append(...childrenOf(node).flatMap((child) => cloneWithStyles(child, budget)));
  return [copy];
}

export function showDragImage(
  source: Element,
  chosen: DragImage | undefined,
  x: number,
  y: number,
) {
  const box = source.getBoundingClientRect();
  const image = chosen ?? { element: source, x: x - box.x, y: y - box.y };
  const holder = addOverlay('drag-image');
  if (holder && image.element.$_id > 0) {
    holder.append(...cloneWithStyles(image.element, { left: MAX_ELEMENTS }));
  }
  return {
    moveTo(toX: number, toY: number): void {
      if (holder) setAttribute(holder, 'style', `translate:${toX - image.x}px ${toY - image.y}px`);
    },
    remove: () => holder && remove(holder),
  };
}
