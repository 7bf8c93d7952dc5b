// What an editor does with a drop that no listener has prevented.
import type { Element } from '../../dom/element.ts';
import { comparePoints } from '../../dom/ranges/boundary.ts';
import { contains } from '../../dom/tree.ts';
import type { DataTransfer } from '../input/data-transfer.ts';
import { pointOf } from './content/paragraph.ts';
import type { Editor } from './editor.ts';
import { caretIn, focusEditorAt } from './mouse-selection.ts';

/** `source` is the editor whose selection is being moved, if one is. */
export function dropText(
  target: Element,
  data: DataTransfer,
  x: number,
  y: number,
  source?: Editor,
) {
  const text = data.getData('text');
  const moved = source?.extent();
  const editor = text || data.types.includes('text/html') ? focusEditorAt(target) : undefined;
  if (!editor) return;
  let point = caretIn(editor, x, y);
  // Only a move within one editor deletes, since one step of undo then takes back both halves.
  if (moved && source === editor) {
    const isLater = comparePoints(point, moved[1]) > 0;
    if (!isLater && comparePoints(point, moved[0]) >= 0) return;
    const { content } = editor;
    const [place, edge] = [content.locate(point), content.locate(moved[+isLater]!)];
    const isJoined = place.paragraph.equals(edge.paragraph);
    editor.edit('deleteByDrag', '');
    if (isJoined || !contains(editor.host, point.node)) {
      const { paragraph, offset } = editor.content.locate(editor.extent()[+isLater]!);
      const at = offset + (isJoined ? place.offset - edge.offset : 0);
      point = pointOf({ paragraph, offset: Math.min(Math.max(at, 0), paragraph.text.length) });
    }
  }
  editor.placeCursor(point);
  editor.edit('insertFromDrop', text, undefined, data);
}
