// Finds where the caret goes for each kind of move.
import {
  caretRect,
  lineEdge,
  positionAtPoint,
  textBoundary,
} from '../../view/geometry/for-input.ts';
import type { Editor } from './editor.ts';

export type Unit = 'grapheme' | 'word' | 'lineEdge' | 'paragraphEdge' | 'line' | 'page' | 'all';

export interface Destination {
  offset: number;
  upstream?: boolean;
  goalX?: number;
}

export function paragraphEdge(text: string, offset: number, forward: boolean): number {
  if (!forward) return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function vertically(editor: Editor, from: number, forward: boolean, byPage: boolean): Destination {
  const { box, upstream } = editor;
  const rect = caretRect({ ...editor.pointAt(from), upstream });
  const goalX = editor.goalX ?? rect?.x;
  const edge = { offset: forward ? editor.text.length : 0, goalX };
  const limit = caretRect(editor.pointAt(edge.offset));
  if (!rect || !limit || Math.abs(limit.y - rect.y) < rect.height / 2) return edge;
  const step = Math.max(4, rect.height / 2) * (forward ? 1 : -1);
  const jump = byPage ? Math.sign(step) * editor.host.clientHeight * 0.8 : step;
  // The gap to the next line is unknown, so probe until a point on another line answers.
  const reach = Math.abs(limit.y - rect.y) + rect.height;
  for (let distance = jump + step; ; distance += step) {
    const point = positionAtPoint(goalX!, rect.y + rect.height / 2 + distance, box);
    const there = point && caretRect(point);
    if (there && Math.abs(there.y - rect.y) >= rect.height / 2) {
      return { offset: editor.offsetAt(point), upstream: point.upstream, goalX };
    }
    if (Math.abs(distance) > reach) return edge;
  }
}

export function destination(
  editor: Editor,
  from: number,
  unit: Unit,
  forward: boolean,
): Destination {
  const { text } = editor;
  const end = { offset: forward ? text.length : 0 };
  if (unit === 'grapheme') return { offset: textBoundary(text, from, unit, forward) };
  if (unit === 'word')
    return editor.isSecret ? end : { offset: textBoundary(text, from, unit, forward) };
  if (unit === 'all' || !editor.isMultiline) return end;
  if (unit === 'line' || unit === 'page') return vertically(editor, from, forward, unit === 'page');
  const hard = paragraphEdge(text, from, forward);
  const point =
    unit === 'lineEdge' &&
    lineEdge({ ...editor.pointAt(from), upstream: editor.upstream }, forward);
  if (!point) return { offset: hard };
  const offset = (forward ? Math.min : Math.max)(editor.offsetAt(point), hard);
  return { offset, upstream: forward && offset !== hard };
}

export function moveCaret(editor: Editor, unit: Unit, forward: boolean, extend: boolean): void {
  const [anchor, focus] = editor.selection();
  const leading = (forward ? Math.max : Math.min)(anchor, focus);
  const from = extend || unit === 'word' ? focus : leading;
  const onlyCollapses = !extend && anchor !== focus && unit === 'grapheme';
  const to = onlyCollapses ? { offset: leading } : destination(editor, from, unit, forward);
  editor.select(extend ? anchor : to.offset, to.offset, to.upstream);
  editor.goalX = to.goalX;
  editor.revealCaret();
}
