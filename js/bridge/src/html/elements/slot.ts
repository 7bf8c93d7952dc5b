// `slot`.
import type { Element } from '../../dom/element.ts';
import type { ShadowRoot } from '../../dom/fragment.ts';
import type { Node } from '../../dom/node.ts';
import { assignedNodes } from '../../dom/slots.ts';
import { childrenOf, isElement, isText, rootOf } from '../../dom/tree.ts';
import { HTMLElement } from '../../dom/html-element.ts';

function flattened(slot: Element): Node[] {
  if (!rootOf(slot).$_host) return [];
  const assigned = assignedNodes(slot);
  const nodes =
    assigned.length > 0 ? assigned : childrenOf(slot).filter((n) => isElement(n) || isText(n));
  const isNested = (node: Node) => node.$_kind.tag === 'slot' && rootOf(node).$_host;
  return nodes.flatMap((node) => (isNested(node) ? flattened(node as Element) : node));
}

function tellRoot(slot: Element): void {
  const root = rootOf(slot);
  if (root.$_host) (root as ShadowRoot).$_slotsChanged();
}

/** The slot that a script last gave each node to. */
const assignedTo = new WeakMap<Node, HTMLSlotElement>();

export class HTMLSlotElement extends HTMLElement {
  declare $_manual?: Node[];
  /** The root that it was last connected in, which must hear of its going too. */
  declare $_root?: ShadowRoot;

  assignedNodes(options?: { flatten?: boolean }): Node[] {
    return options?.flatten ? flattened(this) : assignedNodes(this);
  }

  assignedElements(options?: { flatten?: boolean }): Element[] {
    return this.assignedNodes(options).filter(isElement);
  }

  assign(...nodes: Node[]): void {
    if (!nodes.every((node) => node?.$_kind && (isElement(node) || isText(node))))
      throw new TypeError('Only elements and text can be assigned to a slot.');
    for (const node of nodes) {
      const former = assignedTo.get(node);
      assignedTo.set(node, this);
      if (!former || former === this) continue;
      former.$_manual = former.$_manual!.filter((each) => each !== node);
      tellRoot(former);
    }
    this.$_manual = [...new Set(nodes)];
    tellRoot(this);
  }

  override $_connected(): void {
    const root = rootOf(this);
    this.$_root = root.$_host ? (root as ShadowRoot) : undefined;
    this.$_root?.$_slotsChanged();
  }

  override $_disconnected(): void {
    this.$_root?.$_slotsChanged();
  }

  override $_attributeChanged(name: string): void {
    if (name === 'name') tellRoot(this);
  }
}
