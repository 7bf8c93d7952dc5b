// `TreeWalker` and `NodeIterator`.
import { DOMException } from '../base/exception.ts';
import { setTreeObserver, type TreeObserver } from './hooks.ts';
import { checkNode } from './insertion-checks.ts';
import type { Node } from './node.ts';
import { afterSubtree, contains, following, preceding } from './tree.ts';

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
  SHOW_ENTITY_REFERENCE: 0x10,
  SHOW_ENTITY: 0x20,
  SHOW_PROCESSING_INSTRUCTION: 0x40,
  SHOW_COMMENT: 0x80,
  SHOW_DOCUMENT: 0x100,
  SHOW_DOCUMENT_TYPE: 0x200,
  SHOW_DOCUMENT_FRAGMENT: 0x400,
  SHOW_NOTATION: 0x800,
};

abstract class Traversal {
  readonly #root: Node;
  readonly #whatToShow: number;
  readonly #filter: Filter;
  #isFiltering = false;

  constructor(root: Node, whatToShow = NodeFilter.SHOW_ALL, filter: Filter = null) {
    checkNode(root);
    if (filter !== null && Object(filter) !== filter) throw new TypeError('A filter is an object.');
    [this.#root, this.#whatToShow, this.#filter] = [root, whatToShow >>> 0, filter];
  }

  get root(): Node {
    return this.#root;
  }

  get whatToShow(): number {
    return this.#whatToShow;
  }

  get filter(): Filter {
    return this.#filter;
  }

  $_filterNode(node: Node): number {
    const filter = this.#filter;
    if (this.#isFiltering) throw new DOMException('The filter is running.', 'InvalidStateError');
    if (!((this.#whatToShow >>> (node.$_kind.type - 1)) & 1)) return SKIP;
    if (!filter) return ACCEPT;
    this.#isFiltering = true;
    try {
      return (typeof filter === 'function' ? filter(node) : filter.acceptNode(node)) & 0xffff;
    } finally {
      this.#isFiltering = false;
    }
  }
}

/** The links to follow going forward, and going back. */
const FORWARD = ['$_first', '$_next'] as const;
const BACK = ['$_last', '$_previous'] as const;
type Direction = typeof FORWARD | typeof BACK;

export class TreeWalker extends Traversal {
  #current = this.root;

  get currentNode(): Node {
    return this.#current;
  }

  set currentNode(node: Node) {
    checkNode(node);
    this.#current = node;
  }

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

/** A place between two nodes: before or after the one that it names. */
interface Pointer {
  node: Node;
  isBefore: boolean;
}

/** Those that have taken a step. Changes to trees cost more while there are any. */
const iterators = new Set<WeakRef<NodeIterator>>();

const iteratorUpdater: TreeObserver = {
  removing(gone) {
    for (const reference of iterators) {
      const iterator = reference.deref();
      if (iterator) iterator.$_removing(gone);
      else iterators.delete(reference);
    }
    setTreeObserver(iteratorUpdater, iterators.size > 0);
  },
};

export class NodeIterator extends Traversal {
  #pointer: Pointer = { node: this.root, isBefore: true };
  /** Where a step has got to while the filter runs. */
  #candidate?: Pointer;
  #weakSelf?: WeakRef<NodeIterator>;

  get referenceNode(): Node {
    return this.#pointer.node;
  }

  get pointerBeforeReferenceNode(): boolean {
    return this.#pointer.isBefore;
  }

  /** https://dom.spec.whatwg.org/#nodeiterator-pre-removing-steps */
  $_removing(gone: Node): void {
    for (const pointer of [this.#pointer, this.#candidate]) {
      if (!pointer || !contains(gone, pointer.node) || contains(gone, this.root)) continue;
      const next = pointer.isBefore ? afterSubtree(gone, this.root) : null;
      pointer.node = next ?? preceding(gone, null)!;
      pointer.isBefore = !!next;
    }
  }

  $_step(back: boolean): Node | null {
    iterators.add((this.#weakSelf ??= new WeakRef(this)));
    setTreeObserver(iteratorUpdater, true);
    const [candidate, outer] = [{ ...this.#pointer }, this.#candidate];
    this.#candidate = candidate;
    try {
      for (;;) {
        const passesNode = candidate.isBefore !== back;
        const node = passesNode
          ? candidate.node
          : (back ? preceding : following)(candidate.node, this.root);
        if (!node) return null;
        [candidate.node, candidate.isBefore] = [node, back];
        if (this.$_filterNode(node) !== ACCEPT) continue;
        this.#pointer = candidate;
        return node;
      }
    } finally {
      this.#candidate = outer;
    }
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
