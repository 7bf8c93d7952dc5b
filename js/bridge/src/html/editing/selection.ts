// `Selection`: script's view of what is selected.
import { document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { checkNode } from '../../dom/insertion-checks.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows, lengthOf, rootOf } from '../../dom/tree.ts';
import { selectedText } from './clipboard.ts';
import { focusSelectedHost, selectionOwner } from './active-editor.ts';
import { moveSelection, type Unit, type Way } from './caret-motion.ts';
import { after, before, comparePoints, type Point } from '../../dom/ranges/boundary.ts';
import { checkedPoint, Range, StaticRange } from '../../dom/ranges/range.ts';
import {
  adoptRange,
  anchorAndFocus,
  clearSelected,
  hasSelectedContent,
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

const isInPage = (node: Node) => node.$_document === document && node.isConnected;

function select(anchor: Point, focus: Point): void {
  if (!isInPage(anchor.node) || !isInPage(focus.node)) return;
  setSelected(anchor, focus);
  focusSelectedHost();
}

function existing() {
  const span = selectedSpan();
  if (!span) throw new DOMException('Nothing is selected.', 'InvalidStateError');
  return span;
}

export class Selection {
  get anchorNode(): Node | null {
    return anchorAndFocus()?.[0].node ?? null;
  }

  get anchorOffset(): number {
    return anchorAndFocus()?.[0].offset ?? 0;
  }

  get focusNode(): Node | null {
    return anchorAndFocus()?.[1].node ?? null;
  }

  get focusOffset(): number {
    return anchorAndFocus()?.[1].offset ?? 0;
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
    return !hasSelectedContent();
  }

  get rangeCount(): number {
    return selectedSpan() ? 1 : 0;
  }

  get type(): string {
    return !selectedSpan() ? 'None' : this.isCollapsed ? 'Caret' : 'Range';
  }

  get direction(): string {
    return this.isCollapsed ? 'none' : isBackward() ? 'backward' : 'forward';
  }

  getRangeAt(index: number): Range {
    const span = selectedSpan();
    if (!span || index >>> 0 !== 0) {
      throw new DOMException(`There is no range at ${index}.`, 'IndexSizeError');
    }
    if (span instanceof Range) return span;
    const range = new Range();
    range.$_set(span.$_start, span.$_end);
    adoptRange(range, false);
    return range;
  }

  addRange(range: Range): void {
    if (!(range instanceof Range)) throw new TypeError("The argument is not of type 'Range'.");
    if (selectedSpan() || !isInPage(range.startContainer)) return;
    adoptRange(range, true);
    focusSelectedHost();
  }

  removeRange(range: Range): void {
    if (!(range instanceof Range)) throw new TypeError("The argument is not of type 'Range'.");
    if (range !== selectedSpan()) throw new DOMException('It is not selected.', 'NotFoundError');
    clearSelected();
  }

  removeAllRanges(): void {
    clearSelected();
  }

  empty(): void {
    clearSelected();
  }

  collapse(node: Node | null, offset = 0): void {
    if (node === null) clearSelected();
    else this.setBaseAndExtent(node, offset, node, offset);
  }

  setPosition(node: Node | null, offset = 0): void {
    this.collapse(node, offset);
  }

  collapseToStart(): void {
    select(existing().$_start, existing().$_start);
  }

  collapseToEnd(): void {
    select(existing().$_end, existing().$_end);
  }

  extend(node: Node, offset = 0): void {
    checkNode(node);
    if (!isInPage(node)) return;
    existing();
    select(anchorAndFocus()![0], checkedPoint(node, offset));
  }

  setBaseAndExtent(anchor: Node, anchorOffset: number, focus: Node, focusOffset: number): void {
    if (arguments.length < 4) throw new TypeError('setBaseAndExtent takes four arguments.');
    select(checkedPoint(anchor, anchorOffset), checkedPoint(focus, focusOffset));
  }

  selectAllChildren(node: Node): void {
    select(checkedPoint(node, 0), { node, offset: node.$_first ? lengthOf(node) : 0 });
  }

  /** Does nothing for a word that it does not know, as in browsers. */
  modify(alter = '', direction = '', granularity = ''): void {
    const [how, way, unit] = [alter, direction, granularity].map((it) => `${it}`.toLowerCase());
    const owner =
      /^(move|extend)$/.test(how!) && WAYS.has(way!) && UNITS.has(unit!) && selectionOwner();
    if (owner) moveSelection(owner, UNITS.get(unit!)!, WAYS.get(way!)!, how === 'extend');
  }

  getComposedRanges(options?: { shadowRoots?: Iterable<Node> }): StaticRange[] {
    const [span, open] = [selectedSpan(), [...(options?.shadowRoots ?? [])]];
    const seen = (point: Point, beside: typeof before): Point => {
      const root = rootOf(point.node);
      const isHidden = root.$_host && !open.some((each) => containsAcrossShadows(root, each));
      return isHidden ? seen(beside(root.$_host!), beside) : point;
    };
    return span ? [StaticRange.$_between(seen(span.$_start, before), seen(span.$_end, after))] : [];
  }

  deleteFromDocument(): void {
    if (selectedSpan()) this.getRangeAt(0).deleteContents();
  }

  containsNode(node: Node, partly = false): boolean {
    if (!selectedSpan() || !this.getRangeAt(0).$_hasSameRoot(node)) return false;
    const { $_start: start, $_end: end } = existing();
    const [first, last] = [0, lengthOf(node)].map((offset) => ({ node, offset })) as [Point, Point];
    const [from, to] = partly ? [last, first] : [first, last];
    return comparePoints(start, from) <= 0 && comparePoints(end, to) >= 0;
  }

  toString(): string {
    return selectedText();
  }
}
