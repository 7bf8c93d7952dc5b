// Tells custom elements that they have joined a document, left it, moved in it or changed owner.
import { type Document, document } from '../document.ts';
import type { Element } from '../element.ts';
import { onAdopted, onConnected, onDisconnected, onMoved, setTreeObserver } from '../hooks.ts';
import type { TreeObserver } from '../hooks.ts';
import type { Node } from '../node.ts';
import { siblingsFrom, visitAcrossShadows } from '../tree.ts';
import { withReactions } from './reactions.ts';
import { definitionOf, tryToUpgrade } from './upgrade.ts';

/** The document that each element knows itself to be in. */
const homes = new WeakMap<Element, Document>();

export function noteConnected(element: Element): void {
  homes.set(element, element.$_document);
}

function connected(element: Element): void {
  element.$_rare?.registry?.$_documents.add(element.$_document);
  const definition = definitionOf(element);
  if (!definition) return tryToUpgrade(element);
  noteConnected(element);
  definition.enqueue('connected', element);
}

function disconnected(element: Element): void {
  if (homes.delete(element)) definitionOf(element)?.enqueue('disconnected', element);
}

function visitWatched(root: Node, visit: (element: Element) => void): void {
  visitAcrossShadows(root, (node) => node.$_kind.watched && visit(node as Element));
}

const isInOtherDocument = (node: Node) => node.$_document !== document && node.isConnected;

/** The hooks speak only of the page. Observing slows every change, so it waits for a need. */
const otherDocuments: TreeObserver = {
  inserted(first, end) {
    if (!isInOtherDocument(first)) return;
    for (const node of siblingsFrom(first, end)) visitWatched(node, connected);
  },
  removing(node) {
    if (isInOtherDocument(node)) visitWatched(node, disconnected);
  },
};

export function observeOtherDocuments(): void {
  setTreeObserver(otherDocuments, true);
}

export function noteDefined(element: Element): void {
  if (element.$_document !== document) observeOtherDocuments();
}

function moved(root: Node): void {
  withReactions(() =>
    visitWatched(root, (element) => {
      const definition = element.$_id > 0 ? definitionOf(element) : undefined;
      const keepsState = definition?.has('connectedMove');
      for (const event of keepsState ? ['connectedMove'] : ['disconnected', 'connected'])
        definition?.enqueue(event, element);
    }),
  );
}

onConnected(connected);
onMoved(moved);
onDisconnected((element) => homes.get(element) === document && disconnected(element));
onAdopted((element, oldDocument) => {
  if (element.$_rare?.registry === null) element.$_rare.registry = undefined;
  const definition = definitionOf(element);
  if (!definition) return;
  disconnected(element);
  noteDefined(element);
  definition.enqueue('adopted', element, oldDocument, element.$_document);
});
