// The part of the tree that each client has been sent, and the events that keep it current.
import type { Protocol } from 'devtools-protocol';
import { queueTask } from '../../base/loop/tasks.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { ShadowRoot } from '../../dom/fragment.ts';
import { setTreeObserver, type TreeObserver } from '../../dom/hooks.ts';
import { DOCTYPE, SVG_NS } from '../../dom/kinds.ts';
import type { Node } from '../../dom/node.ts';
import { childrenOf, isElement, isText, parentOrHost } from '../../dom/tree.ts';
import { FIRST_ID, frameId } from './frame.ts';
import { isNode, valueOf } from './objects.ts';
import { fail, perSession, type Session } from './session.ts';

export interface NodeName {
  nodeId?: number;
  backendNodeId?: number;
  objectId?: string;
}

/** Changes are gathered for this long, so that an animation does not flood a client. */
const REPORT_MS = 50;

const ids = new WeakMap<Node, number>();
const nodes = new Map<number, WeakRef<Node>>();
const collected = new FinalizationRegistry<number>((id) => nodes.delete(id));
let lastId = FIRST_ID;

/** A node has one number, which serves as its `backendNodeId` and as its `nodeId`. */
export function idFor(node: Node): number {
  if (!ids.has(node)) {
    ids.set(node, ++lastId);
    nodes.set(lastId, new WeakRef(node));
    collected.register(node, lastId);
  }
  return ids.get(node)!;
}

export const nodeWithId = (id: number) =>
  nodes.get(id)?.deref() ?? fail('No node with given id found');

export function nodeNamed(session: Session, { nodeId, backendNodeId, objectId }: NodeName): Node {
  const id = nodeId || backendNodeId;
  if (id) return nodeWithId(id);
  if (!objectId) fail('Either nodeId, backendNodeId or objectId must be specified');
  const value = valueOf(session, objectId);
  return isNode(value) ? value : fail("Object id doesn't reference a Node");
}

export function elementNamed(session: Session, name: NodeName): Element {
  const node = nodeNamed(session, name);
  return isElement(node) ? node : fail('Node is not an Element');
}

/** As in Chromium, text that is only white space is not shown. */
export const shownChildren = (node: Node) =>
  childrenOf(node).filter((child) => !isText(child) || /[^ \t\n\f\r]/.test(child.$_data!));

export function shadowOf(node: Node): ShadowRoot | undefined {
  const root = node.$_rare?.shadow;
  return root && !root.$_userAgent ? root : undefined;
}

/** For each node that a client has, the children that it has, if it has asked for those. */
type Known = Map<Node, Node[] | undefined>;

/** Describes a node down to a depth, of which -1 is all. What is described is added to `known`. */
export function describeNode(node: Node, depth: number, known?: Known): Protocol.DOM.Node {
  const children = shownChildren(node);
  // A lone text is shown on its element's line.
  const isOpen = depth !== 0 || (children.length === 1 && isText(children[0]));
  const [shadow, deeper] = [shadowOf(node), depth > 0 ? depth - 1 : depth];
  known?.set(node, isOpen ? children : undefined);
  return {
    nodeId: known ? idFor(node) : 0,
    backendNodeId: idFor(node),
    nodeType: node.nodeType,
    nodeName: node.nodeName,
    localName: isElement(node) ? node.localName : '',
    nodeValue: node.nodeValue ?? '',
    childNodeCount: children.length,
    children: isOpen ? children.map((child) => describeNode(child, deeper, known)) : undefined,
    shadowRoots: shadow && [describeNode(shadow, depth < 0 ? depth : 0, known)],
    ...(isElement(node) && { attributes: [...node.$_attributes] }),
    ...(node.$_kind.namespace === SVG_NS && { isSVG: true }),
    ...(node.$_host && { shadowRootType: (node as ShadowRoot).$_mode }),
    ...(node.nodeType === DOCTYPE && { publicId: '', systemId: '' }),
    ...(node === document.documentElement && { frameId }),
    ...(node === document && { documentURL: document.$_url, baseURL: document.baseURI }),
  };
}

const trees = new Map<Session, Known>();
const changedParents = new Set<Node>();
const changedTexts = new Set<Node>();
const changedAttributes = new Map<Element, Set<string>>();
let isQueued = false;

function isKnown(node: Node): boolean {
  if (!ids.has(node)) return false;
  if (!isQueued) queueTask(() => ((isQueued = false), reportTreeChanges()), REPORT_MS);
  return (isQueued = true);
}

const observer: TreeObserver = {
  children: (parent) => void (isKnown(parent) && changedParents.add(parent)),
  attribute(element, name) {
    if (isKnown(element))
      changedAttributes.set(element, (changedAttributes.get(element) ?? new Set()).add(name));
  },
  data(node) {
    if (isKnown(node)) changedTexts.add(node);
    if (node.$_parent && isKnown(node.$_parent)) changedParents.add(node.$_parent);
  },
};

const forgetOnDetach = perSession((session) => session.onDetach(() => forgetTree(session)));

export function forgetTree(session: Session): void {
  trees.delete(session);
  setTreeObserver(observer, trees.size > 0);
}

/** Starts over, as a client does when it asks for the document. */
export function sendDocument(session: Session, depth: number): Protocol.DOM.Node {
  reportTreeChanges();
  forgetOnDetach(session);
  trees.set(session, new Map());
  setTreeObserver(observer, true);
  return describeNode(document, depth, trees.get(session));
}

const treeOf = (session: Session) =>
  trees.get(session) ?? fail('Document needs to be requested first');

export function sendChildren(session: Session, parent: Node, depth = 1): void {
  reportTreeChanges();
  const known = treeOf(session);
  const [sent, deeper] = [known.get(parent), depth > 0 ? depth - 1 : depth];
  if (sent) {
    if (deeper !== 0) for (const child of sent) sendChildren(session, child, deeper);
    return;
  }
  const children = shownChildren(parent);
  known.set(parent, children);
  if (children.length === 0 && !isElement(parent) && !parent.$_host) return;
  const described = children.map((child) => describeNode(child, deeper, known));
  session.emit('DOM.setChildNodes', { parentId: idFor(parent), nodes: described });
}

/** Sends the nodes on the way to this one. Returns its id, or 0 if the client cannot have it. */
export function sendPathTo(session: Session, node: Node): number {
  reportTreeChanges();
  const known = treeOf(session);
  const path: Node[] = [];
  for (let each: Node | null = node; each && !known.has(each); each = parentOrHost(each))
    path.unshift(each);
  for (const each of path) {
    const parent = parentOrHost(each);
    if (!parent) {
      const detached = [describeNode(each, 0, known)];
      session.emit('DOM.setChildNodes', { parentId: 0, nodes: detached });
    } else if (!known.has(parent)) break;
    else if (each.$_parent) sendChildren(session, parent);
    else if (!known.has(each) && shadowOf(parent) === each) {
      const root = describeNode(each, 0, known);
      session.emit('DOM.shadowRootPushed', { hostId: idFor(parent), root });
    }
  }
  return known.has(node) ? idFor(node) : 0;
}

function forget(known: Known, node: Node): void {
  const shadow = shadowOf(node);
  for (const child of known.get(node) ?? []) forget(known, child);
  if (shadow) forget(known, shadow);
  known.delete(node);
}

/** Removes what has gone or is out of order. Returns the children that are left. */
function reportRemovals(session: Session, known: Known, parent: Node): Set<Node> {
  const places = new Map(shownChildren(parent).map((child, at) => [child, at]));
  const kept = new Set<Node>();
  let last = -1;
  for (const child of known.get(parent) ?? []) {
    const at = places.get(child) ?? -1;
    if (at > last) {
      last = at;
      kept.add(child);
    } else {
      session.emit('DOM.childNodeRemoved', { parentNodeId: idFor(parent), nodeId: idFor(child) });
      forget(known, child);
    }
  }
  if (known.get(parent)) known.set(parent, [...kept]);
  return kept;
}

function reportInsertions(session: Session, known: Known, parent: Node, kept: Set<Node>): void {
  const [children, parentNodeId] = [shownChildren(parent), idFor(parent)];
  if (!known.get(parent)) {
    const event = { nodeId: parentNodeId, childNodeCount: children.length };
    return session.emit('DOM.childNodeCountUpdated', event);
  }
  known.set(parent, children);
  for (const [at, child] of children.entries()) {
    if (kept.has(child)) continue;
    const [previousNodeId, node] = [at && idFor(children[at - 1]!), describeNode(child, 0, known)];
    session.emit('DOM.childNodeInserted', { parentNodeId, previousNodeId, node });
  }
}

function reportTo(session: Session, known: Known): void {
  const has = (node: Node) => known.has(node);
  // Every removal comes first, since a node that has moved keeps its id.
  const kept = new Map<Node, Set<Node>>();
  for (const parent of changedParents)
    if (has(parent)) kept.set(parent, reportRemovals(session, known, parent));
  for (const [parent, children] of [...kept].filter(([parent]) => has(parent)))
    reportInsertions(session, known, parent, children);
  for (const node of [...changedTexts].filter(has))
    session.emit('DOM.characterDataModified', { nodeId: idFor(node), characterData: node.$_data! });
  for (const [element, names] of changedAttributes) {
    for (const name of has(element) ? names : []) {
      const [nodeId, value] = [idFor(element), element.getAttribute(name)];
      if (value === null) session.emit('DOM.attributeRemoved', { nodeId, name });
      else session.emit('DOM.attributeModified', { nodeId, name, value });
    }
  }
}

export function reportTreeChanges(): void {
  if (changedParents.size + changedTexts.size + changedAttributes.size === 0) return;
  for (const [session, known] of trees) reportTo(session, known);
  for (const changed of [changedParents, changedTexts, changedAttributes]) changed.clear();
}
