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

let designed: WeakSet<Node> | undefined;

export const isInDesignMode = (owner: Node) => !!designed?.has(owner);

export function setDesignMode(owner: Node, isOn: boolean): void {
  if (isOn) (designed ??= new WeakSet()).add(owner);
  else designed?.delete(owner);
}

/** In design mode the body is the host. */
const isDesigned = (element: Element) =>
  element.$_kind.tag === 'body' && isInDesignMode(element.$_document);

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
    if (mode !== 'inherit' || isDesigned(each)) host = each;
  }
  return host;
}

export function isEditingHost(element: Element): boolean {
  const mayBe = editableMode(element) !== 'inherit' || isDesigned(element);
  return mayBe && editingHostOf(element) === element;
}

export function takesText(element: Element): boolean {
  return !!element.$_textField?.() || isEditingHost(element);
}
