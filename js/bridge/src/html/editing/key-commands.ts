// Carries out editing commands, from keys and from `execCommand`.
import { computedValue } from '../../view/css/computed.ts';
import { document } from '../../dom/document.ts';
import { lengthOf } from '../../dom/tree.ts';
import type { KeyboardEvent } from '../input/ui-events.ts';
import { setSelected } from './selection-state.ts';
import { activeEditor } from './active-editor.ts';
import { destination, moveCaret, type Unit } from './caret-motion.ts';
import { copy, paste } from './clipboard.ts';
import { ContentEditor } from './content-editor.ts';
import type { Editor, Extent } from './editor.ts';
import { commandFor } from './shortcuts.ts';

const DELETED: Partial<Record<Unit, string>> = {
  word: 'Word',
  lineEdge: 'SoftLine',
  paragraphEdge: 'HardLine',
};

/** What the last `kill` deleted. */
let killed = '';

function deletion(editor: Editor, unit: Unit, forward: boolean): Extent {
  const [start, end] = editor.extent();
  if (start !== end) return [start, end];
  let { offset } = destination(editor, start, unit, forward);
  if (offset === start) offset = destination(editor, start, 'grapheme', forward).offset;
  return forward ? [start, offset] : [offset, start];
}

function selectAll(editor: Editor | undefined): boolean {
  const { body } = document;
  if (editor) editor.select(0, editor.text.length);
  else if (body) setSelected({ node: body, offset: 0 }, { node: body, offset: lengthOf(body) });
  return true;
}

export function run(command: string, extend: boolean): boolean {
  const editor = activeEditor();
  const [verb, unit, way] = command.split(' ') as [string, Unit, string];
  if (verb === 'selectAll') return selectAll(editor);
  if (verb === 'copy' || verb === 'cut') return copy(verb);
  if (verb === 'paste') return paste();
  if (!editor) return false;
  if (verb === 'undo' || verb === 'redo') {
    return editor.travel(verb === 'undo' ? 'historyUndo' : 'historyRedo');
  }
  if (verb === 'yank') {
    editor.edit('insertFromYank', killed);
    return true;
  }
  const isReversed = /left|right/.test(way) && computedValue(editor.host, 'direction') === 'rtl';
  const forward = (way === 'on' || way === 'right') !== isReversed;
  if (verb === 'move') {
    if (unit === 'page' && !editor.isMultiline) return false;
    moveCaret(editor, unit, forward, extend);
  } else {
    const [start, end] = editor.extent();
    const what = (start === end && DELETED[unit]) || 'Content';
    const inputType = `delete${what}${forward ? 'Forward' : 'Backward'}`;
    if (verb === 'kill' && !editor.isSecret)
      killed = editor.text.slice(...deletion(editor, unit, forward)) || killed;
    editor.edit(inputType, '', () => deletion(editor, unit, forward));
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
  const splits = editor instanceof ContentEditor && editor.isRich && !shiftKey;
  if (text !== '\r') editor?.edit('insertText', text);
  else if (editor?.isMultiline) editor.edit(splits ? 'insertParagraph' : 'insertLineBreak', '\n');
  return !!editor;
}

/** The commands of plain editing. Like a browser's, they fire `input` but not `beforeinput`. */
const EDITS: Record<string, (editor: Editor, value: string) => void> = {
  inserttext: (editor, value) => editor.apply('insertText', value, editor.extent()),
  insertlinebreak: (editor) => editor.apply('insertLineBreak', '\n', editor.extent()),
  insertparagraph: (editor) => editor.apply('insertParagraph', '\n', editor.extent()),
  delete: (editor) =>
    editor.apply('deleteContentBackward', '', deletion(editor, 'grapheme', false)),
  forwarddelete: (editor) =>
    editor.apply('deleteContentForward', '', deletion(editor, 'grapheme', true)),
};
const OTHERS = ['selectAll', 'copy', 'cut', 'undo', 'redo'];

const otherCommand = (name: string) => OTHERS.find((each) => each.toLowerCase() === name);

export function isCommandSupported(name: string): boolean {
  return Object.hasOwn(EDITS, name.toLowerCase()) || !!otherCommand(name.toLowerCase());
}

export function execCommand(name: string, value: string): boolean {
  const other = otherCommand(name.toLowerCase());
  if (other) return run(other, false);
  const editor = activeEditor();
  if (!editor || editor.isReadOnly || !isCommandSupported(name)) return false;
  EDITS[name.toLowerCase()]!(editor, value);
  return true;
}
