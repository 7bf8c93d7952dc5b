// Text from an input method, which stands in the editor while it is being composed.
import { fire } from '../../base/events/dispatch.ts';
import { CompositionEvent, FROM_USER } from '../input/ui-events.ts';
import { settings } from '../../host/host.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import type { Extent } from '../../dom/ranges/boundary.ts';
import { contains } from '../../dom/tree.ts';
import { activeEditor } from './active-editor.ts';
import { NBSP } from './content/spaces.ts';
import type { Editor } from './editor.ts';

/** An X input method sends its commit apart, and late on a busy machine. */
const COMMIT_WAIT_MS = 500;

interface Composition {
  editor: Editor;
  /** What stands in the editor. */
  text: string;
  /** How much of the text lies before the caret. */
  cursor: number;
  /** Where the text was last seen. */
  extent?: Extent;
}

let composition: Composition | undefined;
/** Counts updates, so that a pending end can tell whether another came after it. */
let updates = 0;

export function isComposing(): boolean {
  return composition !== undefined;
}

const plain = (text: string) => text.replaceAll(NBSP, ' ');

/** Libraries rewrite the nodes under a composition, so its text is looked for around the caret. */
function findAtCaret({ editor, text, cursor }: Composition): Extent | undefined {
  const { paragraph, offset } = editor.content.locate(editor.selection()[1]);
  const [all, expected] = [plain(paragraph.text), offset - cursor];
  const found = [all.lastIndexOf(plain(text), expected), all.indexOf(plain(text), expected)];
  const distance = (at: number) => Math.abs(at - expected);
  const [start] = found.filter((at) => at >= 0).sort((a, b) => distance(a) - distance(b));
  if (start === undefined) return undefined;
  return [paragraph.pointAt(start, true), paragraph.pointAt(start + text.length)];
}

/** Where the unfinished text is in an editor. */
export function composingExtent(editor: Editor): Extent | undefined {
  if (composition?.editor !== editor || !composition.text) return undefined;
  const { extent, text } = composition;
  const [start, end] = extent ?? [];
  const isThere =
    start &&
    start.node === end!.node &&
    contains(editor.box, start.node) &&
    plain(start.node.$_data?.slice(start.offset, end!.offset) ?? '') === plain(text);
  return (composition.extent = isThere ? extent : findAtCaret(composition));
}

function send(editor: Editor, stage: string, data: string): void {
  fire(editor.host, new CompositionEvent(`composition${stage}`, { ...FROM_USER, data }));
}

function show(text: string, cursor = text.length): void {
  const own = composition!;
  const { editor } = own;
  const target = () => composingExtent(editor) ?? editor.extent();
  send(editor, 'update', text);
  if (!editor.mayEdit('insertCompositionText', { data: text }, target())) return;
  // A listener may have ended it, by moving the focus.
  if (composition !== own) return;
  const replaced = target();
  Object.assign(own, { text, cursor: text.length, extent: undefined });
  editor.apply('insertCompositionText', text, replaced);
  const start = composingExtent(editor)?.[0];
  if (!start || cursor >= text.length) return;
  const { paragraph, offset } = editor.content.locate(start);
  own.cursor = cursor;
  editor.placeCursor(paragraph.pointAt(offset + cursor));
}

/** Ends the composition with the text that it has. */
export function endComposition(): void {
  const ended = composition;
  composition = undefined;
  if (ended) requestFrame();
  if (ended) send(ended.editor, 'end', ended.text);
}

/** Stops waiting for a commit after the text was emptied. */
export function endIfEmpty(): void {
  if (composition?.text === '') endComposition();
}

export function updateComposition(text: string, cursor: number): void {
  const editor = activeEditor();
  const update = ++updates;
  if (!editor || editor.isReadOnly) return;
  if (text === '') {
    // The window empties the text before it commits, so it is only a cancel if nothing follows.
    queueTask(() => {
      if (update !== updates || !composition) return;
      show('');
      queueTask(() => update === updates && endIfEmpty(), settings.headless ? 0 : COMMIT_WAIT_MS);
    });
    return;
  }
  if (!composition) {
    send(editor, 'start', editor.textIn(editor.extent()));
    composition = { editor, text: '', cursor: 0 };
  }
  show(text, cursor);
}

export function commitComposition(text: string): void {
  updates++;
  if (!composition) return activeEditor()?.edit('insertText', text);
  show(text);
  endComposition();
}
