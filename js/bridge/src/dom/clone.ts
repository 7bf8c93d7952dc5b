// Copies nodes. A subtree that is copied again and again gets a blueprint: a flat list that is
// quick to follow, and that the engine keeps as a template.
import { makeParts, type Plan } from './copier.ts';
import type { Document } from './document.ts';
import type { Element } from './element.ts';
import { initialize, needsInitializing, watchElement } from './hooks.ts';
import { CDATA, ELEMENT, FRAGMENT, prepareForMany, TEXT } from './kinds.ts';
import { IN_BLUEPRINT } from './mirror.ts';
import { appendNew } from './mutation.ts';
import type { Node } from './node.ts';
import { following } from './tree.ts';

export interface Blueprint extends Plan {
  /** The elements that have hooks to run or rare data to copy, with their positions. */
  special: { source: Element; index: number }[];
  /** How many of the nodes the engine would have. */
  mirrored: number;
  /** The engine's template, whose id is 0 while it has none. */
  template: { id: number };
}

/** What a fresh copy's root holds until it is connected. */
export interface Copy {
  blueprint: Blueprint;
  parts: Node[];
}

function makeBlueprint(root: Element): Blueprint {
  const blueprint: Blueprint = {
    steps: [],
    copies: 0,
    compiled: null,
    special: [],
    mirrored: 0,
    template: { id: 0 },
  };
  const positions = new Map<Node | null, number>();
  for (let node: Node | null = root; node; node = following(node, root)) {
    const kind = node.$_kind;
    const element = node as Element;
    const parent = positions.get(node.$_parent) ?? -1;
    const value = node.$_data ?? element.$_attributes;
    const index = blueprint.steps.push({ kind, Make: kind.Make, value, parent }) - 1;
    if (node.$_first) positions.set(node, index);
    if (kind.type === ELEMENT || kind.type === TEXT) blueprint.mirrored++;
    const isSpecial = kind.type === ELEMENT ? needsInitializing(element) : false;
    if (isSpecial || node.$_rare) blueprint.special.push({ source: element, index });
  }
  return blueprint;
}

/** Marks a detached subtree, so that any change to it shows at its root. */
function markAsPattern(root: Element): void {
  for (let node: Node | null = root; node; node = following(node, root)) {
    // The mark would vouch for an inner blueprint that a change has withdrawn.
    if (node.$_id !== IN_BLUEPRINT && (node as Element).$_blueprint) {
      (node as Element).$_blueprint = null;
    }
    node.$_id = IN_BLUEPRINT;
  }
}

function finish(copy: Element, source: Element): void {
  const rare = source.$_rare;
  if (rare?.namespaces) (copy.$_rare ??= {}).namespaces = new Map(rare.namespaces);
  if (rare?.identifiers) (copy.$_rare ??= {}).identifiers = rare.identifiers;
  if (copy.$_kind.type !== ELEMENT) return;
  if (rare?.registry !== undefined) (copy.$_rare ??= {}).registry = rare.registry;
  if (rare?.is !== undefined) {
    (copy.$_rare ??= {}).is = rare.is;
    watchElement(copy);
  }
  rare?.shadow?.$_cloneOnto(copy);
  initialize(copy, source);
}

function cloneElement(source: Element, document: Document): Element {
  let blueprint = source.$_id === IN_BLUEPRINT ? source.$_blueprint : null;
  // Most subtrees are copied once, so only a second copy makes the blueprint worth keeping.
  let keep = !!blueprint || (source.$_id <= 0 && source.$_blueprint !== undefined);
  if (!blueprint) {
    blueprint = makeBlueprint(source);
    // The engine's templates have no place for what only XML has.
    keep &&= !blueprint.steps.some(({ kind }) => kind.type === CDATA);
    if (keep) {
      markAsPattern(source);
      for (const { kind } of blueprint.steps) prepareForMany(kind);
    }
    if (source.$_id <= 0) source.$_blueprint = keep ? blueprint : null;
  }
  const parts = makeParts(blueprint);
  if (document.$_id !== 1) for (const node of parts) node.$_document = document;
  const root = parts[0] as Element;
  if (keep) root.$_copy = { blueprint, parts };
  const special = blueprint.special;
  for (let each = 0; each < special.length; each++) {
    finish(parts[special[each]!.index] as Element, special[each]!.source);
  }
  return root;
}

/** Appends copies of a node's children to a node that nothing else has seen yet. */
export function cloneChildren(source: Node, target: Node, document: Document): void {
  for (let child = source.$_first; child; child = child.$_next) {
    appendNew(target, clone(child, document, true));
  }
}

/** Copies any node but a document or an attribute, for the given document. */
export function clone(source: Node, document: Document, deep: boolean): Node {
  const kind = source.$_kind;
  if (deep && kind.type === ELEMENT) return cloneElement(source as Element, document);
  const copy = new kind.Make(source.$_data ?? (source as Element).$_attributes, null, null);
  if (document.$_id !== 1) copy.$_document = document;
  if (kind.type === FRAGMENT) {
    if (deep) cloneChildren(source, copy, document);
  } else if (kind.type === ELEMENT || source.$_rare) {
    finish(copy as Element, source as Element);
    if (kind.tag === 'template') (copy as Element).innerHTML = '';
  }
  return copy;
}
