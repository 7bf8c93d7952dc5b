// The selection that script makes in a frame's markup. The copy that is shown follows it.
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { DOMException } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import type { Document } from '../../dom/document.ts';
import { comparePoints, type Point } from '../../dom/ranges/boundary.ts';
import { Range } from '../../dom/ranges/range.ts';
import { childrenOf, isElement, isText, rootOf } from '../../dom/tree.ts';
import { Selection, type SelectionState } from '../editing/selection.ts';
import type { Frame } from './frame.ts';
import { keyOf } from './records.ts';

/** The copy has no comments to count. */
function inCopy({ node, offset }: Point): [key: number, offset: number] {
  const before = childrenOf(node).slice(0, offset);
  const copied = before.filter((each) => isElement(each) || isText(each));
  return [keyOf(node), isText(node) ? offset : copied.length];
}

class ContentSelection implements SelectionState {
  #range: Range | null = null;
  #isBackward = false;
  #isAnnouncing = false;

  constructor(readonly owner: Document) {}

  span(): Range | null {
    const node = this.#range?.startContainer;
    if (node && (node.$_document !== this.owner || !node.isConnected)) this.clear();
    return this.#range;
  }

  isBackward(): boolean {
    return this.#isBackward;
  }

  select(anchor: Point, focus: Point): void {
    if (rootOf(anchor.node) !== rootOf(focus.node)) anchor = focus;
    const [range, isBackward] = [new Range(), comparePoints(anchor, focus) > 0];
    range.$_set(isBackward ? focus : anchor, isBackward ? anchor : focus);
    this.adopt(range);
    this.#isBackward = isBackward;
  }

  adopt(range: Range | null): void {
    if (this.#range) this.#range.$_moved = undefined;
    [this.#range, this.#isBackward] = [range, false];
    if (range) range.$_moved = () => this.#announce();
    this.#announce();
  }

  clear(): void {
    if (this.#range) this.adopt(null);
  }

  text(): string {
    return this.span()?.toString() ?? '';
  }

  move(): void {
    throw new DOMException("This cannot be done in a frame's document.", 'NotSupportedError');
  }

  #announce(): void {
    if (this.#isAnnouncing) return;
    this.#isAnnouncing = true;
    queueTask(() => {
      const range = this.span();
      this.#isAnnouncing = false;
      const ends = range ? [range.$_start, range.$_end].map(inCopy) : [];
      const frame = this.owner.$_frame as Frame | undefined;
      frame?.tellCopy({ type: 'select', ends: this.#isBackward ? ends.reverse() : ends });
      fromEventLoop(() => fire(this.owner, 'selectionchange'));
    });
  }
}

const selections = new WeakMap<Document, Selection>();

export function selectionOf(owner: Document): Selection {
  if (!selections.has(owner)) selections.set(owner, new Selection(new ContentSelection(owner)));
  return selections.get(owner)!;
}
