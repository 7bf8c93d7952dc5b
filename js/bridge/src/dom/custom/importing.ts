// `importNode`, where a registry is given for the copies that would have none.
import { clone } from '../clone.ts';
import { type Document, newDocument } from '../document.ts';
import { adopt } from '../mutation.ts';
import { type Node, rareOf } from '../node.ts';
import { following, isElement, visitAcrossShadows } from '../tree.ts';
import { withReactions } from './reactions.ts';
import { checkRegistry, registryOf } from './registry.ts';
import { tryToUpgrade } from './upgrade.ts';

export function importNode(owner: Document, source: Node, deep: boolean, given: unknown): Node {
  const fallback = checkRegistry(given, owner);
  return withReactions(() => {
    // No global registry can claim the copies there.
    const copy = clone(source, newDocument('text/html'), deep);
    let original: Node | null = source;
    for (let node: Node | null = copy; node; node = following(node, copy)) {
      if (isElement(node) && !registryOf(original!)) rareOf(node).registry = fallback;
      original = following(original!, source);
    }
    adopt(copy, owner);
    visitAcrossShadows(copy, (node) => isElement(node) && tryToUpgrade(node));
    return copy;
  });
}
