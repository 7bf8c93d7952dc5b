// What each node is to a caret, by its style.
import { attributeVersion } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import { treeVersion } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { isElement, isText, outsideControls, parentOrHostElement } from '../../../dom/tree.ts';
import { computedValue } from '../../../view/css/computed.ts';
import { editableMode } from '../editable.ts';

/** An atom is passed in one step, as a picture or an uneditable island is. */
export type NodeRole = 'text' | 'inline' | 'atom' | 'break' | 'block' | 'blockAtom' | 'hidden';

const ATOMS =
  /^(img|input|textarea|select|canvas|video|audio|iframe|embed|object|svg|math|progress|meter|hr)$/;

let styles = { version: -1, values: new Map<string, WeakMap<Element, string>>() };

/** Call it as a command begins, since a sheet may have changed though no node has. */
export function forgetStyles(): void {
  styles.version = -1;
}

/** A computed value, which is kept while the tree stays as it is. */
export function styleOf(element: Element, name: string): string {
  const version = treeVersion + attributeVersion;
  if (styles.version !== version) styles = { version, values: new Map() };
  let values = styles.values.get(name);
  if (!values) styles.values.set(name, (values = new WeakMap()));
  if (!values.has(element)) values.set(element, computedValue(element, name));
  return values.get(element)!;
}

/** The node itself if it is an element, else the element whose style it has. */
export const elementOf = (node: Node) => (isElement(node) ? node : parentOrHostElement(node)!);

export const isTag = (node: Node | null | undefined, names: RegExp) =>
  !!node && names.test(node.$_kind.tag);

/** Outside an editor, `contenteditable=false` makes no island. */
export function roleOf(node: Node, hasIslands = true): NodeRole {
  if (!isElement(node)) return isText(node) ? 'text' : 'hidden';
  const display = styleOf(node, 'display');
  if (display === 'none') return 'hidden';
  if (node.$_kind.tag === 'br') return 'break';
  const isInline = /^(inline|contents|ruby|math|$)/.test(display);
  const isIsland = hasIslands && editableMode(node) === 'false';
  if (!isIsland && !ATOMS.test(node.localName)) return isInline ? 'inline' : 'block';
  if (isInline || styleOf(node, 'float') !== 'none') return 'atom';
  return /absolute|fixed/.test(styleOf(node, 'position')) ? 'hidden' : 'blockAtom';
}

export const isBlock = (node: Node | null) => !!node && roleOf(node).startsWith('block');

/** The value of `white-space-collapse` for a node's text. A field shows all of its own. */
export function spacesIn(node: Node): string {
  const element = elementOf(node);
  if (!element || outsideControls(node) !== node) return 'preserve';
  return styleOf(element, 'white-space-collapse') || 'collapse';
}

export const keepsBreaks = (node: Node) => spacesIn(node) !== 'collapse';
export const keepsSpaces = (node: Node) => /^(preserve|break-spaces)$/.test(spacesIn(node));

/** Whether nothing of a node shows, nor would if it stood between words. */
export function isEmpty(node: Node): boolean {
  if (!isElement(node)) return !isText(node) || node.$_data === '';
  return /^(inline|block)$/.test(roleOf(node)) && !holds(node, (child) => !isEmpty(child));
}

/** Whether a node is empty, or only the white space that markup has between blocks. */
export function isBlank(node: Node): boolean {
  if (isText(node)) return keepsBreaks(node) ? !node.$_data : !/[^ \t\n\r\f]/.test(node.$_data!);
  if (!isElement(node)) return true;
  return /^(inline|block)$/.test(roleOf(node)) && !holds(node, (child) => !isBlank(child));
}

export function holds(parent: Node, test: (child: Node) => boolean): boolean {
  for (let child = parent.$_first; child; child = child.$_next) if (test(child)) return true;
  return false;
}

/** The nearest sibling on one side that is not blank. */
export function siblingOf(node: Node, forward: boolean): Node | null {
  let each: Node | null = node;
  do each = forward ? each.$_next : each.$_previous;
  while (each && isBlank(each) && !isBlock(each));
  return each;
}

/** A node and the elements around it, innermost first, up to but without `top`. */
export function elementsUpTo(node: Node, top: Node): Element[] {
  const elements = [];
  for (let each: Node | null = node; each && each !== top; each = each.$_parent) {
    if (isElement(each)) elements.push(each);
  }
  return elements;
}

export function closest(node: Node, names: RegExp, top: Node): Element | undefined {
  return elementsUpTo(node, top).find((each) => isTag(each, names));
}

export const CELL = /^(td|th|caption)$/;
export const LIST = /^(ul|ol)$/;
export const ITEM = /^li$/;
