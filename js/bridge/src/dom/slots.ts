// Decides which slot shows each of a host's children, and tells the engine and `slotchange`.
import { beforeFlush } from '../host/op-buffer.ts';
import { assignSlot } from '../host/ops.generated.ts';
import { requestFrame } from '../base/loop/frames.ts';
import { getAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import type { ShadowRoot } from './fragment.ts';
import { onAttribute } from './hooks.ts';
import { ELEMENT, TEXT } from './kinds.ts';
import { notifiers, queueMutationMicrotask } from './mutation-microtask.ts';
import type { Node } from './node.ts';
import { childrenOf, findAll, rootOf } from './tree.ts';

export interface Slot extends Element {
  /** The nodes that `slotchange` last told of. */
  $_lastAssigned?: Node[];
  /** The nodes that `assign` gave. */
  $_manual?: Node[];
}

function slotsOf(root: ShadowRoot): Slot[] {
  return findAll<Slot>(root, (each) => each.$_kind.tag === 'slot');
}

export function findSlot(root: ShadowRoot, child: Node, slots?: Slot[]): Slot | null {
  const type = child.$_kind.type;
  if (type !== ELEMENT && type !== TEXT) return null;
  if (root.$_userAgent) return root.$_route?.(child) ?? null;
  slots ??= slotsOf(root);
  if (root.slotAssignment === 'manual') {
    return slots.find((slot) => slot.$_manual?.includes(child)) ?? null;
  }
  const name = type === ELEMENT ? (getAttribute(child as Element, 'slot') ?? '') : '';
  return slots.find((slot) => (getAttribute(slot, 'name') ?? '') === name) ?? null;
}

function assignments(root: ShadowRoot): Map<Slot, Node[]> {
  const slots = slotsOf(root);
  const assigned = new Map<Slot, Node[]>(slots.map((slot) => [slot, []]));
  if (slots.length === 0) return assigned;
  for (const child of childrenOf(root.$_host)) {
    assigned.get(findSlot(root, child, slots)!)?.push(child);
  }
  for (const [{ $_manual: order }, nodes] of assigned) {
    if (order) nodes.sort((a, b) => order.indexOf(a) - order.indexOf(b));
  }
  return assigned;
}

export function assignedNodes(slot: Element): Node[] {
  const root = rootOf(slot) as ShadowRoot;
  return root.$_host ? assignments(root).get(slot)! : [];
}

const unsent = new Set<ShadowRoot>();
/** In the order of their last changes, each with the slots that it has had since the first. */
const changedRoots = new Map<ShadowRoot, Slot[]>();
/** The slots that each root had when `slotchange` was last due. */
const lastSlots = new WeakMap<ShadowRoot, Slot[]>();

function changedSlotsOf(root: ShadowRoot, earlier: Slot[]): Slot[] {
  const now = assignments(root);
  const changed: Slot[] = [];
  for (const [slot, nodes] of now) {
    const old = slot.$_lastAssigned ?? [];
    if (old.length === nodes.length && old.every((node, at) => node === nodes[at])) continue;
    slot.$_lastAssigned = nodes;
    changed.push(slot);
  }
  for (const slot of new Set([...(lastSlots.get(root) ?? []), ...earlier])) {
    // One that has gone to another shadow tree is that tree's to tell of.
    if (now.has(slot) || rootOf(slot).$_host) continue;
    const takes = (child: Node) => findSlot(root, child, earlier) === slot;
    if (slot.$_lastAssigned?.length || childrenOf(root.$_host).some(takes)) changed.push(slot);
    slot.$_lastAssigned = undefined;
  }
  lastSlots.set(root, [...now.keys()]);
  return changed;
}

function takeChangedSlots(): Slot[] {
  const roots = [...changedRoots];
  changedRoots.clear();
  return roots.flatMap(([root, earlier]) => changedSlotsOf(root, earlier));
}

/** Notes that a shadow root's slots, or its host's children, are not what they were. */
export function slotsChanged(root: ShadowRoot): void {
  if (root.$_id > 0) {
    unsent.add(root);
    requestFrame();
  }
  if (root.$_userAgent) return;
  const earlier = changedRoots.get(root) ?? slotsOf(root);
  changedRoots.delete(root);
  changedRoots.set(root, earlier);
  queueMutationMicrotask();
}

/** Tells the engine of the assignments that changed. Runs before each flush. */
export function sendSlots(): void {
  if (unsent.size === 0) return;
  for (const root of unsent) {
    if (root.$_id <= 0) continue;
    for (const [slot, nodes] of assignments(root)) {
      assignSlot(
        slot.$_id,
        nodes.map((node) => node.$_id),
      );
    }
  }
  unsent.clear();
}

export function installSlots(): void {
  notifiers.takeChangedSlots = takeChangedSlots;
  beforeFlush(sendSlots);
  onAttribute('slot', (element) => element.$_parent?.$_rare?.shadow?.$_slotsChanged());
}
