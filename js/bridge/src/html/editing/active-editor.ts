// Finds the editor of an element, which is made on first use.
import type { Element } from '../../dom/element.ts';
import { focusedElement } from '../focus/focus.ts';
import { ContentEditor } from './content-editor.ts';
import { isEditingHost } from './editable.ts';
import type { Editor } from './editor.ts';
import { FieldEditor } from './field-editor.ts';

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
  const element = focusedElement();
  return element ? editorOf(element) : undefined;
}
