// Moves the focus in the order of the Tab key.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { assignedNodes } from '../../dom/slots.ts';
import { childrenOf, containsAcrossShadows, findFirst, isElement } from '../../dom/tree.ts';
import { popoverInvokers } from '../elements/top-layer.ts';
import { revealRect } from '../../view/geometry/for-input.ts';
import { focusedElement, moveFocus, startingPoint, startsAfterPoint } from './focus.ts';
import { frameHooks } from '../frames/hooks.ts';
import { focusIndex, isReachable, isScroller } from './focusable.ts';

/** The children of a node that orders them apart from the rest: a shadow host or a filled slot. */
function ownScope(element: Element): Node[] | undefined {
  const shadow = element.$_rare?.shadow;
  if (shadow && !shadow.$_userAgent) return childrenOf(shadow);
  const assigned = element.$_kind.tag === 'slot' ? assignedNodes(element) : [];
  return assigned.length > 0 ? assigned : undefined;
}

/** An open popover comes right after what opened it, unless that would put it inside itself. */
function invokerOf(popover: Element): Element | undefined {
  const invoker = popoverInvokers.get(popover);
  return invoker && invoker.$_id > 0 && !containsAcrossShadows(popover, invoker)
    ? invoker
    : undefined;
}

/** Every element of a scope, and `start`, in the order in which Tab would pass them. */
function inOrder(roots: Node[], start: Node | null, opened?: Element): Node[] {
  const entries: { rank: number; nodes: Node[] }[] = [];
  const pending = roots.toReversed();
  for (let node; (node = pending.pop());) {
    if (!isElement(node)) {
      if (node === start) entries.push({ rank: Number.MAX_SAFE_INTEGER, nodes: [node] });
      continue;
    }
    if (popoverInvokers.size > 0 && node !== opened && invokerOf(node)) continue;
    const index = focusIndex(node) ?? 0;
    const scope = ownScope(node);
    const inner = scope ? inOrder(scope, start) : [];
    const nodes = index < 0 && !inner.includes(start!) ? [node] : [node, ...inner];
    for (const popover of popoverInvokers.keys())
      if (invokerOf(popover) === node) nodes.push(...inOrder([popover], start, popover));
    entries.push({ rank: index > 0 ? index : Number.MAX_SAFE_INTEGER, nodes });
    if (!scope) for (let child = node.$_last; child; child = child.$_previous) pending.push(child);
  }
  return entries.sort((a, b) => a.rank - b.rank).flatMap((entry) => entry.nodes);
}

function isTabStop(element: Element): boolean {
  if (element.$_rare?.shadow?.delegatesFocus) return false;
  const index = focusIndex(element);
  if (index === undefined) {
    return isScroller(element) && !findFirst(element, isTabStop) && isReachable(element);
  }
  return index >= 0 && !element.$_skipsTab?.(focusedElement()) && isReachable(element);
}

/** Whether the latest move went backwards, so that a control is entered at its last part. */
export let tabbedBack = false;

/** Focuses the next stop. With no browser around the page, the order wraps, except in a frame. */
export function tab(forward: boolean, mayLeave = true): void {
  const start = startingPoint();
  const order = inOrder(childrenOf(document), start);
  if (!forward) order.reverse();
  tabbedBack = !forward;
  const at = order.indexOf(start!);
  const from = at >= 0 && !forward && startsAfterPoint() ? at - 1 : at;
  const steps = frameHooks.tabOut ? order.length - 1 - from : order.length;
  for (let step = 1; step <= steps; step++) {
    const next = order[(from + step) % order.length];
    if (!isElement(next) || !isTabStop(next)) continue;
    moveFocus(next, 'keyboard');
    if (focusedElement() === next) revealRect(next, null, 'center');
    return;
  }
  if (!mayLeave || !frameHooks.tabOut) return;
  moveFocus(null, 'keyboard');
  frameHooks.tabOut(forward);
}
