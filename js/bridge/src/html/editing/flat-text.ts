// An editor's content as one string with offsets, which is how a screen reader is told of it.
import type { Point } from '../../dom/ranges/boundary.ts';
import type { Editor } from './editor.ts';

export function textOf(editor: Editor): string {
  return editor.textIn(editor.whole());
}

export function offsetsOfSelection(editor: Editor): [anchor: number, focus: number] {
  const [[start], [anchor, focus]] = [editor.whole(), editor.selection()];
  const offsetOf = (point: Point) => editor.textIn([start, point]).length;
  const offset = offsetOf(anchor);
  return [offset, editor.isCollapsed ? offset : offsetOf(focus)];
}

/** The point after so many code points of a line. */
export function pointOnLine({ content }: Editor, line: number, column: number): Point {
  let { paragraph } = content.edge(false);
  for (let next; line-- > 0 && (next = paragraph.neighbour(true));) paragraph = next;
  return paragraph.pointAt([...paragraph.text].slice(0, column).join('').length);
}
