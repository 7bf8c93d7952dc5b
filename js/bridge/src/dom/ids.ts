// Finds elements by id without walking the tree for each lookup. The engine indexes the page.
import { sendOps } from '../host/op-buffer.ts';
import { Tree } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { onAttribute } from './hooks.ts';
import { nodeById } from './mirror.ts';
import { treeVersion } from './mutation.ts';
import type { Node } from './node.ts';
import { following, isElement } from './tree.ts';

/** The answers so far. In a detached tree they come from a walk, which goes on from `next`. */
interface Index {
  version: number;
  elements: Map<string, Element | null>;
  next: Node | null;
}

declare module './node.ts' {
  interface RareData {
    ids?: Index;
  }
}

let idVersion = 0;

/** The first element with this id in the tree whose root is given. */
export function elementById(root: Node, id: string): Element | null {
  const rare = (root.$_rare ??= {});
  const version = treeVersion + idVersion;
  if (rare.ids?.version !== version) rare.ids = { version, elements: new Map(), next: root };
  const index = rare.ids;
  let found = index.elements.get(id);
  if (found === undefined && root.$_id > 0) {
    sendOps();
    found = nodeById<Element>(call(Tree.byId, root.$_id, id) ?? 0);
    index.elements.set(id, found);
  }
  while (found === undefined && index.next) {
    const node = index.next;
    index.next = following(node, root);
    const own = isElement(node) && getAttribute(node, 'id');
    if (!own || index.elements.has(own)) continue;
    index.elements.set(own, node);
    if (own === id) found = node;
  }
  return found ?? null;
}

export function installIds(): void {
  onAttribute('id', () => idVersion++);
}
