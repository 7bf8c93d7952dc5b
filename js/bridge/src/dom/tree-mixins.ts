// The members that several node classes share: ParentNode, ChildNode and the element searches.
import { CharacterData, DocumentType, Text } from './character-data.ts';
import {
  collection,
  HTMLCollection,
  liveList,
  nodeList,
  untilChildrenChange,
} from './collections.ts';
import { Document } from './document.ts';
import { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { DocumentFragment, ShadowRoot } from './fragment.ts';
import { foreignNodes, runMovedHooks } from './hooks.ts';
import { elementById } from './ids.ts';
import { checkInsertion } from './insertion-checks.ts';
import { DOCTYPE } from './kinds.ts';
import { insert, move, remove, replace, replaceAll } from './mutation.ts';
import { Node, rareOf } from './node.ts';
import { parseFragment } from './parse.ts';
import { compileSelector, hasClass, onlySelector } from './selectors.ts';
import { type GetHtmlOptions, qualifiedName, serializeChildren } from './serialize.ts';
import {
  assignedSlotOf,
  childrenOf,
  elementBackFrom,
  elementFrom,
  findAll,
  findFirst,
  isElement,
  rootOf,
} from './tree.ts';
import { asciiLower, mixin, splitTokens, stringOrEmpty } from '../base/webidl.ts';

type Content = (Node | string)[];

function toNode(owner: Node, content: Content): Node {
  const document = owner.$_document;
  const convert = (each: Node | string) =>
    each instanceof Node || foreignNodes.adopt?.(each)
      ? (each as Node)
      : document.createTextNode(each);
  if (content.length === 1) return convert(content[0]!);
  const fragment = document.createDocumentFragment();
  for (let index = 0; index < content.length; index++) {
    fragment.appendChild(convert(content[index]!));
  }
  return fragment;
}

function nextNotAmong(node: Node, content: Content): Node | null {
  let next = node.$_next;
  while (next && content.includes(next)) next = next.$_next;
  return next;
}

const withThis = <M>(members: M & ThisType<Node>): M => members;

const parentMembers = withThis({
  get children(): HTMLCollection {
    const rare = rareOf(this);
    return (rare.children ??= liveList(
      HTMLCollection,
      untilChildrenChange(rare, () => childrenOf(this).filter(isElement)),
    ));
  },
  get firstElementChild(): Element | null {
    return elementFrom(this.$_first);
  },
  get lastElementChild(): Element | null {
    return elementBackFrom(this.$_last);
  },
  get childElementCount(): number {
    return childrenOf(this).filter(isElement).length;
  },
  append(...content: Content): void {
    const node = toNode(this, content);
    checkInsertion(this, node, null);
    insert(this, node, null);
  },
  prepend(...content: Content): void {
    const node = toNode(this, content);
    checkInsertion(this, node, this.$_first);
    insert(this, node, this.$_first);
  },
  moveBefore(node: Node, child: Node | null): void {
    if (child === undefined) throw new TypeError('moveBefore takes a node and a child, or null.');
    checkInsertion(this, node, child);
    if (
      !node.$_parent ||
      node.$_kind.type === DOCTYPE ||
      node.getRootNode({ composed: true }) !== this.getRootNode({ composed: true })
    ) {
      throw new DOMException('A node can only move within its own tree.', 'HierarchyRequestError');
    }
    move(this, node, child);
    runMovedHooks(node);
  },
  replaceChildren(...content: Content): void {
    const node = toNode(this, content);
    checkInsertion(this, node, null);
    replaceAll(this, node);
  },
  querySelector(...given: [selector: string]): Element | null {
    return findFirst(this, compileSelector(onlySelector(given), this));
  },
  querySelectorAll(...given: [selector: string]) {
    return nodeList(findAll(this, compileSelector(onlySelector(given), this)));
  },
});

const childMembers = withThis({
  before(...content: Content): void {
    const parent = this.$_parent;
    if (!parent) return;
    let node = content[0] as Node;
    let next: Node | null = this;
    if (content.length !== 1 || node === this || node?.$_kind === undefined) {
      let previous = this.$_previous;
      while (previous && content.includes(previous)) previous = previous.$_previous;
      node = toNode(this, content);
      next = previous ? previous.$_next : parent.$_first;
    }
    checkInsertion(parent, node, next);
    insert(parent, node, next);
  },
  after(...content: Content): void {
    const parent = this.$_parent;
    if (!parent) return;
    const next = nextNotAmong(this, content);
    const node = toNode(this, content);
    checkInsertion(parent, node, next);
    insert(parent, node, next);
  },
  replaceWith(...content: Content): void {
    const parent = this.$_parent;
    if (!parent) return;
    const next = nextNotAmong(this, content);
    const node = toNode(this, content);
    const stayed = this.$_parent === parent;
    checkInsertion(parent, node, stayed ? this : next, stayed);
    if (stayed) replace(parent, node, this);
    else insert(parent, node, next);
  },
  remove(): void {
    remove(this);
  },
});

const siblingMembers = withThis({
  get previousElementSibling(): Element | null {
    return elementBackFrom(this.$_previous);
  },
  get nextElementSibling(): Element | null {
    return elementFrom(this.$_next);
  },
});

const slottableMembers = withThis({
  get assignedSlot(): Element | null {
    const slot = assignedSlotOf(this, false);
    return slot && (rootOf(slot) as ShadowRoot).$_mode === 'open' ? slot : null;
  },
});

const searchMembers = withThis({
  getElementsByTagName(name: string): HTMLCollection {
    const lower = asciiLower(`${name}`);
    const test = (each: Element) => qualifiedName(each) === (each.$_kind.tag ? lower : name);
    return collection(() => findAll(this, (each) => name === '*' || test(each)));
  },
  getElementsByTagNameNS(namespace: string | null, name: string): HTMLCollection {
    const test = ({ $_kind: kind }: Element) =>
      (namespace === '*' || kind.namespace === (namespace || null)) &&
      (name === '*' || kind.localName === name);
    return collection(() => findAll(this, test));
  },
  getElementsByClassName(names: string): HTMLCollection {
    const wanted = splitTokens(`${names}`);
    const test = (each: Element) => wanted.length && wanted.every((name) => hasClass(each, name));
    return collection(() => findAll(this, test), true);
  },
});

const rootMembers = withThis({
  getElementById(id: string): Element | null {
    return elementById(this, `${id}`);
  },
});

type ParentMembers = typeof parentMembers;
type ChildMembers = typeof childMembers;
type SiblingMembers = typeof siblingMembers;
type SlottableMembers = typeof slottableMembers;
type SearchMembers = typeof searchMembers;
type RootMembers = typeof rootMembers;

declare module './node.ts' {
  interface RareData {
    children?: HTMLCollection;
  }
}
declare module './element.ts' {
  interface Element
    extends ParentMembers, ChildMembers, SiblingMembers, SlottableMembers, SearchMembers {}
}
declare module './character-data.ts' {
  interface CharacterData extends ChildMembers, SiblingMembers {}
}
declare module './document.ts' {
  interface Document extends ParentMembers, SearchMembers, RootMembers {}
}
declare module './fragment.ts' {
  interface DocumentFragment extends ParentMembers, RootMembers {}
}

export function installTreeMixins(): void {
  const add = (members: object, ...types: (typeof Node)[]) => {
    for (const type of types) mixin(type, members);
  };
  add(parentMembers, Element, Document, DocumentFragment);
  add(childMembers, Element, CharacterData, DocumentType);
  add(siblingMembers, Element, CharacterData);
  add(slottableMembers, Element, Text);
  add(searchMembers, Element, Document);
  add(rootMembers, Document, DocumentFragment);
  mixin(ShadowRoot, {
    get innerHTML(): string {
      return serializeChildren(this);
    },
    set innerHTML(markup: string) {
      replaceAll(this, parseFragment(stringOrEmpty(markup), this, this.$_document));
    },
    getHTML(options?: GetHtmlOptions | null): string {
      return serializeChildren(this, options);
    },
    setHTMLUnsafe(markup: string): void {
      replaceAll(this, parseFragment(`${markup}`, this, this.$_document, true));
    },
  });
}
