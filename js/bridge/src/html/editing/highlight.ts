// Tells the engine what is selected and where the caret is, and the window where text is typed.
import type { Node } from '../../dom/node.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { computedValue } from '../../view/css/computed.ts';
import { windowHasFocus } from '../focus/focus.ts';
import { caretRect, toBoundaryPoint, toBoundaryPoints } from '../../view/geometry/for-input.ts';
import { settings } from '../../host/host.ts';
import { type Highlights, type Rect, View, Window } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { now } from '../../base/loop/clock.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { hasSelectedContent, selectedSpan } from './selection-state.ts';
import { activeEditor } from './active-editor.ts';
import { composingExtent, isComposing } from './composition.ts';
import type { Editor } from './editor.ts';

const BLINK_MS = 500;
/** After so long without moving the caret stays lit, so that an idle app uses no CPU. */
const BLINKING_LIMIT_MS = 10_000;

const NOTHING = { range: null, composing: null, caret: null };
let sent = JSON.stringify(NOTHING);
let sentArea = 'null';
let typedIn: Editor | undefined;
let blink: { place: string; since: number; task?: Task } | undefined;

/** Whether the caret is lit now. Asks for the frame in which that changes. */
function isCaretVisible(place: string): boolean {
  if (blink?.task) cancelTask(blink.task);
  if (blink?.place !== place) blink = { place, since: now() };
  const age = now() - blink.since;
  if (settings.headless || age >= BLINKING_LIMIT_MS) return true;
  blink.task = queueTask(requestFrame, BLINK_MS - (age % BLINK_MS));
  return Math.floor(age / BLINK_MS) % 2 === 0;
}

const blinks = (node: Node) =>
  computedValue(flatAncestors(node)[0]!, 'caret-animation') !== 'manual';

function placeIme(area: Rect | null, secret = false): void {
  if (sentArea !== (sentArea = secret ? 'secret' : JSON.stringify(area)))
    call(Window.change, { setIme: { area, secret } });
}

export function updateHighlight(): void {
  const editor = activeEditor();
  const span = hasSelectedContent() && selectedSpan();
  const isRange = !!editor && !editor.isCollapsed;
  const point =
    editor && !editor.isReadOnly && windowHasFocus() ? editor.selection()[1] : undefined;
  let range = span ? toBoundaryPoints(span.$_start, span.$_end) : null;
  if (isRange) range = toBoundaryPoints(...editor.extent());
  const composing = editor && composingExtent(editor);
  const caret: Highlights['caret'] =
    point && !isRange && point.node.$_id > 0 ? [toBoundaryPoint(point), !!point.upstream] : null;
  if (!caret) blink = undefined;
  const state = {
    range,
    composing: composing ? toBoundaryPoints(...composing) : null,
    caret: caret && (isCaretVisible(JSON.stringify(caret)) || !blinks(point!.node)) ? caret : null,
  };
  if (sent !== (sent = JSON.stringify(state))) query(View.setSelection, state);
  if (settings.headless) return;
  // Turning it off makes it forget the unfinished text, which stays in the field that was left.
  if (typedIn !== (typedIn = editor)) placeIme(null);
  if (!point || editor!.isSecret) return placeIme(null, !!point);
  // The candidates stay where composing began: an X input method can stall if it is moved mid-word.
  if (!isComposing()) placeIme(caretRect(point) ?? null);
}
