// Keeps a screen reader told of the page, for as long as one listens.
import { document } from '../../dom/document.ts';
import { isElement, visitAcrossShadows } from '../../dom/tree.ts';
import { activeEditor, editorOf } from '../../html/editing/active-editor.ts';
import { isEditingHost } from '../../html/editing/editable.ts';
import { offsetsOfSelection, textOf } from '../../html/editing/flat-text.ts';
import { gatherValues } from '../driver/element-info.ts';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { host } from '../../host/host.ts';
import { flush } from '../../host/op-buffer.ts';
import { Accessibility, type ElementInfo } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { titleOf } from '../../html/elements/title.ts';
import { onFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { act } from './actions.ts';

/** An update walks the page, so the next waits this many times as long as it took. */
const REST_FACTOR = 9;
const LEAST_REST_MS = 30;

let session: number | null = null;
let isQueued = false;
let restsUntil = 0;

/** The text of each editing host, which a reader follows as it does a field's. */
function hostValues(): ElementInfo[] {
  const infos: ElementInfo[] = [];
  visitAcrossShadows(document, (node) => {
    if (!isElement(node) || node.$_id <= 0 || !isEditingHost(node)) return;
    infos.push({ id: node.$_id, value: textOf(editorOf(node)!) });
  });
  return infos;
}

function update(): void {
  isQueued = false;
  if (session === null) return;
  flush();
  const started = host.now();
  const page = { session, title: titleOf(document), facts: [...gatherValues(), ...hostValues()] };
  const editor = activeEditor();
  call(Accessibility.update, { ...page, selection: editor ? offsetsOfSelection(editor) : null });
  const ended = host.now();
  restsUntil = ended + Math.max(LEAST_REST_MS, (ended - started) * REST_FACTOR);
}

function queueUpdate(): void {
  if (session === null || isQueued) return;
  isQueued = true;
  queueTask(update, Math.max(0, restsUntil - host.now()));
}

/** Null when the last reader has gone. */
export function setSession(next: number | null): void {
  session = next;
  if (next === null) call(Accessibility.stop);
  queueUpdate();
}

onFrame('present', queueUpdate);
onMessage('readerAction', (action) => {
  fromEventLoop(() => act(action));
  queueUpdate();
});
