// The way of an event through the tree: https://dom.spec.whatwg.org/#concept-event-dispatch
import type { EventTarget } from '../base/events/event-target.ts';
import type { ClosedRoot, Event, PathStep } from '../base/events/event.ts';
import { mixin } from '../base/webidl.ts';
import type { ShadowRoot } from './fragment.ts';
import { Node } from './node.ts';
import { assignedSlotOf, retarget, rootOf } from './tree.ts';

function isNode(target: EventTarget | null): target is Node {
  return (target as Node | null)?.$_kind !== undefined;
}

function relatedFor(related: EventTarget | null, viewer: Node): EventTarget | null {
  return isNode(related) ? retarget(related, viewer) : related;
}

function buildPath(origin: Node, event: Event): PathStep[] {
  const original = event.$_related;
  const path: PathStep[] = [];
  let target: Node = origin;
  let related = relatedFor(original, origin);
  if (related === origin && original !== origin) return path;
  let closedRoot: ClosedRoot | null = null;
  let slotDepth = 0;
  for (let node: Node | null = origin; node;) {
    path.push({ current: node, target, related, closedRoot });
    const slot: Node | null = assignedSlotOf(node, false);
    if (slot) {
      slotDepth++;
      if ((rootOf(slot) as ShadowRoot).$_mode === 'closed') closedRoot = { outer: closedRoot };
      related = relatedFor(original, slot);
      node = slot;
    } else if (node.$_host) {
      const closed = (node as ShadowRoot).$_mode === 'closed';
      node = node.$_host;
      related = relatedFor(original, node);
      if (slotDepth > 0) {
        slotDepth--;
        if (closed) closedRoot = closedRoot!.outer;
        continue;
      }
      if (!event.$_composed || related === node) break;
      target = node;
      if (closed) hideBehindClosedRoot(path);
    } else {
      if (!node.$_parent && node === node.$_document && event.$_type !== 'load') {
        const current = node.$_id === 1 ? globalThis : node.$_document.$_frame?.window;
        if (current) path.push({ current: current as EventTarget, target, related, closedRoot });
      }
      node = node.$_parent;
    }
  }
  return path;
}

/** The path has just left a closed tree, so every stop so far lies inside it. */
function hideBehindClosedRoot(path: PathStep[]): void {
  const root: ClosedRoot = { outer: null };
  for (const step of path) {
    let inner = step.closedRoot;
    while (inner?.outer) inner = inner.outer;
    if (!inner) step.closedRoot = root;
    else if (inner !== root) inner.outer = root;
  }
}

export function installEventPaths(): void {
  mixin(Node, {
    $_eventPath(event: Event) {
      return buildPath(this, event);
    },
    $_isInShadowTree() {
      return !!rootOf(this).$_host;
    },
  });
}
