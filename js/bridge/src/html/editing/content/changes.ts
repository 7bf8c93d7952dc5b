// Records what a command does to the tree, to undo it and to keep points where they were.
import { setAttribute } from '../../../dom/attributes.ts';
import type { CharacterData } from '../../../dom/character-data.ts';
import { setTreeObserver, type TreeObserver } from '../../../dom/hooks.ts';
import { insert, remove } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { after, before, type Point, setLive, type Span } from '../../../dom/ranges/boundary.ts';
import { childAt, contains, isText, outsideControls, siblingsFrom } from '../../../dom/tree.ts';
import { forgetStyles, roleOf } from './nodes.ts';

/** Takes a change back, and returns the way to make it again. */
export type Revert = () => Revert | null;

interface Mark {
  node: Node;
  offset: number;
}

let inverses: (() => void)[] = [];
let spans: Span[] = [];
let marks = new Map<Node, Mark[]>();

function note(node: Node, inverse: () => void): void {
  if (outsideControls(node) === node) inverses.push(inverse);
}

// Script may have changed the tree since, so each inverse does only what is still possible.
const recorder: TreeObserver = {
  removing(node) {
    const [parent, next] = [node.$_parent!, node.$_next];
    note(node, () => {
      if (node.$_parent || contains(node, parent)) return;
      insert(parent, node, next?.$_parent === parent ? next : null);
    });
  },
  inserted(first, end) {
    const [parent, nodes] = [first.$_parent!, siblingsFrom(first, end)];
    note(parent, () => nodes.forEach((node) => node.$_parent === parent && remove(node)));
  },
  attribute: (element, name, old) => note(element, () => setAttribute(element, name, old)),
  data(node, at, count, length) {
    const [old, size] = [node.$_data!.slice(at, at + count), node.$_data!.length + length - count];
    note(node, () => {
      if (node.$_data!.length >= Math.min(size, at + length))
        (node as CharacterData).replaceData(at, length, old);
    });
    for (const mark of marks.get(node) ?? []) {
      if (mark.offset > at) mark.offset = Math.max(at, mark.offset + length - count);
    }
  },
  split(node, rest, at) {
    const all = marks.get(node) ?? [];
    const moved = all.filter(({ offset }) => offset >= at);
    marks.set(
      node,
      all.filter(({ offset }) => offset < at),
    );
    marks.set(rest, moved);
    for (const mark of moved) Object.assign(mark, { node: rest, offset: mark.offset - at });
  },
};

/** Runs a command, and returns the way back unless it changed nothing. */
export function record(command: () => void): Revert | null {
  const own: typeof inverses = (inverses = []);
  forgetStyles();
  setTreeObserver(recorder, true);
  try {
    command();
  } finally {
    setTreeObserver(recorder, false);
    for (const span of spans) setLive(span, false);
    [inverses, spans, marks] = [[], [], new Map()];
  }
  return own.length > 0 ? () => record(() => own.reverse().forEach((each) => each())) : null;
}

/** A point that follows the command's changes as a range's does, and so outlives its node. */
export function live(point: Point): () => Point {
  const span = { $_start: point, $_end: point };
  setLive(span, true);
  spans.push(span);
  return () => span.$_start;
}

/** A point that stays with the content beside it, wherever the command moves that. */
export function pinned({ node, offset }: Point): () => Point {
  if (isText(node)) {
    const mark = { node, offset };
    if (!marks.has(node)) marks.set(node, []);
    marks.get(node)!.push(mark);
    return () => ({ ...mark });
  }
  const [previous, next] = [offset > 0 ? childAt(node, offset - 1) : null, childAt(node, offset)];
  if (previous && (!next || /atom/i.test(roleOf(previous)))) return () => after(previous);
  return next ? () => before(next) : () => ({ node, offset: 0 });
}
