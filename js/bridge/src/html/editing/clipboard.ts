// Cut, copy and paste, with their events.
import { isElement, outsideControls } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { clipboardEvent } from '../page-events.ts';
import { FROM_USER } from '../input/ui-events.ts';
import { focusedElement, keyTarget } from '../focus/focus.ts';
import { Clipboard } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { DataTransfer } from '../input/data-transfer.ts';
import { hasSelectedContent, selectedSpan } from './selection-state.ts';
import { activeEditor, selectedEditor } from './active-editor.ts';
import { copiedText } from './rendered-text.ts';
import { Blob } from '../../web/blob.ts';
import { dataTransferOf, filesIn } from '../input/transfer.ts';
import { markupOf } from './copied-markup.ts';

/** The selection as the user sees it, be it in a field or in the document. */
export function selectedText(): string {
  const editor = activeEditor();
  const span = hasSelectedContent() && selectedSpan();
  if (span) return copiedText(span.$_start, span.$_end);
  return editor && !editor.isSecret && !editor.isCollapsed ? editor.textIn(editor.extent()) : '';
}

function send(type: string, clipboardData: DataTransfer): boolean {
  const isInContent =
    !activeEditor()?.host.$_textField?.() && (activeEditor() || !focusedElement());
  const node =
    isInContent && (hasSelectedContent() || activeEditor()) ? selectedSpan()?.$_start.node : null;
  const target = (isElement(node) ? node : node?.parentElement) ?? keyTarget();
  const event = new (clipboardEvent())(type, { ...FROM_USER, clipboardData });
  return !!target && fire(outsideControls(target), event);
}

/** A clipboard that another program holds is no fault of the app. */
export function useClipboard<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** The selection, by media type. A field has only plain text. */
export function selectedContent(): [type: string, text: string][] {
  const text = selectedText().replaceAll('\u00a0', ' ');
  const html = hasSelectedContent() ? markupOf(selectedSpan()!) : '';
  const both: [string, string][] = [
    ['text/plain', text],
    ['text/html', html],
  ];
  return both.filter(([, each]) => each);
}

function writtenContent({ $_entries }: DataTransfer): [string, string][] {
  return $_entries.flatMap(({ type, $_data }) =>
    typeof $_data === 'string' ? [[type, $_data]] : [],
  );
}

export function copy(type: 'copy' | 'cut'): boolean {
  const editor = activeEditor() ?? selectedEditor();
  if (editor?.isSecret) return false;
  const data = new DataTransfer();
  const isDefault = send(type, data);
  const cuts = type === 'cut' && isDefault;
  if (cuts && (!editor || editor.isReadOnly)) return false;
  const texts = isDefault ? selectedContent() : writtenContent(data);
  const png = isDefault ? undefined : [...data.files].find((file) => file.type === 'image/png');
  if (texts.length === 0 && !png) return true;
  const picture = png instanceof Blob ? png.$_bytes : undefined;
  const isCopied = useClipboard(() => (call(Clipboard.write, 'clipboard', texts, picture), true));
  if (isCopied && cuts && !editor!.isCollapsed) editor!.edit('deleteByCut', '');
  return true;
}

/** Pastes this text, or else what the clipboard holds. */
export function paste(text?: string): boolean {
  const held = text === undefined ? useClipboard(() => call(Clipboard.read)) : undefined;
  const texts = held?.texts.filter(([, each]) => each) ?? (text ? [['text/plain', text]] : []);
  const data = dataTransferOf(texts, held ? filesIn(held) : []);
  const plain = data.getData('text');
  const editor = send('paste', data) && activeEditor();
  if (editor && (plain || (editor.isRich && data.types.length > 0))) {
    editor.edit('insertFromPaste', plain, undefined, data);
  }
  return true;
}

export function pastePlainText(): boolean {
  return paste(useClipboard(() => call(Clipboard.readText, 'clipboard')) ?? '');
}
