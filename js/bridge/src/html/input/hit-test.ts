// Finds what lies at a point of the viewport.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import { flatParent, isElement, parentOrHostElement } from '../../dom/tree.ts';
import { isInert } from '../focus/inert.ts';
import { View } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { topModal } from '../elements/top-layer.ts';
import { viewport } from '../../view/viewport.ts';

interface Hit {
  element: Element | null;
  cursor: string;
  /** Whether `app-region: drag` holds there. */
  dragsWindow?: boolean;
}

/** The CSS keywords of the cursors that have been met, by their numbers. */
const cursorNames: string[] = [];

/** The element of a node that was hit, which for text is its parent. */
function elementById(id: number, parentOf: typeof flatParent): Element | null {
  const node = nodeById(id);
  return (isElement(node) ? node : node && parentOf(node)) ?? null;
}

function reachableAt(x: number, y: number, parentOf: typeof flatParent): Element[] {
  const elements = query(View.hitTestAll, x, y).flatMap((id) => elementById(id, parentOf) ?? []);
  return elements.filter((each) => !isInert(each));
}

export function isInViewport(x: number, y: number): boolean {
  return x >= 0 && y >= 0 && x <= viewport.width && y <= viewport.height;
}

/** All that the user could reach at a point, topmost first. Parts of controls are among them,
 * and an element is there for each of its boxes. */
export function elementsAt(x: number, y: number): Element[] {
  const reachable = reachableAt(x, y, parentOrHostElement);
  const root = document.documentElement;
  return root ? [...reachable, root] : reachable;
}

/** What input at a point goes to, and the cursor that shows there. */
export function hitAt(x: number, y: number, parentOf = flatParent): Hit {
  const hit = query(View.hitTest, x, y);
  const top = hit && elementById(hit[0], parentOf);
  if (top && !isInert(top)) {
    const cursor = (cursorNames[hit[1]] ??= call(View.cursorName, hit[1]));
    return { element: top, cursor, dragsWindow: hit[2] === 1 };
  }
  const below = top ? reachableAt(x, y, parentOf)[0] : undefined;
  return { element: below ?? topModal() ?? document.documentElement, cursor: 'default' };
}
