// The one doorway for changes to a node's children or data.
import * as ops from '../host/ops.generated.ts';
import type { Document } from './document.ts';
import type { Element } from './element.ts';
import type { ShadowRoot } from './fragment.ts';
import {
  childListObservers,
  pendingReactions,
  runAdoptedHooks,
  runChildrenChangedHooks,
  runConnectedHooks,
  runDisconnectedHooks,
  type TreeObserver,
  treeObservers,
} from './hooks.ts';
import { FRAGMENT } from './kinds.ts';
import { connect, idFrom, release, takeWatched, touch, watchedSeen } from './mirror.ts';
import type { Node } from './node.ts';
import { childrenOf, siblingsFrom, visitAcrossShadows } from './tree.ts';

/** Grows with each change to any node's children, so that what is derived from them can be kept. */
export let treeVersion = 0;

function childrenChanged(parent: Node): void {
  treeVersion++;
  if (parent.$_rare) parent.$_rare.childrenVersion = treeVersion;
}

/** The node that `move` is moving. */
let keptWhole: Node | null = null;

/** Adds a new node to a detached tree that is being built, which nothing can be observing. */
export function appendNew(parent: Node, node: Node): void {
  const last = parent.$_last;
  node.$_parent = parent;
  node.$_previous = last;
  if (last) last.$_next = node;
  else parent.$_first = node;
  parent.$_last = node;
}

/** A copy that loses a node no longer follows its blueprint. */
function lostChild(parent: Node): void {
  touch(parent);
  for (let each: Node | null = parent; each; each = each.$_parent) {
    if ((each as Element).$_copy) (each as Element).$_copy = null;
    // Outside the page, a slot has no hook for its going.
    if (each.$_host) (each as ShadowRoot).$_slotsChanged();
  }
}

/** By index, since without a JIT an iterator costs more than most observers do. */
function tellOfRemoving(observers: TreeObserver[], node: Node): void {
  for (let at = 0; at < observers.length; at++) observers[at]!.removing?.(node);
}

function unlink(node: Node, parent: Node): void {
  if (treeObservers) tellOfRemoving(treeObservers, node);
  const previous = node.$_previous;
  const next = node.$_next;
  if (previous) previous.$_next = next;
  else parent.$_first = next;
  if (next) next.$_previous = previous;
  else parent.$_last = previous;
  node.$_parent = node.$_previous = node.$_next = null;
  childrenChanged(parent);
  if (parent.$_id <= 0) lostChild(parent);
}

function record(parent: Node, added: Node[], gone: Node[], before: Node | null, next: Node | null) {
  if (added.length + gone.length === 0) return;
  for (const each of childListObservers ?? []) each.children!(parent, added, gone, before, next);
}

function watchedWithin(first: Node, end: Node | null): Element[] {
  const found: Element[] = [];
  const visit = (node: Node) => node.$_kind.watched && found.push(node as Element);
  for (let node: Node | null = first; node && node !== end; node = node.$_next) {
    visitAcrossShadows(node, visit);
  }
  return found;
}

/** While the hooks of removed or moved elements run: the parent that they left, and what preceded them. */
export let vacated: [parent: Node, previous: Node | null] | undefined;

function runRemovalHooks(elements: Element[] | null, parent: Node, previous: Node | null): void {
  for (const element of elements ?? []) runHooksOfLeaving(element, false, parent, previous);
}

function runHooksOfLeaving(element: Element, moved: boolean, parent: Node, previous: Node | null) {
  vacated = [parent, previous];
  runDisconnectedHooks(element, moved);
  vacated = undefined;
}

/** Makes a subtree belong to another document. */
export function adopt(root: Node, document: Document): void {
  visitAcrossShadows(root, (node) => {
    const old = node.$_document;
    if (old === document) return;
    node.$_document = document;
    if (node.$_kind.watched) runAdoptedHooks(node as Element, old);
  });
}

/** Takes a node from its parent. `quiet` leaves the mutation record to the caller. */
export function remove(node: Node, quiet?: boolean): void {
  const parent = node.$_parent;
  if (!parent) return;
  const previous = node.$_previous;
  const next = node.$_next;
  unlink(node, parent);
  if (node.$_id > 0) {
    ops.remove(node.$_id);
    release(node);
  }
  const gone = watchedSeen && takeWatched();
  if (childListObservers && !quiet) record(parent, [], [node], previous, next);
  if (parent.$_kind.watched) runChildrenChangedHooks(parent);
  if (gone) runRemovalHooks(gone, parent, previous);
  if (pendingReactions && !quiet) pendingReactions();
}

function emptyFragment(fragment: Node): void {
  for (let each = fragment.$_last; treeObservers && each; each = each.$_previous) {
    tellOfRemoving(treeObservers, each);
  }
  if (childListObservers) record(fragment, [], childrenOf(fragment), null, null);
  fragment.$_first = fragment.$_last = null;
  childrenChanged(fragment);
}

/** Puts a node, or a fragment's children, before `next`. The caller has checked that it may. */
export function insert(parent: Node, node: Node, next: Node | null, quiet?: boolean): void {
  const parentId = parent.$_id;
  const oldParent = node.$_parent;
  const oldPrevious = node.$_previous;
  let first = node;
  let last = node;
  let moved = false;
  let gone: Element[] | null = null;
  if (oldParent) {
    if (next === node) next = node.$_next;
    const oldNext = node.$_next;
    unlink(node, oldParent);
    if (childListObservers) record(oldParent, [], [node], oldPrevious, oldNext);
    moved = node.$_id > 0 && parentId > 0;
    if (node.$_id > 0 && !moved) {
      ops.remove(node.$_id);
      release(node);
      gone = takeWatched();
    }
  } else if (node.$_kind.type === FRAGMENT) {
    if (!node.$_first) return;
    first = node.$_first;
    last = node.$_last!;
    if (node.$_host) return insertShadowChildren(parent, node, next);
    emptyFragment(node);
  }

  const previous = next ? next.$_previous : parent.$_last;
  const document = parent.$_document;
  const adopting = node.$_document !== document;
  const before = parentId > 0 && next ? (next.$_id > 0 ? next.$_id : idFrom(next)) : 0;
  first.$_previous = previous;
  last.$_next = next;
  if (previous) previous.$_next = first;
  else parent.$_first = first;
  if (next) next.$_previous = last;
  else parent.$_last = last;
  childrenChanged(parent);
  for (let each = first; each !== next; each = each.$_next!) {
    each.$_parent = parent;
    if (adopting) adopt(each, document);
    if (moved) ops.move(each.$_id, parentId, before);
    else if (parentId > 0) connect(each, parentId, before);
  }
  if (parentId <= 0) touch(parent);

  let arrived = watchedSeen && takeWatched();
  // The mirror meets elements in the order that suits it, but hooks run in tree order.
  if (moved ? node !== keptWhole : arrived && arrived.length > 1)
    arrived = watchedWithin(first, next);
  if (treeObservers) {
    const observers = treeObservers;
    for (let at = 0; at < observers.length; at++) observers[at]!.inserted?.(first, next);
    if (childListObservers && !quiet) record(parent, siblingsFrom(first, next), [], previous, next);
  }
  if (oldParent?.$_kind.watched) runChildrenChangedHooks(oldParent);
  if (parent.$_kind.watched) runChildrenChangedHooks(parent);
  if (gone) runRemovalHooks(gone, oldParent!, oldPrevious);
  if (arrived) {
    for (const element of arrived) {
      if (moved) runHooksOfLeaving(element, true, oldParent!, oldPrevious);
      runConnectedHooks(element, moved);
    }
  }
  if (pendingReactions && !quiet) pendingReactions();
}

/** Moves a node without telling its elements, which so keep their focus and other state. */
export function move(parent: Node, node: Node, next: Node | null): void {
  keptWhole = node;
  insert(parent, node, next);
  keptWhole = null;
}

/** A shadow root is a fragment whose children may be connected, so each moves by itself. */
function insertShadowChildren(parent: Node, root: Node, next: Node | null): void {
  for (const child of childrenOf(root)) {
    insert(parent, child, next?.$_parent === parent ? next : null);
  }
}

function nodesOf(node: Node | null): Node[] {
  return !node ? [] : node.$_kind.type === FRAGMENT ? childrenOf(node) : [node];
}

/** Puts a node in a child's place, as one change. */
export function replace(parent: Node, node: Node, child: Node): void {
  const next = child.$_next === node ? node.$_next : child.$_next;
  const previous = child.$_previous;
  const added = childListObservers && nodesOf(node);
  if (child !== node) remove(child, true);
  insert(parent, node, next?.$_parent === parent ? next : null, true);
  if (added) record(parent, added, child === node ? [] : [child], previous, next);
  if (pendingReactions) pendingReactions();
}

/** Replaces all of a parent's children by a node, or by nothing. */
export function replaceAll(parent: Node, node: Node | null): void {
  const removed = childListObservers && childrenOf(parent);
  const added = childListObservers && nodesOf(node);
  const hadChildren = parent.$_first !== null;
  if (hadChildren) {
    const connected = parent.$_id > 0;
    if (connected) ops.removeChildren(parent.$_id);
    else lostChild(parent);
    for (let child; (child = parent.$_first);) {
      if (treeObservers) tellOfRemoving(treeObservers, child);
      const next = (parent.$_first = child.$_next);
      if (next) next.$_previous = null;
      child.$_parent = child.$_next = null;
      if (connected) release(child);
    }
    parent.$_last = null;
    childrenChanged(parent);
  }
  const gone = watchedSeen && takeWatched();
  if (gone) runRemovalHooks(gone, parent, null);
  if (node) insert(parent, node, null, true);
  if (removed) record(parent, added!, removed, null, null);
  if (hadChildren && parent.$_kind.watched) runChildrenChangedHooks(parent);
  if (pendingReactions) pendingReactions();
}

/** Gives a text or comment node new data, of which `count` characters at `offset` changed. */
export function setData(node: Node, data: string, offset?: number, count?: number): void {
  if (treeObservers) {
    const old = node.$_data!.length;
    const removed = count ?? old;
    for (const each of treeObservers)
      each.data?.(node, offset ?? 0, removed, data.length - old + removed);
  }
  node.$_data = data;
  const id = node.$_id;
  if (id > 0) ops.setText(id, data);
  else if (id === 0) node.$_id = -1;
  else touch(node);
  const parent = node.$_parent;
  if (parent && parent.$_kind.watched) runChildrenChangedHooks(parent);
}
