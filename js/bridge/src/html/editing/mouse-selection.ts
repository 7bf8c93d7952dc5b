// Selects text with the mouse: by characters, by words on a double click, by paragraphs on a third.
import { computedValue } from '../../view/css/computed.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { flatAncestors, isElement, lengthOf, outsideControls, rootOf } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import {
  caretRect,
  positionAtPoint,
  type Rect,
  revealRect,
  wordAround,
} from '../../view/geometry/for-input.ts';
import type { Gesture, Press } from '../input/behaviour.ts';
import { hitAt } from '../input/hit-test.ts';
import { comparePoints, type Point } from '../../dom/ranges/boundary.ts';
import {
  anchorAndFocus,
  clearSelected,
  hasSelectedContent,
  selectedSpan,
  setSelected,
} from './selection-state.ts';
import { activeEditor } from './active-editor.ts';
import { paragraphEdge } from './caret-motion.ts';
import type { Editor, Extent } from './editor.ts';
import { blockAround, RenderedText } from './rendered-text.ts';
import { editingHostOf } from './editable.ts';
import { focusByMouse } from '../focus/focus.ts';
import { NO_MODIFIERS } from '../input/pointer.ts';
import { rectsOf } from '../../view/geometry/range-rects.ts';

/** What so many clicks select around an offset. `x` tells which side of it the mouse is on. */
function unitAround(text: string, offset: number, clicks: number, point: Point, x: number): Extent {
  if (clicks > 2) return [paragraphEdge(text, offset, false), paragraphEdge(text, offset, true)];
  const isBefore = offset > 0 && (x < (caretRect(point)?.x ?? 0) || offset === text.length);
  return wordAround(text, isBefore ? offset - 1 : offset);
}

function selectInEditor(editor: Editor, press: Press): Gesture {
  const find = (x: number, y: number): [...Extent, boolean?] => {
    const point = positionAtPoint(x, y, editor.box);
    const offset = point ? editor.offsetAt(point) : editor.text.length;
    if (!point || press.clicks < 2) return [offset, offset, point?.upstream];
    return unitAround(editor.text, offset, editor.isSecret ? 3 : press.clicks, point, x);
  };
  const [anchor] = editor.selection();
  const [from, to] = press.modifiers.shift ? [anchor, anchor] : find(press.x, press.y);
  const move = (x: number, y: number) => {
    if (editor.host.$_id <= 0) return;
    const [start, end, upstream] = find(x, y);
    if (start < from) editor.select(to, start, upstream);
    else editor.select(from, Math.max(end, to), upstream);
  };
  move(press.x, press.y);
  return {
    move(x, y) {
      move(x, y);
      editor.revealCaret();
    },
  };
}

/** Puts the caret at a point of an editor, and returns that editor if there is one. */
export function placeCaretAt(target: Element, x: number, y: number): Editor | undefined {
  if (!target.$_textField?.() && !editingHostOf(target)) return undefined;
  focusByMouse(target);
  const editor = activeEditor();
  if (editor) selectInEditor(editor, { x, y, clicks: 1, modifiers: NO_MODIFIERS, origin: target });
  return editor;
}

/** Whether a point lies on text that is selected outside any editor. */
export function isOnSelection(x: number, y: number): boolean {
  const span = !activeEditor() && hasSelectedContent() && selectedSpan();
  const holds = (rect: Rect) =>
    x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
  return !!span && rectsOf(span).some(holds);
}

function selectableAt(x: number, y: number, clicks: number): [Point, Point] | undefined {
  const hit = hitAt(x, y).element ?? document.documentElement;
  if (!hit) return undefined;
  const element = outsideControls(hit);
  const mode = (each: Element) => computedValue(each, 'user-select');
  if (mode(element) === 'all') {
    let node = element;
    while (node.parentElement && mode(node.parentElement) === 'all') node = node.parentElement;
    return [
      { node, offset: 0 },
      { node, offset: lengthOf(node) },
    ];
  }
  const point = positionAtPoint(x, y, element) ?? { node: element, offset: 0 };
  if (outsideControls(point.node) !== point.node) return undefined;
  const block = clicks > 1 && blockAround(point.node);
  if (!block || !isElement(block)) return [point, point];
  const rendered = new RenderedText(block, 'editing');
  const [start, end] = unitAround(rendered.text, rendered.offsetAt(point), clicks, point, x);
  // The start belongs with the text after it, not with the node that ends there.
  const first = rendered.pointAt(start + 1);
  const opening = start < end && first.offset > 0 ? { ...first, offset: first.offset - 1 } : null;
  return [opening ?? rendered.pointAt(start), rendered.pointAt(end)];
}

export function selectByMouse(press: Press): Gesture | undefined {
  const chain = flatAncestors(press.origin);
  const editor = activeEditor();
  if (editor && chain.includes(editor.host)) return selectInEditor(editor, press);
  const isControl = (each: Element) => /^(button|input|select)$/.test(each.$_kind.tag);
  if (chain.some(isControl) || computedValue(chain[0]!, 'user-select') === 'none') return undefined;
  if (!fire(outsideControls(press.origin), 'selectstart', { bubbles: true, cancelable: true })) {
    return undefined;
  }
  const kept = press.modifiers.shift && anchorAndFocus()?.[0];
  const pressed = selectableAt(press.x, press.y, press.clicks);
  const [from, to] = kept ? [kept, kept] : (pressed ?? []);
  if (!from || !to) return void clearSelected();
  const extendTo = (found: [Point, Point] | undefined) => {
    const isStale = [from, to].some(
      ({ node, offset }) => node.$_id <= 0 || offset > lengthOf(node),
    );
    if (!found || isStale || rootOf(found[0].node) !== rootOf(from.node)) return;
    if (comparePoints(found[0], from) < 0) setSelected(to, found[0], true);
    else setSelected(from, comparePoints(found[1], to) > 0 ? found[1] : to, true);
  };
  extendTo(pressed);
  return {
    move(x, y) {
      extendTo(selectableAt(x, y, press.clicks));
      if (from.node.$_id > 0) revealRect(from.node, { x, y, width: 0, height: 0 }, 'nearest');
    },
  };
}
