// Builds the insides of built-in controls, which `controls.css` gives their look.
import type { Element } from '../../dom/element.ts';
import { attachShadow, type ShadowRoot } from '../../dom/fragment.ts';
import { elementKind, HTML_NS } from '../../dom/kinds.ts';
import { insert, replaceAll, setData } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';

export interface PartOptions {
  /** The pseudo-element by which the page's rules can style it. */
  pseudo?: string;
  /** Shown only while the control's `appearance` is not `none`. */
  native?: boolean;
  tag?: string;
}

/** A control's shadow root, emptied. */
export function emptyInside(control: Element): ShadowRoot {
  const root = control.$_rare?.shadow;
  if (root) replaceAll(root, null);
  return root ?? attachShadow(control);
}

export function addPart(parent: Node, name: string, options?: PartOptions): Element {
  const attributes = ['ua', name];
  if (options?.pseudo) attributes.push('pseudo', options.pseudo);
  if (options?.native) attributes.push('native', '');
  const part = new (elementKind(HTML_NS, options?.tag ?? 'div').Make)(attributes, null, null);
  insert(parent, part, null);
  return part as Element;
}

/** Makes a part hold this text, in the text node that it already has. */
export function setPartText(part: Element, text: string): void {
  const node = part.$_first;
  if (!node) insert(part, part.$_document.createTextNode(text), null);
  else if (node.$_data !== text) setData(node, text);
}
