// Joins neighbouring text nodes and drops the empty ones.
import { treeObservers } from './hooks.ts';
import { TEXT } from './kinds.ts';
import { remove, setData } from './mutation.ts';
import type { Node } from './node.ts';
import { following } from './tree.ts';

export function normalize(root: Node): void {
  for (let node = root.$_first; node;) {
    if (node.$_kind.type === TEXT && node.$_data === '') {
      const empty = node;
      node = following(empty, root);
      remove(empty);
      continue;
    }
    while (node.$_kind.type === TEXT && node.$_next?.$_kind.type === TEXT) {
      const next = node.$_next;
      const length = node.$_data!.length;
      if (next.$_data) setData(node, node.$_data! + next.$_data, length, 0);
      for (const treeObserver of treeObservers ?? []) treeObserver.joining?.(node, next, length);
      remove(next);
    }
    node = following(node, root);
  }
}
