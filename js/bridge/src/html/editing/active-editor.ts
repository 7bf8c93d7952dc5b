// Finds the editor of an element, which is made on first use.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { focusedElement, moveFocus } from '../focus/focus.ts';
import { isFocusable } from '../focus/focusable.ts';
import type { Selectable } from './caret-motion.ts';
import { ContentEditor } from './content-editor.ts';
import { Content } from './content/paragraph.ts';
import { editingHostOf, isEditingHost, isInDesignMode } from './editable.ts';
import type { Editor } from './editor.ts';
import { FieldEditor } from './field-editor.ts';
import { anchorAndFocus, setSelected } from './selection-state.ts';

const contentEditors = new WeakMap<Element, ContentEditor>();

export function editorOf(element: Element): Editor | undefined {
  const field = element.$_textField?.();
  if (field) return (field.editor ??= new FieldEditor(field));
  if (!isEditingHost(element)) return undefined;
  if (!contentEditors.has(element)) contentEditors.set(element, new ContentEditor(element));
  return contentEditors.get(element);
}

/** The editor that has the focus. */
export function activeEditor(): Editor | undefined {
  const element = focusedElement() ?? (isInDesignMode(document) ? document.body : null);
  return element ? editorOf(element) : undefined;
}

/** The editor that holds the selection, even while a toolbar's button has the focus. */
export function selectedEditor(): Editor | undefined {
  const [active, points] = [activeEditor(), anchorAndFocus()];
  const [host, other] = points?.map(({ node }) => editingHostOf(node)) ?? [];
  if (active instanceof FieldEditor) return active;
  return host && host === other ? editorOf(host) : undefined;
}

/** What a move of the selection acts on, which outside editors is the page. */
export function selectionOwner(): Selectable | undefined {
  const editor = selectedEditor();
  const focus = anchorAndFocus()?.[1];
  if (editor || !focus) return editor;
  const content = Content.around(focus.node);
  return { content, isSecret: false, selection: () => anchorAndFocus()!, select: setSelected };
}

/** Selecting inside editable content focuses it. */
export function focusSelectedHost(): void {
  const anchor = anchorAndFocus()?.[0];
  const host = anchor && editingHostOf(anchor.node);
  if (host && host !== focusedElement() && isFocusable(host)) moveFocus(host, 'script');
}
