// Points in a tree, and the pairs of them that follow its changes.
import { comparePosition, CONTAINED_BY, CONTAINS, FOLLOWING } from '../compare.ts';
import { setTreeObserver, type TreeObserver } from '../hooks.ts';
import type { Node } from '../node.ts';
import { contains, indexOf, siblingsFrom } from '../tree.ts';

export interface Point {
  readonly node: Node;
  readonly offset: number;
  /** Whether a caret here goes with the text before it, where a line wraps or the direction changes. */
  readonly upstream?: boolean;
}

export interface Span {
  $_start: Point;
  $_end: Point;
}

export type Extent = [start: Point, end: Point];

export const before = (node: Node): Point => ({ node: node.$_parent!, offset: indexOf(node) });
export const after = (node: Node): Point => ({ node: node.$_parent!, offset: indexOf(node) + 1 });

export function isSamePoint(a: Point, b: Point): boolean {
  return a.node === b.node && a.offset === b.offset;
}

/** The child of `ancestor` that holds `node`. */
export function childHolding(ancestor: Node, node: Node): Node {
  while (node.$_parent !== ancestor) node = node.$_parent!;
  return node;
}

export function commonAncestor(a: Node, b: Node): Node {
  while (!contains(a, b)) a = a.$_parent!;
  return a;
}

/** -1, 0 or 1, for two points of one tree. */
export function comparePoints(a: Point, b: Point): number {
  if (a.node === b.node) return Math.sign(a.offset - b.offset);
  const position = comparePosition(a.node, b.node);
  if (position & CONTAINS) return -comparePoints(b, a);
  if (position & CONTAINED_BY) return indexOf(childHolding(a.node, b.node)) < a.offset ? 1 : -1;
  return position & FOLLOWING ? -1 : 1;
}

export function ordered(a: Point, b: Point): Extent {
  return comparePoints(a, b) > 0 ? [b, a] : [a, b];
}

const live = new Set<WeakRef<Span>>();
const references = new WeakMap<Span, WeakRef<Span>>();
/** The same as a list, which is quicker to go through. Null once the set has changed. */
let listed: WeakRef<Span>[] | null = null;

/**
 * Whether a span may have a point on a node, or inside a child of it. One forgotten range makes every
 * change to the page ask this, so it allocates nothing.
 */
function mayConcern(node: Node, child: Node | null): boolean {
  const list = (listed ??= [...live]);
  for (let at = 0; at < list.length; at++) {
    const span = list[at]!.deref();
    if (!span) return true;
    const start = span.$_start.node;
    const end = span.$_end.node;
    if (start === node || end === node || start === child || end === child) return true;
    // Nothing in the page is inside a node that is not.
    if (!child?.$_first || (child.$_id <= 0 && start.$_id > 0 && end.$_id > 0)) continue;
    if (contains(child, start) || (end !== start && contains(child, end))) return true;
  }
  return false;
}

function adjust(move: (point: Point) => Point | false): void {
  for (const reference of live) {
    const span = reference.deref();
    if (!span) {
      live.delete(reference);
      listed = null;
      setTreeObserver(liveRangeUpdater, live.size > 0);
      continue;
    }
    span.$_start = move(span.$_start) || span.$_start;
    span.$_end = move(span.$_end) || span.$_end;
  }
}

const liveRangeUpdater: TreeObserver = {
  removing(gone) {
    if (!mayConcern(gone.$_parent!, gone)) return;
    adjust(({ node, offset }) => {
      if (node !== gone.$_parent) return contains(gone, node) && before(gone);
      return offset > 0 && offset > indexOf(gone) && { node, offset: offset - 1 };
    });
  },
  inserted(first, end) {
    if (!mayConcern(first.$_parent!, null)) return;
    adjust(({ node, offset }) => {
      const shifts = node === first.$_parent && offset > 0 && offset > indexOf(first);
      return shifts && { node, offset: offset + siblingsFrom(first, end).length };
    });
  },
  data(changed, at, count, length) {
    if (!mayConcern(changed, null)) return;
    adjust(({ node, offset }) => {
      if (node !== changed || offset <= at) return false;
      return { node, offset: offset <= at + count ? at : offset + length - count };
    });
  },
  split(text, rest, at) {
    adjust((point) => {
      if (point.node === text)
        return point.offset > at && { node: rest, offset: point.offset - at };
      return point.node === text.$_parent && isSamePoint(point, after(text)) && after(rest);
    });
  },
  joining(text, next, at) {
    adjust((point) => {
      if (point.node === next) return { node: text, offset: at + point.offset };
      const isBetween = point.node === next.$_parent && isSamePoint(point, before(next));
      return isBetween && { node: text, offset: at };
    });
  },
};

/** Makes a span follow changes to its tree, or stop. Changes cost more while any span does. */
export function setLive(span: Span, on: boolean): void {
  let reference = references.get(span);
  if (!reference) references.set(span, (reference = new WeakRef(span)));
  if (on) live.add(reference);
  else live.delete(reference);
  listed = null;
  setTreeObserver(liveRangeUpdater, live.size > 0);
}
