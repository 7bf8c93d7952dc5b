// Decides what the user cannot reach: inert subtrees, and all that lies behind a modal dialog.
import { hasAttribute } from '../../dom/attributes.ts';
import type { Node } from '../../dom/node.ts';
import { flatParent, isElement } from '../../dom/tree.ts';
import { topModal } from '../elements/top-layer.ts';

export function isInert(node: Node): boolean {
  const modal = topModal();
  for (let each = isElement(node) ? node : flatParent(node); each; each = flatParent(each)) {
    if (each.$_kind.tag && hasAttribute(each, 'inert')) return true;
    if (each === modal) return false;
  }
  return modal !== undefined;
}
