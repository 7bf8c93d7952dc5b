// `Selection`: script's view of what is selected.
import { illegalConstructor } from '../../base/webidl.ts';
import { type Document, document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { checkNode } from '../../dom/insertion-checks.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows, lengthOf, retarget, rootOf } from '../../dom/tree.ts';
import { selectedText } from './clipboard.ts';
import { focusSelectedHost, selectionOwner } from './active-editor.ts';
import { moveSelection, type Unit, type Way } from './caret-motion.ts';
import {
  after,
  before,
  comparePoints,
  isSamePoint,
  type Point,
  type Span,
} from '../../dom/ranges/boundary.ts';
import { checkedPoint, Range, StaticRange } from '../../dom/ranges/range.ts';
import {
  adoptRange,
  clearSelected,
  isBackward,
  selectedSpan,
  setSelected,
} from './selection-state.ts';

const WAYS = new Map<string, Way>([
  ['forward', 'on'],
  ['backward', 'back'],
  ['left', 'left'],
  ['right', 'right'],
]);
const UNITS = new Map<string, Unit>([
  ['character', 'grapheme'],
  ['word', 'word'],
  ['sentence', 'sentence'],
  ['line', 'line'],
  ['paragraph', 'paragraph'],
  ['sentenceboundary', 'sentenceEdge'],
  ['lineboundary', 'lineEdge'],
  ['paragraphboundary', 'paragraphEdge'],
  ['documentboundary', 'all'],
]);

/** Where the selection of one document is kept. */
export interface SelectionState {
  readonly owner: Document;
  span(): Span | null;
  isBackward(): boolean;
  select(anchor: Point, focus: Point): void;
  /** Makes a range the selection itself. `isNew` is false when it only stands for the same span. */
  adopt(range: Range, isNew: boolean): void;
  clear(): void;
  text(): string;
  move(unit: Unit, way: Way, extend: boolean): void;
}

export const pageSelection: SelectionState = {
  owner: document,
  span: selectedSpan,
  isBackward,
  select(anchor, focus) {
    setSelected(anchor, focus);
    focusSelectedHost();
  },
  adopt(range, isNew) {
    adoptRange(range, isNew);
    if (isNew) focusSelectedHost();
  },
  clear: clearSelected,
  text: selectedText,
  move(unit, way, extend) {
    const owner = selectionOwner();
    if (owner) moveSelection(owner, unit, way, extend);
  },
};

/** Of two points in different trees, the one that comes later when shadow trees are counted in. */
function laterOf(a: Point, b: Point): Point {
  const beside = (point: Point, other: Point) => {
    const host = retarget(point.node, other.node);
    return host === point.node ? point : { node: host, offset: 0 };
  };
  const order = comparePoints(beside(a, b), beside(b, a));
  return order > 0 || (order === 0 && beside(a, b) !== a) ? a : b;
}

export class Selection {
  readonly #state: SelectionState;

  constructor(state: SelectionState) {
    this.#state = state ?? illegalConstructor();
  }

  get anchorNode(): Node | null {
    return this.#ends()?.[0].node ?? null;
  }

  get anchorOffset(): number {
    return this.#ends()?.[0].offset ?? 0;
  }

  get focusNode(): Node | null {
    return this.#ends()?.[1].node ?? null;
  }

  get focusOffset(): number {
    return this.#ends()?.[1].offset ?? 0;
  }

  get baseNode(): Node | null {
    return this.anchorNode;
  }

  get baseOffset(): number {
    return this.anchorOffset;
  }

  get extentNode(): Node | null {
    return this.focusNode;
  }

  get extentOffset(): number {
    return this.focusOffset;
  }

  get isCollapsed(): boolean {
    const span = this.#state.span();
    return !span || isSamePoint(span.$_start, span.$_end);
  }

  get rangeCount(): number {
    return this.#state.span() ? 1 : 0;
  }

  get type(): string {
    return !this.#state.span() ? 'None' : this.isCollapsed ? 'Caret' : 'Range';
  }

  get direction(): string {
    return this.isCollapsed ? 'none' : this.#state.isBackward() ? 'backward' : 'forward';
  }

  getRangeAt(index: number): Range {
    const span = this.#state.span();
    if (!span || index >>> 0 !== 0) {
      throw new DOMException(`There is no range at ${index}.`, 'IndexSizeError');
    }
    if (span instanceof Range) return span;
    const range = new Range();
    range.$_set(span.$_start, span.$_end);
    this.#state.adopt(range, false);
    return range;
  }

  addRange(range: Range): void {
    if (!(range instanceof Range)) throw new TypeError("The argument is not of type 'Range'.");
    if (this.#state.span() || !this.#holds(range.startContainer)) return;
    this.#state.adopt(range, true);
  }

  removeRange(range: Range): void {
    if (!(range instanceof Range)) throw new TypeError("The argument is not of type 'Range'.");
    if (range !== this.#state.span())
      throw new DOMException('It is not selected.', 'NotFoundError');
    this.#state.clear();
  }

  removeAllRanges(): void {
    this.#state.clear();
  }

  empty(): void {
    this.#state.clear();
  }

  collapse(node: Node | null, offset = 0): void {
    if (node === null) this.#state.clear();
    else this.setBaseAndExtent(node, offset, node, offset);
  }

  setPosition(node: Node | null, offset = 0): void {
    this.collapse(node, offset);
  }

  collapseToStart(): void {
    this.#select(this.#existing().$_start, this.#existing().$_start);
  }

  collapseToEnd(): void {
    this.#select(this.#existing().$_end, this.#existing().$_end);
  }

  extend(node: Node, offset = 0): void {
    checkNode(node);
    if (!this.#holds(node)) return;
    this.#existing();
    this.#select(this.#ends()![0], checkedPoint(node, offset));
  }

  setBaseAndExtent(anchor: Node, anchorOffset: number, focus: Node, focusOffset: number): void {
    if (arguments.length < 4) throw new TypeError('setBaseAndExtent takes four arguments.');
    const [from, to] = [checkedPoint(anchor, anchorOffset), checkedPoint(focus, focusOffset)];
    if (!this.#holds(anchor) || !this.#holds(focus)) return;
    // A range cannot span two trees, so it collapses to its end.
    if (rootOf(anchor) === rootOf(focus)) this.#select(from, to);
    else this.#select(laterOf(from, to), laterOf(from, to));
  }

  selectAllChildren(node: Node): void {
    this.#select(checkedPoint(node, 0), { node, offset: node.$_first ? lengthOf(node) : 0 });
  }

  /** Does nothing for a word that it does not know, as in browsers. */
  modify(alter = '', direction = '', granularity = ''): void {
    const [how, way, unit] = [alter, direction, granularity].map((it) => `${it}`.toLowerCase());
    if (/^(move|extend)$/.test(how!) && WAYS.has(way!) && UNITS.has(unit!))
      this.#state.move(UNITS.get(unit!)!, WAYS.get(way!)!, how === 'extend');
  }

  getComposedRanges(options?: { shadowRoots?: Iterable<Node> }): StaticRange[] {
    const [span, open] = [this.#state.span(), [...(options?.shadowRoots ?? [])]];
    const seen = (point: Point, beside: typeof before): Point => {
      const root = rootOf(point.node);
      const isHidden = root.$_host && !open.some((each) => containsAcrossShadows(root, each));
      return isHidden ? seen(beside(root.$_host!), beside) : point;
    };
    return span ? [StaticRange.$_between(seen(span.$_start, before), seen(span.$_end, after))] : [];
  }

  deleteFromDocument(): void {
    if (this.#state.span()) this.getRangeAt(0).deleteContents();
  }

  containsNode(node: Node, partly = false): boolean {
    if (!this.#state.span() || !this.getRangeAt(0).$_hasSameRoot(node)) return false;
    const { $_start: start, $_end: end } = this.#existing();
    const [first, last] = [0, lengthOf(node)].map((offset) => ({ node, offset })) as [Point, Point];
    const [from, to] = partly ? [last, first] : [first, last];
    return comparePoints(start, from) <= 0 && comparePoints(end, to) >= 0;
  }

  toString(): string {
    return this.#state.text();
  }

  #holds(node: Node): boolean {
    return node.$_document === this.#state.owner && node.isConnected;
  }

  #select(anchor: Point, focus: Point): void {
    if (this.#holds(anchor.node) && this.#holds(focus.node)) this.#state.select(anchor, focus);
  }

  /** The anchor and the focus. */
  #ends(): [Point, Point] | null {
    const span = this.#state.span();
    if (!span) return null;
    return this.#state.isBackward() ? [span.$_end, span.$_start] : [span.$_start, span.$_end];
  }

  #existing(): Span {
    const span = this.#state.span();
    if (!span) throw new DOMException('Nothing is selected.', 'InvalidStateError');
    return span;
  }
}
