// Decides which elements the user can type into.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { isElement } from '../../dom/tree.ts';
import type { TextField } from '../forms/text-field.ts';

declare module '../../dom/element.ts' {
  interface Element {
    /** The text of an `input` or `textarea`, while it is of a type that has any to edit. */
    $_textField?(): TextField | undefined;
  }
}

/** The value of `contentEditable`. */
export function editableMode(element: Element): string {
  const value = element.$_kind.tag ? getAttribute(element, 'contenteditable')?.toLowerCase() : null;
  if (value === '' || value === 'true') return 'true';
  return value === 'false' || value === 'plaintext-only' ? value : 'inherit';
}

/** The outermost element of the editable content that a node is in. */
export function editingHostOf(node: Node): Element | null {
  let host = null;
  for (let each = isElement(node) ? node : node.$_parent; isElement(each); each = each.$_parent) {
    const mode = editableMode(each);
    if (mode === 'false') break;
    if (mode !== 'inherit') host = each;
  }
  return host;
}

export function isEditingHost(element: Element): boolean {
  return editableMode(element) !== 'inherit' && editingHostOf(element) === element;
}

export function takesText(element: Element): boolean {
  return !!element.$_textField?.() || isEditingHost(element);
}
