// Finds what lies at a point of the viewport.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { nodeById } from '../../dom/mirror.ts';
import { flatParent, isElement } from '../../dom/tree.ts';
import { isInert } from '../focus/inert.ts';
import { query } from '../../host/services.ts';
import { topModal } from '../elements/top-layer.ts';
import { viewport } from '../../view/viewport.ts';

interface Hit {
  element: Element | null;
  cursor: string;
  /** Whether `app-region: drag` holds there. */
  dragsWindow?: boolean;
}

function ask(x: number, y: number, all: boolean) {
  const answer = query<{ ids: number[] } & Omit<Hit, 'element'>>('view', 'hitTest', { x, y, all });
  const elements = answer.ids.flatMap((id) => {
    const node = nodeById(id);
    return (isElement(node) ? node : node && flatParent(node)) ?? [];
  });
  return { ...answer, elements };
}

export function isInViewport(x: number, y: number): boolean {
  return x >= 0 && y >= 0 && x <= viewport.width && y <= viewport.height;
}

/** All that the user could reach at a point, topmost first. Parts of controls are among them. */
export function elementsAt(x: number, y: number): Element[] {
  const reachable = ask(x, y, true).elements.filter((each) => !isInert(each));
  const root = document.documentElement;
  return [...new Set(root ? [...reachable, root] : reachable)];
}

/** What input at a point goes to, and the cursor that shows there. */
export function hitAt(x: number, y: number): Hit {
  const { elements, cursor, dragsWindow } = ask(x, y, false);
  const [top] = elements;
  if (top && !isInert(top)) return { element: top, cursor, dragsWindow };
  const below = top ? ask(x, y, true).elements.find((each) => !isInert(each)) : undefined;
  return { element: below ?? topModal() ?? document.documentElement, cursor: 'default' };
}
