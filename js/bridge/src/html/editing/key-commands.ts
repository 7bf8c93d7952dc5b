// Carries out the editing commands of keys and menus.
import { document } from '../../dom/document.ts';
import type { Extent } from '../../dom/ranges/boundary.ts';
import { lengthOf } from '../../dom/tree.ts';
import { textBoundary, userScroll } from '../../view/geometry/for-input.ts';
import type { KeyboardEvent } from '../input/ui-events.ts';
import { activeEditor, selectionOwner } from './active-editor.ts';
import { destination, moveSelection, type Unit, type Way } from './caret-motion.ts';
import { copy, paste, pastePlainText } from './clipboard.ts';
import { forgetStyles } from './content/nodes.ts';
import { pointOf } from './content/paragraph.ts';
import type { Editor } from './editor.ts';
import { formattingPart } from './formatting-part.ts';
import { hasSelectedContent, setSelected } from './selection-state.ts';
import { commandFor } from './shortcuts.ts';

const DELETED: Partial<Record<Unit, string>> = {
  word: 'Word',
  lineEdge: 'SoftLine',
  paragraphEdge: 'HardLine',
};

/** What the last `kill` deleted. */
let killed = '';

/** What a key that deletes takes: the selection, or else a unit beside the caret. */
export function deletion(editor: Editor, unit: Unit, forward: boolean): Extent {
  const { content } = editor;
  const extent = editor.extent();
  const [from, to] = [content.locate(extent[0]), content.locate(extent[1])];
  const { paragraph, offset } = from;
  if (!paragraph.equals(to.paragraph) || offset !== to.offset) return extent;
  let other =
    unit === 'grapheme' ? from : content.locate(destination(editor, extent[0], unit, forward));
  if (offset === paragraph.edge(forward).offset) {
    other = paragraph.neighbour(forward)?.edge(!forward) ?? from;
    // A block that the caret cannot enter goes as a whole.
    if (other.paragraph.isAtom && other !== from) {
      return [other.paragraph.pointAt(0), other.paragraph.pointAt(1)];
    }
  } else if (other.offset === offset) {
    const edge = textBoundary(paragraph.text, offset, 'grapheme', forward);
    // Backspace takes one accent or vowel sign at a time, but the whole of an emoji.
    const mark = forward
      ? null
      : /(?![\ufe00-\ufe0f\u20e3])\p{M}$/u.exec(paragraph.text.slice(edge, offset));
    other = { paragraph, offset: edge + (mark?.index ?? 0) };
  }
  const [start, end] = forward ? [from, other] : [other, from];
  return start === end ? [extent[0], extent[0]] : [pointOf(start, true), pointOf(end)];
}

export function selectAll(editor: Editor | undefined): boolean {
  const { body } = document;
  if (editor) editor.select(...editor.whole());
  else if (body) setSelected({ node: body, offset: 0 }, { node: body, offset: lengthOf(body) });
  return true;
}

/** Swaps the characters around the caret, or at the end of a paragraph the two before it. */
function transpose(editor: Editor): void {
  const { paragraph, offset } = editor.content.locate(editor.selection()[1]);
  const step = (from: number, forward: boolean) =>
    textBoundary(paragraph.text, from, 'grapheme', forward);
  const end = step(offset, true);
  const middle = step(end, false);
  const start = step(middle, false);
  const text = paragraph.text.slice(middle, end) + paragraph.text.slice(start, middle);
  if (!editor.isCollapsed || start === middle || /[\ufffc\u200b]/.test(text)) return;
  const extent: Extent = [paragraph.pointAt(start, true), paragraph.pointAt(end)];
  editor.edit('insertTranspose', text, () => extent);
}

function move(editor: Editor, unit: Unit, way: Way, extend: boolean): boolean {
  if (unit === 'page' && !editor.isMultiline) return false;
  moveSelection(editor, unit, way, extend);
  if (unit === 'page') userScroll(editor.box, 0, way === 'on' ? 1 : -1, 'page');
  editor.revealCaret();
  return true;
}

export function run(command: string, extend: boolean): boolean {
  const editor = activeEditor();
  const [verb, unit, way] = command.split(' ') as [string, Unit, Way];
  forgetStyles();
  if (verb === 'selectAll') return selectAll(editor);
  if (verb === 'copy' || verb === 'cut') return copy(verb);
  if (verb === 'paste') return paste();
  if (verb === 'pastePlainText') return pastePlainText();
  if (!editor) {
    const page = verb === 'move' && extend && hasSelectedContent() && selectionOwner();
    if (page) moveSelection(page, unit, way, true);
    return !!page;
  }
  if (verb === 'move') return move(editor, unit, way, extend);
  if (verb === 'undo') return editor.travel('historyUndo');
  if (verb === 'redo') return editor.travel('historyRedo');
  if (verb === 'format') return editor.isRich && formattingPart().formatByKey(editor, unit);
  if (verb === 'yank') editor.edit('insertFromYank', killed);
  else if (verb === 'transpose') transpose(editor);
  else {
    const forward = way === 'on';
    const what = (editor.isCollapsed && DELETED[unit]) || 'Content';
    const target = () => deletion(editor, unit, forward);
    if (verb === 'kill' && !editor.isSecret) killed = editor.textIn(target()) || killed;
    editor.edit(`delete${what}${forward ? 'Forward' : 'Backward'}`, '', target);
  }
  return true;
}

/** Handles a `keydown`, and returns whether it was an editing key. */
export function editByKey(event: KeyboardEvent): boolean {
  const command = commandFor(event);
  return !!command && run(command, event.shiftKey);
}

/** Handles a `keypress`, and returns whether an editor took it. */
export function typeText(text: string, { shiftKey }: KeyboardEvent): boolean {
  const editor = activeEditor();
  const splits = editor?.isRich && !shiftKey;
  if (text !== '\r') editor?.edit('insertText', text);
  else if (editor?.isMultiline) editor.edit(splits ? 'insertParagraph' : 'insertLineBreak', '\n');
  return !!editor;
}
