// The DOM domain's commands that change the page.
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { parseFragment } from '../../dom/parse.ts';
import { childrenOf, isElement } from '../../dom/tree.ts';
import { lazily } from '../../host/parts.ts';
import { focusByScript, focusTarget } from '../../html/focus/focus.ts';
import type { HTMLInputElement } from '../../html/forms/input.ts';
import { elementNamed, nodeWithId, sendPathTo } from './dom-tree.ts';
import { edit, HISTORY } from './history.ts';
import { type Domain, expectTypes, fail } from './session.ts';

const fileChooserPart = lazily(() => import('../../html/forms/input-types/file-chooser.ts'));

export function editAttribute(element: Element, name: string, value: string | null): void {
  const set = (to: string | null) => () =>
    to === null ? element.removeAttribute(name) : element.setAttribute(name, to);
  edit(set(value), set(element.getAttribute(name)));
}

/** Puts a node in a parent, or with none takes it out. */
function place(node: Node, parent: Node | null, next: Node | null = null): void {
  const put = (into: Node | null, before: Node | null) => () =>
    into
      ? into.insertBefore(node, before?.$_parent === into ? before : null)
      : node.$_parent?.removeChild(node);
  edit(put(parent, next), put(node.$_parent, node.$_next));
}

const parentOf = (node: Node) => node.$_parent ?? fail('Cannot edit a node that has no parent');

export const DOM_EDITS: Domain = {
  ...HISTORY,
  'DOM.setAttributeValue'({ name, value, ...node }, session) {
    expectTypes('string', { name, value });
    editAttribute(elementNamed(session, node), name, value);
  },
  'DOM.removeAttribute': ({ name, ...node }, session) =>
    editAttribute(elementNamed(session, node), name, null),
  'DOM.setAttributesAsText'({ text, name, ...node }, session) {
    const element = elementNamed(session, node);
    const tag = element.$_kind.tag ? 'span' : 'svg';
    const parsed = parseFragment(`<${tag} ${text}></${tag}>`, null, document).$_first;
    if (!isElement(parsed)) fail('Could not parse value as attributes');
    if (name && !parsed.hasAttribute(name)) editAttribute(element, name, null);
    for (const each of parsed.getAttributeNames())
      editAttribute(element, each, parsed.getAttribute(each));
  },
  'DOM.setNodeValue'({ nodeId, value }) {
    const node = nodeWithId(nodeId);
    const old = node.nodeValue ?? fail('Can only set value of text nodes');
    edit(
      () => (node.nodeValue = value),
      () => (node.nodeValue = old),
    );
  },
  'DOM.setNodeName'({ name, ...node }, session) {
    const old = elementNamed(session, node);
    const element = document.createElementNS(old.namespaceURI, name);
    for (const each of old.getAttributeNames()) element.setAttribute(each, old.getAttribute(each)!);
    place(element, parentOf(old), old);
    for (const child of childrenOf(old)) place(child, element);
    place(old, null);
    return { nodeId: sendPathTo(session, element) };
  },
  'DOM.setOuterHTML'({ nodeId, outerHTML }) {
    const node = nodeWithId(nodeId);
    const parent = parentOf(node);
    if (parent === document) fail('The root element cannot be replaced');
    const fragment = parseFragment(outerHTML, isElement(parent) ? parent : null, document);
    for (const child of childrenOf(fragment)) place(child, parent, node);
    place(node, null);
  },
  'DOM.removeNode': ({ nodeId }) => place(nodeWithId(nodeId), null),
  'DOM.moveTo'({ nodeId, targetNodeId, insertBeforeNodeId: next }, session) {
    place(nodeWithId(nodeId), nodeWithId(targetNodeId), next ? nodeWithId(next) : null);
    return { nodeId: sendPathTo(session, nodeWithId(nodeId)) };
  },
  'DOM.copyTo'({ nodeId, targetNodeId, insertBeforeNodeId: next }, session) {
    const copy = nodeWithId(nodeId).cloneNode(true);
    place(copy, nodeWithId(targetNodeId), next ? nodeWithId(next) : null);
    return { nodeId: sendPathTo(session, copy) };
  },
  'DOM.focus'(node, session) {
    const element = elementNamed(session, node);
    if (!focusTarget(element)) fail('Element is not focusable');
    focusByScript(element);
  },
  'DOM.setFileInputFiles'({ files, ...node }, session) {
    const input = elementNamed(session, node) as HTMLInputElement;
    if (!input.matches('input[type=file i]')) fail('Node is not a file input element');
    const { filesAt, takeFiles } = fileChooserPart();
    if (files.length === 0) input.value = '';
    else fromEventLoop(() => takeFiles(input, filesAt(input, files)));
  },
};
