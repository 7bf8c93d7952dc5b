// The rules on which node may go where: the DOM's "pre-insertion validity".
import { DOMException } from '../base/exception.ts';
import type { DocumentFragment } from './fragment.ts';
import { foreignNodes } from './hooks.ts';
import { ATTRIBUTE, DOCTYPE, DOCUMENT, ELEMENT, FRAGMENT } from './kinds.ts';
import type { Node } from './node.ts';
import { childrenOf, isElement, isText } from './tree.ts';

function refuse(message: string): never {
  throw new DOMException(message, 'HierarchyRequestError');
}

export function checkNode(node: Node): void {
  if (node?.$_kind === undefined) throw new TypeError("The argument is not of type 'Node'.");
}

function checkDocumentChild(parent: Node, node: Node, child: Node | null, replacing: boolean) {
  const incoming = node.$_kind.type === FRAGMENT ? childrenOf(node) : [node];
  const children = childrenOf(parent);
  const at = child ? children.indexOf(child) : children.length;
  children.splice(at, replacing ? 1 : 0, ...incoming);
  if (children.some(isText)) refuse('A document cannot hold text.');
  const types = children.map((each) => each.$_kind.type);
  if (children.filter(isElement).length > 1) refuse('A document can hold only one element.');
  const doctype = types.lastIndexOf(DOCTYPE);
  if (doctype !== types.indexOf(DOCTYPE)) refuse('A document can hold only one doctype.');
  if (types.slice(0, doctype + 1).includes(ELEMENT)) refuse('The doctype must come first.');
}

/** Throws unless `node` may go before `child`, or in its place when `replacing`. */
export function checkInsertion(parent: Node, node: Node, child: Node | null, replacing?: boolean) {
  if (node?.$_kind === undefined && !foreignNodes.adopt?.(node)) checkNode(node);
  const { type } = node.$_kind;
  const parentType = parent.$_kind.type;
  if (parentType !== ELEMENT && parentType !== FRAGMENT && parentType !== DOCUMENT) {
    refuse('This kind of node cannot have children.');
  }
  // A detached node cannot be above a connected one.
  if (node.$_id > 0 || parent.$_id <= 0) {
    for (let each: Node | null | undefined = parent; each;) {
      if (each === node) refuse('The new child contains the parent.');
      each = each.$_parent ?? each.$_host ?? (each as DocumentFragment).$_template;
    }
  }
  if (child && child.$_parent !== parent) {
    checkNode(child);
    throw new DOMException('The reference node is not a child of this node.', 'NotFoundError');
  }
  if (type === DOCUMENT || type === ATTRIBUTE || (type === DOCTYPE && parentType !== DOCUMENT)) {
    refuse('This kind of node cannot be inserted here.');
  }
  if (parentType === DOCUMENT) checkDocumentChild(parent, node, child, !!replacing);
}
