// How the rest of the bridge hears of changes to the tree, at no cost to ordinary nodes.
//
// An element class defines the `$_connected` family of methods (see `Element`). Other code hears
// of an attribute by its name, or of single elements that it has asked to watch.
import type { Document } from './document.ts';
import type { Element } from './element.ts';
import type { Node } from './node.ts';

/** `moved` is true when the element went from one connected place straight to another. */
type ElementHook = (element: Element, moved: boolean) => void;
export type AttributeHook = (element: Element, value: string | null, old: string | null) => void;

const createdHooks: ElementHook[] = [];
const connectedHooks: ElementHook[] = [];
const disconnectedHooks: ElementHook[] = [];
const attributeHooks = new Map<string, AttributeHook[]>();

/** Makes the hooks below run for this element too, whatever its class. */
export function watchElement(element: Element): void {
  const kind = element.$_kind;
  if (kind.watched) return;
  element.$_kind = kind.twin ??= { ...kind, watched: true };
  if (element.$_id === 0) element.$_id = -1;
}

/** Hears of each watched element that parsing or cloning has made. */
export function onCreated(hook: ElementHook): void {
  createdHooks.push(hook);
}

/** Hears of each watched element that joins the page. */
export function onConnected(hook: ElementHook): void {
  connectedHooks.push(hook);
}

/** Hears of each watched element that leaves the page. Unless it moved, its id is gone by then. */
export function onDisconnected(hook: ElementHook): void {
  disconnectedHooks.push(hook);
}

const movedHooks: ((node: Node) => void)[] = [];

/** Hears of each `moveBefore`, which the hooks above do not. */
export function onMoved(hook: (node: Node) => void): void {
  movedHooks.push(hook);
}

export function runMovedHooks(node: Node): void {
  for (const hook of movedHooks) hook(node);
}

const adoptedHooks: ((element: Element, oldDocument: Document) => void)[] = [];

/** Hears of each watched element that has changed its document. */
export function onAdopted(hook: (typeof adoptedHooks)[number]): void {
  adoptedHooks.push(hook);
}

export function runAdoptedHooks(element: Element, oldDocument: Document): void {
  for (const hook of adoptedHooks) hook(element, oldDocument);
}

/** Runs the callbacks of custom elements, while any wait. A change calls it once it is complete. */
export let pendingReactions: (() => void) | null = null;

export function setPendingReactions(run: typeof pendingReactions): void {
  pendingReactions = run;
}

/** Hears of an attribute on any element, also when parsing or cloning gives it. Call at start. */
export function onAttribute(name: string, hook: AttributeHook): void {
  attributeHooks.set(name, [...(attributeHooks.get(name) ?? []), hook]);
}

export function hooksForAttribute(name: string): AttributeHook[] | undefined {
  return attributeHooks.get(name);
}

/** Whether a new element with these attributes needs `initialize`. */
export function needsInitializing({ $_kind, $_attributes }: Element): boolean {
  if ($_kind.watched) return true;
  for (let at = 0; at < $_attributes.length; at += 2) {
    if (attributeHooks.has($_attributes[at]!)) return true;
  }
  return false;
}

/** Runs the hooks of an element that was made with its attributes in place. */
export function initialize(element: Element, source?: Element): void {
  const attributes = element.$_attributes;
  if (element.$_kind.watched && element.$_id === 0) element.$_id = -1;
  element.$_created?.(source);
  for (let at = 0; at < attributes.length; at += 2) {
    const name = attributes[at]!;
    const value = attributes[at + 1]!;
    element.$_attributeChanged?.(name, value, null);
    const hooks = attributeHooks.get(name);
    if (hooks) for (const hook of hooks) hook(element, value, null);
  }
  if (source) element.$_cloned?.(source);
  if (element.$_kind.watched) for (const hook of createdHooks) hook(element, false);
}

export function runConnectedHooks(element: Element, moved: boolean): void {
  if (element.$_id <= 0) return;
  element.$_connected?.(moved);
  for (const hook of connectedHooks) hook(element, moved);
}

export function runDisconnectedHooks(element: Element, moved: boolean): void {
  element.$_disconnected?.(moved);
  for (const hook of disconnectedHooks) hook(element, moved);
}

export function runChildrenChangedHooks(parent: Node): void {
  (parent as Element).$_childrenChanged?.();
  parent.$_rare?.shadow?.$_slotsChanged();
}

/** Sees every change to every tree, as mutation observers and live ranges must. */
export interface TreeObserver {
  /** `node` is about to leave its parent. */
  removing?(node: Node): void;
  /** Children came or went between `previous` and `next`. */
  children?(
    parent: Node,
    added: Node[],
    removed: Node[],
    previous: Node | null,
    next: Node | null,
  ): void;
  /** The siblings from `first` up to `end` have just been inserted. */
  inserted?(first: Node, end: Node | null): void;
  attribute?(element: Element, name: string, old: string | null): void;
  /** `count` characters at `offset` are about to give way to `length` others. */
  data?(node: Node, offset: number, count: number, length: number): void;
  /** The text of `node` from `offset` on has been put in its new sibling `rest`. */
  split?(node: Node, rest: Node, offset: number): void;
  /** The text of `next`, which is about to go, has been added to `node` at `offset`. */
  joining?(node: Node, next: Node, offset: number): void;
}

/** Null while there are none, which is the one check that changes make. */
export let treeObservers: TreeObserver[] | null = null;
/** Those that need lists of children, or hear of attributes. Live ranges are among neither. */
export let childListObservers: TreeObserver[] | null = null;
export let attributeObservers: TreeObserver[] | null = null;

export function setTreeObserver(treeObserver: TreeObserver, on: boolean): void {
  if (on === !!treeObservers?.includes(treeObserver)) return;
  const others = treeObservers?.filter((each) => each !== treeObserver) ?? [];
  treeObservers = on ? [...others, treeObserver] : others.length > 0 ? others : null;
  const having = (hook: keyof TreeObserver) =>
    treeObservers?.some((each) => each[hook]) ? treeObservers.filter((each) => each[hook]) : null;
  childListObservers = having('children');
  attributeObservers = having('attribute');
}

export interface Observer {
  $_callback(records: never, observer: never): void;
}

/** Deals with what stands in for a node of another realm, once a frame has given access to any. */
export const foreignNodes: {
  isOne?(value: unknown): boolean;
  /** Makes it a node of this realm, and returns whether it was such a stand-in. */
  adopt?(value: unknown): boolean;
  isEqual?(node: Node, value: unknown): boolean;
  copy?(value: unknown): Node | undefined;
  /** The window of its own realm, whose functions can take it. */
  windowOf?(value: unknown): Record<string, (...args: unknown[]) => never> | undefined;
  /** Has a twin of an observer watch it, in its own realm. Returns whether it is such a stand-in. */
  observe?(observer: Observer, value: unknown, options: unknown): boolean;
  /** Stops an observer's twins from watching one node, or any. */
  unobserve?(observer: Observer, value?: unknown): void;
} = {};
