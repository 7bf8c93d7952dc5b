// Cut, copy and paste, with their events.
import { isElement, outsideControls } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { clipboardEvent } from '../page-events.ts';
import { FROM_USER } from '../input/ui-events.ts';
import { focusedElement, keyTarget } from '../focus/focus.ts';
import { Clipboard } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { DataTransfer } from '../input/data-transfer.ts';
import { commonAncestor } from '../../dom/ranges/boundary.ts';
import { hasSelectedContent, selectedSpan } from './selection-state.ts';
import { activeEditor } from './active-editor.ts';
import { RenderedText } from './rendered-text.ts';

/** The selection as the user sees it, be it in a field or in the document. */
export function selectedText(): string {
  const editor = activeEditor();
  const span = hasSelectedContent() && selectedSpan();
  if (!span) return editor && !editor.isSecret ? editor.text.slice(...editor.extent()) : '';
  const common = commonAncestor(span.$_start.node, span.$_end.node);
  const root = isElement(common)
    ? common
    : (common.parentElement ?? common.$_document.documentElement!);
  const rendered = new RenderedText(
    root.parentElement && common !== root ? root.parentElement : root,
    'copying',
  );
  return rendered.text.slice(rendered.offsetAt(span.$_start), rendered.offsetAt(span.$_end));
}

function send(type: string, clipboardData: DataTransfer): boolean {
  const node = hasSelectedContent() && !focusedElement() ? selectedSpan()?.$_start.node : null;
  const target = (isElement(node) ? node : node?.parentElement) ?? keyTarget();
  const event = new (clipboardEvent())(type, { ...FROM_USER, clipboardData });
  return !!target && fire(outsideControls(target), event);
}

/** A clipboard that another program holds, or that has no text, is no fault of the app. */
function useClipboard(use: () => string | void): string {
  try {
    return use() ?? '';
  } catch {
    return '';
  }
}

export function copy(type: 'copy' | 'cut'): boolean {
  const editor = activeEditor();
  if (editor?.isSecret) return false;
  const data = new DataTransfer();
  const isDefault = send(type, data);
  const cuts = type === 'cut' && isDefault;
  if (cuts && (!editor || editor.isReadOnly)) return false;
  const text = isDefault ? selectedText().replaceAll('\u00a0', ' ') : data.getData('text');
  if (text) useClipboard(() => call(Clipboard.writeText, text));
  if (text && cuts) editor!.edit('deleteByCut', '');
  return true;
}

export function paste(text = useClipboard(() => call(Clipboard.readText))): boolean {
  const data = new DataTransfer();
  if (text) data.setData('text', text);
  data.$_mode = 'read';
  if (send('paste', data) && text) activeEditor()?.edit('insertFromPaste', text);
  return true;
}
