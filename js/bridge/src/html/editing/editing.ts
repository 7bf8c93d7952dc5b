// The part that holds ranges, the selection and editing.
import type { Element } from '../../dom/element.ts';
import { descendantText, outsideControls } from '../../dom/tree.ts';
import { hasBox, positionAtPoint } from '../../view/geometry/for-input.ts';
import { hitAt, isInViewport } from '../input/hit-test.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { before, type Point } from '../../dom/ranges/boundary.ts';
import { setSelected } from './selection-state.ts';
import { pageSelection, Selection } from './selection.ts';
import { editorOf } from './active-editor.ts';
import { endComposition } from './composition.ts';
import { ContentEditor } from './content-editor.ts';
import { renderedText } from './rendered-text.ts';
import { installRangeRects } from '../../view/geometry/range-rects.ts';

export { AbstractRange, Range, StaticRange } from '../../dom/ranges/range.ts';
export { paste } from './clipboard.ts';
export { updateHighlight } from './highlight.ts';
export { Selection };

installRangeRects();

export const selection = new Selection(pageSelection);

export { CaretPosition } from './caret-position.ts';

export function innerText(element: Element): string {
  return hasBox(element) ? renderedText(element) : descendantText(element);
}

export function caretAt(x: number, y: number): Point | null {
  const element = isInViewport(x, y) ? hitAt(x, y).element : null;
  const point = element && (positionAtPoint(x, y, element) ?? { node: element, offset: 0 });
  const seen = point && outsideControls(point.node);
  return seen && seen !== point.node ? before(seen) : point;
}

/** Moves the selection along with the focus. */
export function followFocus(element: Element | null): void {
  endComposition();
  requestFrame();
  const editor = element && editorOf(element);
  if (!editor) return;
  if (!(editor instanceof ContentEditor)) setSelected(before(element), before(element), true);
  else if (!editor.holdsSelection()) editor.select(editor.selection()[0]);
}
