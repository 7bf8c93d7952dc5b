// The direction of elements that take it from their text: `dir="auto"` and `bdi`.
// https://html.spec.whatwg.org/multipage/dom.html#the-directionality
import { requestFrame } from '../../base/loop/frames.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import {
  onConnected,
  onDisconnected,
  setTreeObserver,
  type TreeObserver,
} from '../../dom/hooks.ts';
import { ELEMENT, TEXT } from '../../dom/kinds.ts';
import { setState } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { assignedNodes } from '../../dom/slots.ts';
import { childrenOf, parentOrHostElement, rootOf } from '../../dom/tree.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { STATE_RIGHT_TO_LEFT } from '../../host/ops.generated.ts';

/** Letters, and the marks that stand for a letter of either direction. */
const STRONG = /[\p{L}\u200e\u200f\u061c]/u;
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

function ownDirection(element: Element): string | undefined {
  const given = element.$_kind.tag && getAttribute(element, 'dir')?.toLowerCase();
  if (given === 'ltr' || given === 'rtl' || given === 'auto') return given;
  return element.$_kind.tag === 'bdi' ? 'auto' : undefined;
}

type Input = Element & { type: string; value: string };
type Way = 'ltr' | 'rtl' | undefined;

function wayOfText(text: string): Way {
  const strong = STRONG.exec(text)?.[0];
  return strong === undefined ? undefined : RIGHT_TO_LEFT.test(strong) ? 'rtl' : 'ltr';
}

/** https://html.spec.whatwg.org/multipage/dom.html#contained-text-auto-directionality */
function wayOfNodes(nodes: Node[]): Way {
  for (const node of nodes) {
    const { type, tag } = node.$_kind;
    if (
      type === ELEMENT &&
      (/^(script|style|textarea)$/.test(tag) || ownDirection(node as Element))
    )
      continue;
    const host = tag === 'slot' && rootOf(node).$_host;
    if (host) return directionOf(host) as Way;
    const found = type === TEXT ? wayOfText(node.$_data!) : wayOfNodes(childrenOf(node));
    if (found) return found;
  }
}

function hasRightToLeftText(element: Element): boolean {
  const field = element.$_textField?.();
  if (field) return wayOfText(field.text) === 'rtl';
  const { type = '', value = '' } = element.$_kind.tag === 'input' ? (element as Input) : {};
  if (/^(hidden|submit|reset|button)$/.test(type)) return wayOfText(value) === 'rtl';
  const slotted = element.$_kind.tag === 'slot' ? assignedNodes(element) : [];
  return wayOfNodes(slotted.length > 0 ? slotted : childrenOf(element)) === 'rtl';
}

export function directionOf(element: Element): string {
  for (let each: Element | null = element; each; each = parentOrHostElement(each)) {
    const own = ownDirection(each);
    if (own) return own === 'auto' ? (hasRightToLeftText(each) ? 'rtl' : 'ltr') : own;
  }
  return 'ltr';
}

const tracked = new Set<Node>();
/** A field's text is not in the tree, nor what a slot shows in its own, so these are read before every flush. */
const fields = new Set<Element>();
const stale = new Set<Element>();

function markAround(node: Node): void {
  for (let each: Node | null = node; each; each = each.$_parent) {
    if (tracked.has(each)) stale.add(each as Element);
  }
}

const observer: TreeObserver = {
  children: markAround,
  data: markAround,
  attribute: (element, name) => name === 'dir' && markAround(element),
};

/** Keeps the engine told of an element's direction for as long as its text decides that. */
export function track(element: Element): void {
  const isAutomatic = element.$_id > 0 && ownDirection(element) === 'auto';
  for (const set of [tracked, fields, stale]) set.delete(element);
  if (isAutomatic) {
    tracked.add(element);
    (element.$_textField || rootOf(element).$_host ? fields : stale).add(element);
    requestFrame();
  }
  setTreeObserver(observer, tracked.size > 0);
}

onConnected(track);
onDisconnected(track);
beforeFlush(() => {
  if (tracked.size === 0) return;
  for (const each of [...fields, ...stale])
    setState(each, STATE_RIGHT_TO_LEFT, hasRightToLeftText(each));
  stale.clear();
});
