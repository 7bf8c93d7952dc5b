// Keeps the engine's tree equal to the connected nodes, and gives those nodes their ids.
//
// A node's `$_id` is positive while the engine has it. Otherwise it is 0 or one of the marks below.
import { buffer, reserve } from '../host/op-buffer.ts';
import * as ops from '../host/ops.generated.ts';
import type { Blueprint, Copy } from './clone.ts';
import type { Element } from './element.ts';
import {
  type Attributes,
  CDATA,
  ELEMENT,
  type Kind,
  NAMESPACES,
  NO_ATTRIBUTES,
  TEXT,
} from './kinds.ts';
import { nameIndex } from './names.ts';
import type { Node } from './node.ts';

/** A detached node that may differ from the blueprint that it was copied from. */
export const CHANGED = -1;
/** A detached node that a blueprint describes, so that a change must withdraw the blueprint. */
export const IN_BLUEPRINT = -2;
/** Like `CHANGED`, for an element whose children are still the blueprint's. */
export const CHANGED_ITSELF = -3;

const DOCUMENT_ID = 1;
const MAX_TEMPLATES = 2048;

const nodes: (Node | null)[] = [null, null];
const freeIds: number[] = [];
let freeCount = 0;

/** The id by which the engine knows a node, or 0 when it is not mirrored. */
export function idOf(node: Node): number {
  return node.$_id > 0 ? node.$_id : 0;
}

export function nodeById<T extends Node = Node>(id: number): T | null {
  return (nodes[id] ?? null) as T | null;
}

/** How many nodes the engine has, the document included. */
export function mirroredCount(): number {
  return nodes.length - 1 - freeCount;
}

export function mirrorDocument(document: Node): void {
  nodes[(document.$_id = DOCUMENT_ID)] = document;
}

function takeId(node: Node | null): number {
  const id = freeCount > 0 ? freeIds[--freeCount]! : nodes.length;
  nodes[id] = node;
  return id;
}

/** Notes a change to a node that the engine does not have. */
export function touch(node: Node): void {
  for (let each: Node | null = node; each?.$_id === IN_BLUEPRINT; each = each.$_parent) {
    each.$_id = CHANGED;
  }
  node.$_id = CHANGED;
}

/** Turns some of an element's `STATE_…` bits on or off. */
export function setState(element: Element, bits: number, on: boolean): void {
  replaceState(element, bits, on ? bits : 0);
}

/** Gives the bits under `mask` the values that they have in `bits`. */
export function replaceState(element: Element, mask: number, bits: number): void {
  const state = (element.$_state & ~mask) | bits;
  if (state === element.$_state) return;
  element.$_state = state;
  if (element.$_id > 0) ops.setState(element.$_id, state);
  else if (element.$_id === 0) element.$_id = CHANGED;
}

/** The id of the first mirrored node among this one and its later siblings. */
export function idFrom(node: Node | null): number {
  while (node && node.$_id <= 0) node = node.$_next;
  return node ? node.$_id : 0;
}

function createElement(id: number, parent: number, before: number, kind: Kind): void {
  const code = NAMESPACES.indexOf(kind.namespace!);
  ops.createElement(id, parent, before, code < 0 ? 3 : code, nameIndex(kind.localName));
}

let idListener: (id: string, isInTemplate: boolean) => void = () => {};

/** Hears of the ids that join the page. One in a template is told once for all its copies. */
export function onIdConnected(listener: typeof idListener): void {
  idListener = listener;
}

function sendAttribute(id: number, name: string, value: string): void {
  ops.setAttribute(id, nameIndex(name), value);
  // A template's ids have no nodes.
  if (name === 'id') idListener(value, !nodes[id]);
}

/** Sends what turns the list `old` into `attributes`. */
function sendAttributes(id: number, attributes: Attributes, old: Attributes): void {
  let at = 0;
  for (; at < old.length && old[at] === attributes[at]; at += 2) {
    const value = attributes[at + 1]!;
    if (value !== old[at + 1]) sendAttribute(id, old[at]!, value);
  }
  for (let gone = at; gone < old.length; gone += 2) ops.removeAttribute(id, nameIndex(old[gone]!));
  for (; at < attributes.length; at += 2) sendAttribute(id, attributes[at]!, attributes[at + 1]!);
}

/** The engine's templates, oldest first, each by the record that its blueprint also holds. */
const templates: Blueprint['template'][] = [];
let lastTemplate = 0;

function saveTemplate({ steps, template }: Blueprint): void {
  if (templates.length >= MAX_TEMPLATES) {
    const oldest = templates.shift()!;
    ops.dropTemplate(oldest.id);
    oldest.id = 0;
  }
  const ids: number[] = [];
  for (const { kind, value, parent } of steps) {
    const id = kind.type === ELEMENT || kind.type === TEXT ? takeId(null) : 0;
    const parentId = ids[parent] ?? 0;
    ids.push(id);
    if (kind.type === TEXT) ops.createText(id, parentId, 0, value as string);
    if (kind.type !== ELEMENT) continue;
    createElement(id, parentId, 0, kind);
    sendAttributes(id, value as Attributes, NO_ATTRIBUTES);
  }
  ops.saveTemplate((template.id = ++lastTemplate), ids[0]!);
  templates.push(template);
  for (const id of ids) if (id > 0) freeIds[freeCount++] = id;
}

/** Mirrored nodes that may have children which are not mirrored yet. */
const unfinished: Node[] = [];
/** The watched elements that were connected or disconnected since `takeWatched`. */
export let watchedSeen: Element[] | null = null;

export function takeWatched(): Element[] | null {
  const seen = watchedSeen;
  watchedSeen = null;
  return seen;
}

function finishElement(element: Element, id: number): void {
  if (element.$_state !== 0) ops.setState(id, element.$_state);
  if (!element.$_kind.watched) return;
  (watchedSeen ??= []).push(element);
  if (element.$_rare?.shadow) attachShadow(element);
}

function attachShadow(host: Element): void {
  const root = host.$_rare!.shadow!;
  ops.attachShadow((root.$_id = takeId(root)), host.$_id, root.$_userAgent ? 1 : 0);
  unfinished.push(root);
  root.$_slotsChanged();
}

/** Mirrors the new, still empty shadow root of a connected host. */
export function connectShadow(host: Element): void {
  attachShadow(host);
  unfinished.pop();
}

const INSTANTIATE = 15;
const changed: number[] = [];

/** Adds ids that have never been used to the free ones, so that they are taken in rising order. */
function addUnusedIds(count: number): void {
  for (let id = nodes.length + count, left = count; left > 0; left--) {
    nodes.push(null);
    freeIds[freeCount++] = --id;
  }
}

/** One op for the whole copy, written in place, and then one for each thing that differs. */
function instantiate({ blueprint, parts }: Copy, parent: number, before: number): void {
  const { steps, mirrored, template } = blueprint;
  if (template.id === 0) saveTemplate(blueprint);
  if (freeCount < mirrored) addUnusedIds(mirrored - freeCount);
  let at = reserve(5 + mirrored);
  const words = buffer.words;
  words[at] = INSTANTIATE;
  words[++at] = template.id;
  words[++at] = parent;
  words[++at] = before;
  words[++at] = mirrored;
  const table = nodes;
  const free = freeIds;
  let top = freeCount;
  let changedCount = 0;
  for (let index = 0, count = parts.length; index < count; index++) {
    const node = parts[index]!;
    const mark = node.$_id;
    if (mark) {
      const type = node.$_kind.type;
      if (type === ELEMENT) {
        if (mark !== CHANGED_ITSELF && node.$_first) unfinished.push(node);
      } else if (type !== TEXT) continue;
      changed[changedCount++] = index;
    }
    const id = free[--top]!;
    table[id] = node;
    words[++at] = id;
    node.$_id = id;
  }
  freeCount = top;
  for (let each = 0; each < changedCount; each++) {
    const index = changed[each]!;
    const node = parts[index] as Element;
    const value = steps[index]!.value;
    if (typeof value === 'string') {
      ops.setText(node.$_id, node.$_data!);
    } else {
      if (node.$_attributes !== value) sendAttributes(node.$_id, node.$_attributes, value);
      finishElement(node, node.$_id);
    }
  }
}

function connectOne(node: Node, parent: number, before: number): void {
  const kind = node.$_kind;
  if (kind.type === TEXT || kind.type === CDATA) {
    ops.createText((node.$_id = takeId(node)), parent, before, node.$_data!);
  } else if (kind.type === ELEMENT) {
    const element = node as Element;
    const copy = element.$_copy;
    if (copy) {
      element.$_copy = null;
      return instantiate(copy, parent, before);
    }
    const id = (node.$_id = takeId(node));
    createElement(id, parent, before, kind);
    sendAttributes(id, element.$_attributes, NO_ATTRIBUTES);
    if (element.$_first) unfinished.push(element);
    finishElement(element, id);
  }
}

/** Mirrors a subtree that has just joined a connected parent. */
export function connect(root: Node, parent: number, before: number): void {
  connectOne(root, parent, before);
  for (let container; (container = unfinished.pop());) {
    let next = -1;
    for (let child = container.$_first; child; child = child.$_next) {
      if (child.$_id > 0) {
        next = -1;
      } else {
        if (next < 0) next = idFrom(child);
        connectOne(child, container.$_id, next);
      }
    }
  }
}

/** Frees the ids in a subtree that the engine has been told to drop. Its root has no parent. */
export function release(root: Node): void {
  const table = nodes;
  const free = freeIds;
  let last = freeCount - 1;
  let shadows: Node[] | undefined;
  for (let node: Node | null | undefined = root; node;) {
    const id = node.$_id;
    if (id > 0) {
      table[id] = null;
      free[++last] = id;
      node.$_id = 0;
    }
    if (node.$_kind.watched) {
      (watchedSeen ??= []).push(node as Element);
      if (node.$_rare?.shadow) (shadows ??= []).push(node.$_rare.shadow);
    }
    let next: Node | null = node.$_first;
    if (!next) while (!(next = node.$_next) && (node = node.$_parent));
    node = next || shadows?.pop();
  }
  freeCount = last + 1;
}
