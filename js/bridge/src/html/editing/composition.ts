// Text from an input method, which stands in the editor while it is being composed.
import { fire } from '../../base/events/dispatch.ts';
import { CompositionEvent, FROM_USER } from '../input/ui-events.ts';
import { settings } from '../../host/host.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { activeEditor } from './active-editor.ts';
import type { Editor, Extent } from './editor.ts';

/** An X input method sends its commit apart, and late on a busy machine. */
const COMMIT_WAIT_MS = 500;

let composition: { editor: Editor; extent: Extent; text: string } | undefined;
/** Counts updates, so that a pending end can tell whether another came after it. */
let updates = 0;

export function isComposing(): boolean {
  return composition !== undefined;
}

/** Where the unfinished text is in an editor. */
export function composingExtent(editor: Editor): Extent | undefined {
  return composition?.editor === editor ? composition.extent : undefined;
}

function send(editor: Editor, stage: string, data: string): void {
  fire(editor.host, new CompositionEvent(`composition${stage}`, { ...FROM_USER, data }));
}

function show(text: string): void {
  const { editor, extent } = composition!;
  composition = { editor, extent: [extent[0], extent[0] + text.length], text };
  send(editor, 'update', text);
  editor.edit('insertCompositionText', text, () => extent);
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
    send(editor, 'start', editor.text.slice(...editor.extent()));
    composition = { editor, extent: editor.extent(), text: '' };
  }
  const [start] = composition.extent;
  show(text);
  if (cursor < text.length) editor.select(start + cursor);
}

export function commitComposition(text: string): void {
  updates++;
  if (!composition) return activeEditor()?.edit('insertText', text);
  show(text);
  endComposition();
}
