// Finds elements by id without walking the tree for each question.
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { onAttribute } from './hooks.ts';
import { treeVersion } from './mutation.ts';
import type { Node } from './node.ts';
import { following, isElement } from './tree.ts';

/** The ids met so far on a walk that goes on from `next` when one is missing. */
interface Index {
  version: number;
  elements: Map<string, Element>;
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
  while (!found && index.next) {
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
