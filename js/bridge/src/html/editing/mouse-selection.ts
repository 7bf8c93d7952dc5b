// Selects text with the mouse: by characters, by words on a double click, by paragraphs on a third.
import { computedValue } from '../../view/css/computed.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { flatAncestors, lengthOf, outsideControls, rootOf } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import {
  caretRect,
  positionAtPoint,
  type Rect,
  revealRect,
  wordAround,
} from '../../view/geometry/for-input.ts';
import type { Gesture, Press } from '../input/behaviour.ts';
import { hitAt } from '../input/hit-test.ts';
import {
  after,
  before,
  comparePoints,
  type Extent,
  type Point,
} from '../../dom/ranges/boundary.ts';
import {
  anchorAndFocus,
  clearSelected,
  hasSelectedContent,
  selectedSpan,
  setSelected,
} from './selection-state.ts';
import { activeEditor } from './active-editor.ts';
import { shownAs } from './caret-motion.ts';
import { elementOf, forgetStyles } from './content/nodes.ts';
import { Content } from './content/paragraph.ts';
import type { Editor } from './editor.ts';
import { editingHostOf } from './editable.ts';
import { focusByMouse } from '../focus/focus.ts';
import { rectsOf } from '../../view/geometry/range-rects.ts';

const AUTOSCROLL_MS = 50;
/** The pointer cannot leave a window that fills the screen, so scrolling starts this near its edge. */
const EDGE = 8;

/** What so many clicks select around a point. `x` tells which side of it the mouse is on. */
function unitAround(content: Content, point: Point, clicks: number, x: number): Extent {
  const { paragraph, offset } = content.locate(point);
  const { text } = paragraph;
  const isBefore = offset > 0 && (x < (caretRect(point)?.x ?? 0) || offset === text.length);
  const [start, end] = clicks > 2 ? [0, text.length] : wordAround(text, offset - +isBefore);
  return [paragraph.pointAt(start, true), paragraph.pointAt(end)];
}

/** The place for an editor's caret that is nearest to a point of the viewport. */
export function caretIn(editor: Editor, x: number, y: number): Point {
  const { content } = editor;
  const point = positionAtPoint(x, y, editor.box);
  if (!point) return editor.whole()[1];
  const island = content.closedAround(point.node) as Element | undefined;
  if (!island) return shownAs(content, point);
  const { left, right } = island.getBoundingClientRect();
  const isAfter = x > (left + right) / 2 !== (computedValue(island, 'direction') === 'rtl');
  return shownAs(content, isAfter ? after(island) : before(island));
}

/** Selects from one range to wherever the pointer goes, and scrolls while it is past an edge. */
function dragFrom(
  [from, to]: Extent,
  find: (x: number, y: number) => Extent | undefined,
  select: (anchor: Point, focus: Point) => void,
  press: Press,
): Gesture {
  let task: Task | undefined;
  const isStale = () =>
    [from, to].some(({ node, offset }) => node.$_id <= 0 || offset > lengthOf(node));
  const extendTo = (x: number, y: number) => {
    const found = !isStale() && find(x, y);
    if (!found || rootOf(found[0].node) !== rootOf(from.node)) return;
    if (comparePoints(found[0], from) < 0) select(to, found[0]);
    else select(from, comparePoints(found[1], to) > 0 ? found[1] : to);
  };
  const end = () => task && cancelTask(task);
  const move = (x: number, y: number) => {
    end();
    if (isStale()) return;
    const was = caretRect(from);
    const beyond = y < EDGE ? -EDGE : y > document.documentElement!.clientHeight - EDGE ? EDGE : 0;
    revealRect(from.node, { x, y: y + beyond, width: 0, height: 0 }, 'nearest');
    const now = caretRect(from);
    extendTo(x, y);
    if (was?.x !== now?.x || was?.y !== now?.y) task = queueTask(() => move(x, y), AUTOSCROLL_MS);
  };
  extendTo(press.x, press.y);
  return { move, end };
}

function selectInEditor(editor: Editor, press: Press): Gesture {
  const find = (x: number, y: number): Extent => {
    const point = caretIn(editor, x, y);
    const clicks = press.clicks > 1 && editor.isSecret ? 3 : press.clicks;
    return clicks < 2 ? [point, point] : unitAround(editor.content, point, clicks, x);
  };
  const [anchor] = editor.selection();
  const first: Extent = press.modifiers.shift ? [anchor, anchor] : find(press.x, press.y);
  return dragFrom(first, find, (from, to) => editor.select(from, to), press);
}

/** Focuses the editor that an element is in, if there is one. */
export function focusEditorAt(target: Element): Editor | undefined {
  if (!target.$_textField?.() && !editingHostOf(target)) return undefined;
  focusByMouse(target);
  return activeEditor();
}

/** Whether a point lies on selected text that is not in a field. */
export function isOnSelection(x: number, y: number): boolean {
  const span = hasSelectedContent() && selectedSpan();
  const holds = (rect: Rect) =>
    x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
  return !!span && rectsOf(span).some(holds);
}

function selectableAt(x: number, y: number, clicks: number): Extent | undefined {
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
  return clicks < 2 ? [point, point] : unitAround(Content.around(point.node), point, clicks, x);
}

/** Whether a press is on the text of an uneditable block, which is selected as the page's is. */
function isInIsland(editor: Editor, origin: Node): boolean {
  const { content } = editor;
  const island = !editor.host.$_textField?.() && content.closedAround(origin);
  return (
    !!island && !!island.$_first && content.roleOf(island) === 'blockAtom' && !editingHostOf(island)
  );
}

export function selectByMouse(press: Press): Gesture | undefined {
  forgetStyles();
  const chain = flatAncestors(press.origin);
  const editor = activeEditor();
  const target = outsideControls(elementOf(press.origin));
  const mayStart = () => fire(target, 'selectstart', { bubbles: true, cancelable: true });
  if (editor && chain.includes(editor.host) && !isInIsland(editor, target)) {
    return editor.host.$_textField?.() || mayStart() ? selectInEditor(editor, press) : undefined;
  }
  const isControl = (each: Element) => /^(button|input|select)$/.test(each.$_kind.tag);
  if (chain.some(isControl) || computedValue(chain[0]!, 'user-select') === 'none') return undefined;
  if (!mayStart()) return undefined;
  const kept = press.modifiers.shift && anchorAndFocus()?.[0];
  let pressed = selectableAt(press.x, press.y, press.clicks);
  const first: Extent | undefined = kept ? [kept, kept] : pressed;
  if (!first) return void clearSelected();
  // The drag begins by asking for the same place.
  const find = (x: number, y: number) => {
    const found = pressed ?? selectableAt(x, y, press.clicks);
    pressed = undefined;
    return found;
  };
  return dragFrom(first, find, (from, to) => setSelected(from, to, true), press);
}
