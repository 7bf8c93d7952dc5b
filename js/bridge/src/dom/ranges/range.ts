// `Range` and `StaticRange`.
import type { Text } from '../character-data.ts';
import { document } from '../document.ts';
import { DOMException } from '../../base/exception.ts';
import type { DocumentFragment } from '../fragment.ts';
import { checkInsertion, checkNode } from '../insertion-checks.ts';
import { ATTRIBUTE, DOCTYPE, FRAGMENT } from '../kinds.ts';
import { insert, remove, replaceAll } from '../mutation.ts';
import type { Node } from '../node.ts';
import { parseFragment } from '../parse.ts';
import { childAt, indexOf, isElement, isText, lengthOf, rootOf } from '../tree.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { constants } from '../../base/webidl.ts';
import {
  after,
  before,
  commonAncestor,
  comparePoints,
  isSamePoint,
  type Point,
  setLive,
} from './boundary.ts';
import { pointAfterTaking, takeContents, textBetween } from './contents.ts';

export function checkedPoint(node: Node, offset: number): Point {
  checkNode(node);
  if (node.$_kind.type === DOCTYPE) {
    throw new DOMException('A range cannot be inside a doctype.', 'InvalidNodeTypeError');
  }
  if (offset >>> 0 > lengthOf(node)) {
    throw new DOMException(`The offset ${offset} is past the node's end.`, 'IndexSizeError');
  }
  return { node, offset: offset >>> 0 };
}

function withParent(node: Node): Node {
  checkNode(node);
  if (!node.$_parent) throw new DOMException('The node has no parent.', 'InvalidNodeTypeError');
  return node;
}

export class AbstractRange {
  declare $_start: Point;
  declare $_end: Point;
  /** Whether a highlight has held it, so that a change to it needs a frame. */
  declare $_isPainted?: boolean;

  get startContainer(): Node {
    return this.$_start.node;
  }

  get startOffset(): number {
    return this.$_start.offset;
  }

  get endContainer(): Node {
    return this.$_end.node;
  }

  get endOffset(): number {
    return this.$_end.offset;
  }

  get collapsed(): boolean {
    return isSamePoint(this.$_start, this.$_end);
  }
}

function staticPoint(node: Node, offset: number): Point {
  if (offset === undefined) throw new TypeError('A static range needs both of its offsets.');
  if (node?.$_kind?.type === ATTRIBUTE)
    throw new DOMException('A static range cannot be inside an attribute.', 'InvalidNodeTypeError');
  checkedPoint(node, 0);
  return { node, offset: offset >>> 0 };
}

export class StaticRange extends AbstractRange {
  constructor(init: Pick<AbstractRange, `${'start' | 'end'}${'Container' | 'Offset'}`>) {
    super();
    this.$_start = staticPoint(init.startContainer, init.startOffset);
    this.$_end = staticPoint(init.endContainer, init.endOffset);
  }

  static $_between(start: Point, end: Point): StaticRange {
    const from = { startContainer: start.node, startOffset: start.offset };
    return new StaticRange({ ...from, endContainer: end.node, endOffset: end.offset });
  }
}

export class Range extends AbstractRange {
  /** Tells the selection, while this is its range, that script has moved it. */
  declare $_moved?: () => void;

  constructor() {
    super();
    this.$_start = this.$_end = { node: document, offset: 0 };
    setLive(this, true);
  }

  $_set(start: Point, end: Point): void {
    this.$_start = start;
    this.$_end = end;
    this.$_moved?.();
    if (this.$_isPainted) requestFrame();
  }

  $_hasSameRoot(node: Node): boolean {
    return rootOf(node) === rootOf(this.$_start.node);
  }

  get commonAncestorContainer(): Node {
    return commonAncestor(this.$_start.node, this.$_end.node);
  }

  setStart(node: Node, offset: number): void {
    const point = checkedPoint(node, offset);
    const fits = this.$_hasSameRoot(node) && comparePoints(point, this.$_end) <= 0;
    this.$_set(point, fits ? this.$_end : point);
  }

  setEnd(node: Node, offset: number): void {
    const point = checkedPoint(node, offset);
    const fits = this.$_hasSameRoot(node) && comparePoints(this.$_start, point) <= 0;
    this.$_set(fits ? this.$_start : point, point);
  }

  setStartBefore(node: Node): void {
    this.setStart(withParent(node).$_parent!, indexOf(node));
  }

  setStartAfter(node: Node): void {
    this.setStart(withParent(node).$_parent!, indexOf(node) + 1);
  }

  setEndBefore(node: Node): void {
    this.setEnd(withParent(node).$_parent!, indexOf(node));
  }

  setEndAfter(node: Node): void {
    this.setEnd(withParent(node).$_parent!, indexOf(node) + 1);
  }

  collapse(toStart = false): void {
    const point = toStart ? this.$_start : this.$_end;
    this.$_set(point, point);
  }

  selectNode(node: Node): void {
    this.$_set(before(withParent(node)), after(node));
  }

  selectNodeContents(node: Node): void {
    this.$_set(checkedPoint(node, 0), { node, offset: lengthOf(node) });
  }

  compareBoundaryPoints(how: number, other: Range): number {
    how &= 0xffff;
    if (how > 3) throw new DOMException('There is no such comparison.', 'NotSupportedError');
    checkSameTree(this, other.startContainer);
    const ours = how === 0 || how === 3 ? this.$_start : this.$_end;
    return comparePoints(ours, how < 2 ? other.$_start : other.$_end);
  }

  comparePoint(node: Node, offset: number): number {
    checkSameTree(this, node);
    const point = checkedPoint(node, offset);
    if (comparePoints(point, this.$_start) < 0) return -1;
    return comparePoints(point, this.$_end) > 0 ? 1 : 0;
  }

  isPointInRange(node: Node, offset: number): boolean {
    return this.$_hasSameRoot(node) && this.comparePoint(node, offset) === 0;
  }

  intersectsNode(node: Node): boolean {
    if (!this.$_hasSameRoot(node) || !node.$_parent) return this.$_hasSameRoot(node);
    const beginsInTime = comparePoints(before(node), this.$_end) < 0;
    return beginsInTime && comparePoints(after(node), this.$_start) > 0;
  }

  cloneContents(): DocumentFragment {
    return takeContents(this.$_start, this.$_end, 'clone');
  }

  extractContents(): DocumentFragment {
    return takeOut(this, 'extract');
  }

  deleteContents(): void {
    takeOut(this, 'delete');
  }

  insertNode(node: Node): void {
    const { node: container, offset } = this.$_start;
    const inText = isText(container);
    const parent = inText ? container.$_parent : container;
    if (!parent || container === node) {
      throw new DOMException('The node cannot be inserted here.', 'HierarchyRequestError');
    }
    checkInsertion(parent, node, inText ? container : childAt(container, offset));
    let next = inText ? (container as Text).splitText(offset) : childAt(container, offset);
    if (next === node) next = node.$_next;
    remove(node);
    const count = node.$_kind.type === FRAGMENT ? lengthOf(node) : 1;
    const end = { node: parent, offset: (next ? indexOf(next) : lengthOf(parent)) + count };
    insert(parent, node, next);
    if (this.collapsed) this.$_set(this.$_start, end);
  }

  surroundContents(parent: Node): void {
    const holder = ({ node }: Point) => (isText(node) ? node.$_parent : node);
    if (holder(this.$_start) !== holder(this.$_end)) {
      throw new DOMException('The range cuts through an element.', 'InvalidStateError');
    }
    if (!isElement(parent)) {
      throw new DOMException('Only an element can surround a range.', 'InvalidNodeTypeError');
    }
    const fragment = this.extractContents();
    replaceAll(parent, null);
    this.insertNode(parent);
    parent.appendChild(fragment);
    this.selectNode(parent);
  }

  cloneRange(): Range {
    const copy = new Range();
    copy.$_set(this.$_start, this.$_end);
    return copy;
  }

  /** Does nothing, as the standard asks. */
  detach(): void {}

  createContextualFragment(markup: string): DocumentFragment {
    const { node } = this.$_start;
    const context = isElement(node) ? node : node.$_parent;
    return parseFragment(
      `${markup}`,
      context?.$_kind.tag === 'html' ? null : context,
      node.$_document,
    );
  }

  override toString(): string {
    const parts = textBetween(this.$_start, this.$_end);
    return parts.map(([node, from, to]) => node.$_data!.slice(from, to)).join('');
  }
}

constants(Range, { START_TO_START: 0, START_TO_END: 1, END_TO_END: 2, END_TO_START: 3 });

function checkSameTree(range: Range, node: Node): void {
  checkNode(node);
  if (!range.$_hasSameRoot(node))
    throw new DOMException('They are in two trees.', 'WrongDocumentError');
}

function takeOut(range: Range, action: 'extract' | 'delete'): DocumentFragment {
  const point = pointAfterTaking(range.$_start, range.$_end);
  const fragment = takeContents(range.$_start, range.$_end, action);
  range.$_set(point, point);
  return fragment;
}
