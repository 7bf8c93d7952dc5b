// The DOM domain's commands that find and describe nodes.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { serializeChildren, serializeNode } from '../../dom/serialize.ts';
import { isElement, visitAcrossShadows } from '../../dom/tree.ts';
import { describeNode, elementNamed, forgetTree, nodeNamed, nodeWithId } from './dom-tree.ts';
import { sendChildren, sendDocument, sendPathTo, shadowOf, shownChildren } from './dom-tree.ts';
import { checkContext } from './frame.ts';
import { wrap } from './objects.ts';
import { type Domain, enable, fail, perSession } from './session.ts';

/** The console has `$0` to `$4`. */
const REMEMBERED_NODES = 5;

/** The nodes that were last selected in DevTools, newest first. */
export const inspectedNodes = perSession((): Node[] => []);

const searchesOf = perSession(() => new Map<string, Node[]>());
let lastSearch = 0;

function select(nodeId: number, selector: string): Element[] {
  const root = nodeWithId(nodeId) as Element;
  try {
    return [...root.querySelectorAll(selector)] as Element[];
  } catch {
    return fail('DOM Error while querying');
  }
}

/** Finds a selector's matches, and the nodes that hold the text in a name, a value or their data. */
function search(query: string): Node[] {
  const [found, text] = [new Set<Node>(), query.toLowerCase()];
  const holds = (value?: string | null) => value?.toLowerCase().includes(text);
  const tag = text.replace(/^<\/?|>$/g, '');
  const visit = (node: Node) => {
    if (
      isElement(node) ? node.localName === tag || node.$_attributes.some(holds) : holds(node.$_data)
    )
      found.add(node);
  };
  visitAcrossShadows(document, visit);
  try {
    for (const element of document.querySelectorAll(query)) found.add(element);
  } catch {
    // Most text is no selector.
  }
  return [...found].filter((node) => !Reflect.get(node.getRootNode(), '$_userAgent'));
}

export const DOM: Domain = {
  'DOM.enable': (_, session) => void enable(session, 'DOM'),
  'DOM.disable'(_, session) {
    session.enabled.delete('DOM');
    forgetTree(session);
  },
  'DOM.getDocument'({ depth = 2 }, session) {
    enable(session, 'DOM');
    return { root: sendDocument(session, depth) };
  },
  'DOM.requestChildNodes': ({ nodeId, depth }, session) =>
    sendChildren(session, nodeWithId(nodeId), depth),
  'DOM.describeNode': (params, session) => ({
    node: describeNode(nodeNamed(session, params), params.depth ?? 0),
  }),
  'DOM.resolveNode'({ objectGroup, executionContextId, ...name }, session) {
    checkContext(executionContextId);
    return { object: wrap(session, nodeNamed(session, name), { objectGroup }) };
  },
  'DOM.requestNode': (name, session) => ({ nodeId: sendPathTo(session, nodeNamed(session, name)) }),
  'DOM.pushNodesByBackendIdsToFrontend': ({ backendNodeIds }, session) => ({
    nodeIds: backendNodeIds.map((id) => sendPathTo(session, nodeWithId(id))),
  }),
  /** DevTools selects the same node again after a reload. A path is like `1,HTML,1,BODY`. */
  'DOM.pushNodeByPathToFrontend'({ path }, session) {
    let node: Node | undefined = document;
    for (const [, place, name] of path.matchAll(/([^,]+),([^,]+)/g)) {
      node = place === 'a' ? shadowOf(node) : shownChildren(node)[+place!];
      if (!node || node.nodeName !== name) fail('No node with given path found');
    }
    return { nodeId: sendPathTo(session, node) };
  },
  'DOM.querySelector'({ nodeId, selector }, session) {
    const [first] = select(nodeId, selector);
    return { nodeId: first ? sendPathTo(session, first) : 0 };
  },
  'DOM.querySelectorAll': ({ nodeId, selector }, session) => ({
    nodeIds: select(nodeId, selector).map((element) => sendPathTo(session, element)),
  }),
  'DOM.getAttributes': (name, session) => ({
    attributes: [...elementNamed(session, name).$_attributes],
  }),
  'DOM.getOuterHTML'(name, session) {
    const node = nodeNamed(session, name);
    return {
      outerHTML: (node === document || node.$_host ? serializeChildren : serializeNode)(node),
    };
  },
  'DOM.setInspectedNode'({ nodeId }, session) {
    inspectedNodes(session).unshift(nodeWithId(nodeId));
    inspectedNodes(session).splice(REMEMBERED_NODES);
  },
  'DOM.performSearch'({ query }, session) {
    const [searchId, found] = [`${++lastSearch}`, search(query)];
    searchesOf(session).set(searchId, found);
    return { searchId, resultCount: found.length };
  },
  'DOM.getSearchResults'({ searchId, fromIndex, toIndex }, session) {
    const found =
      searchesOf(session).get(searchId) ?? fail('No search session with given id found');
    return { nodeIds: found.slice(fromIndex, toIndex).map((node) => sendPathTo(session, node)) };
  },
  'DOM.discardSearchResults': ({ searchId }, session) => void searchesOf(session).delete(searchId),
};
