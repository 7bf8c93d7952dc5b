// `TreeWalker` and `NodeIterator`.
import { checkNode } from './insertion-checks.ts';
import type { Node } from './node.ts';
import { afterSubtree, contains, following, preceding } from './tree.ts';
import { setLive, type Span } from './ranges/boundary.ts';

export type Filter = ((node: Node) => number) | { acceptNode(node: Node): number } | null;

const ACCEPT = 1;
const REJECT = 2;
const SKIP = 3;

export const NodeFilter = {
  FILTER_ACCEPT: ACCEPT,
  FILTER_REJECT: REJECT,
  FILTER_SKIP: SKIP,
  SHOW_ALL: 0xffffffff,
  SHOW_ELEMENT: 1,
  SHOW_ATTRIBUTE: 2,
  SHOW_TEXT: 4,
  SHOW_CDATA_SECTION: 8,
  SHOW_PROCESSING_INSTRUCTION: 0x40,
  SHOW_COMMENT: 0x80,
  SHOW_DOCUMENT: 0x100,
  SHOW_DOCUMENT_TYPE: 0x200,
  SHOW_DOCUMENT_FRAGMENT: 0x400,
};

class Traversal {
  readonly whatToShow: number;

  constructor(
    readonly root: Node,
    whatToShow = NodeFilter.SHOW_ALL,
    readonly filter: Filter = null,
  ) {
    checkNode(root);
    this.whatToShow = whatToShow >>> 0;
  }

  $_filterNode(node: Node): number {
    const { filter } = this;
    if (!((this.whatToShow >>> (node.$_kind.type - 1)) & 1)) return SKIP;
    if (!filter) return ACCEPT;
    return Number(typeof filter === 'function' ? filter(node) : filter.acceptNode(node));
  }
}

/** The links to follow going forward, and going back. */
const FORWARD = ['$_first', '$_next'] as const;
const BACK = ['$_last', '$_previous'] as const;
type Direction = typeof FORWARD | typeof BACK;

export class TreeWalker extends Traversal {
  currentNode = this.root;

  /** The first accepted node from `start` on among its siblings, looking into skipped ones. */
  $_search(start: Node | null, [inward, onward]: Direction): Node | null {
    const top = start?.$_parent;
    for (let node = start; node;) {
      const verdict = this.$_filterNode(node);
      if (verdict === ACCEPT) return (this.currentNode = node);
      let next: Node | null = verdict === REJECT ? null : node[inward];
      for (let up: Node | null = node; !next && up && up !== top; up = up.$_parent)
        next = up[onward];
      node = next;
    }
    return null;
  }

  $_sibling(direction: Direction): Node | null {
    for (let node: Node | null = this.currentNode; node && node !== this.root;) {
      const found = this.$_search(node[direction[1]], direction);
      if (found) return found;
      node = node.$_parent;
      if (node && node !== this.root && this.$_filterNode(node) === ACCEPT) break;
    }
    return null;
  }

  parentNode(): Node | null {
    for (let node: Node | null = this.currentNode; node && node !== this.root;) {
      node = node.$_parent;
      if (node && this.$_filterNode(node) === ACCEPT) return (this.currentNode = node);
    }
    return null;
  }

  firstChild(): Node | null {
    return this.$_search(this.currentNode.$_first, FORWARD);
  }

  lastChild(): Node | null {
    return this.$_search(this.currentNode.$_last, BACK);
  }

  nextSibling(): Node | null {
    return this.$_sibling(FORWARD);
  }

  previousSibling(): Node | null {
    return this.$_sibling(BACK);
  }

  nextNode(): Node | null {
    for (let node = following(this.currentNode, this.root); node;) {
      const verdict = this.$_filterNode(node);
      if (verdict === ACCEPT) return (this.currentNode = node);
      node = verdict === REJECT ? afterSubtree(node, this.root) : following(node, this.root);
    }
    return null;
  }

  previousNode(): Node | null {
    for (let node: Node | null = this.currentNode; node && node !== this.root;) {
      const sibling: Node | null = node.$_previous;
      node = sibling ?? node.$_parent;
      let verdict = node ? this.$_filterNode(node) : REJECT;
      while (sibling && verdict !== REJECT && node!.$_last)
        verdict = this.$_filterNode((node = node!.$_last));
      if (verdict === ACCEPT) return (this.currentNode = node!);
    }
    return null;
  }
}

export class NodeIterator extends Traversal {
  referenceNode = this.root;
  pointerBeforeReferenceNode = true;
  /** Where the reference was, which follows the tree so that the walk survives its removal. */
  $_place: Span = {
    $_start: { node: this.root, offset: 0 },
    $_end: { node: this.root, offset: 0 },
  };

  $_recover(): void {
    if (contains(this.root, this.referenceNode)) return;
    const { node, offset } = this.$_place.$_start;
    let reference = node;
    for (let child = node.$_first, at = 0; child && at < offset; child = child.$_next, at++)
      reference = child;
    while (reference !== node && reference.$_last) reference = reference.$_last;
    this.referenceNode = reference;
    this.pointerBeforeReferenceNode = false;
  }

  $_step(back: boolean): Node | null {
    this.$_recover();
    const move = (node: Node) => (back ? preceding : following)(node, this.root);
    let node =
      this.pointerBeforeReferenceNode === back ? move(this.referenceNode) : this.referenceNode;
    while (node && this.$_filterNode(node) !== ACCEPT) node = move(node);
    setLive(this.$_place, !!node);
    if (!node) return null;
    this.$_place.$_start = this.$_place.$_end = { node, offset: 0 };
    this.pointerBeforeReferenceNode = back;
    return (this.referenceNode = node);
  }

  nextNode(): Node | null {
    return this.$_step(false);
  }

  previousNode(): Node | null {
    return this.$_step(true);
  }

  /** Does nothing, as the standard asks. */
  detach(): void {}
}
