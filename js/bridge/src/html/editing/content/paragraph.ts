// Reads content one paragraph at a time, so that the cost of a key is not that of the document.
//
// A paragraph is the inline content between two forced breaks or edges of blocks. Its text has
// collapsed white space left out, and one character for each atom.
import type { Node } from '../../../dom/node.ts';
import { after, before, comparePoints, type Point } from '../../../dom/ranges/boundary.ts';
import { childAt, contains, isElement, isText, lengthOf, rootOf } from '../../../dom/tree.ts';
import { editingHostOf } from '../editable.ts';
import { elementsUpTo, isTag, keepsBreaks, keepsSpaces, roleOf } from './nodes.ts';

/** A place before the child `next`, or `offset` into it if it is text. No siblings are counted. */
export interface Gap {
  parent: Node;
  next: Node | null;
  offset?: number;
}

/** A stretch of a paragraph's text that lies in one text node, or is one atom. */
export interface Piece {
  node: Node;
  offset: number;
  at: number;
  length: number;
}

/** A place for the caret. */
export interface Place {
  paragraph: Paragraph;
  offset: number;
}

export const ATOM = '\ufffc';
/** Runs of white space, and runs of words that single spaces join. */
const RUNS = /[ \t\n\r\f]+|[^ \t\n\r\f]+(?: [^ \t\n\r\f]+)*/g;

export const gapBefore = (node: Node): Gap => ({ parent: node.$_parent!, next: node });
export const gapAfter = (node: Node): Gap => ({ parent: node.$_parent!, next: node.$_next });

export function gapAt({ node, offset }: Point): Gap {
  if (node.$_data === null) return { parent: node, next: childAt(node, offset) };
  return { ...gapBefore(node), offset: isText(node) ? Math.min(offset, node.$_data.length) : 0 };
}

export function pointIn({ parent, next, offset = 0 }: Gap): Point {
  if (!next) return { node: parent, offset: lengthOf(parent) };
  return isText(next) ? { node: next, offset } : before(next);
}

/** The content that a caret moves in: an editing host, a field's text or the page. */
export class Content {
  private readonly hasIslands: boolean;

  constructor(readonly root: Node) {
    this.hasIslands = !!editingHostOf(root);
  }

  /** All of the tree that a node of the page is in. */
  static around(node: Node): Content {
    const root = rootOf(node);
    return new Content(root === node.$_document ? node.$_document.documentElement! : root);
  }

  roleOf(node: Node) {
    return node === this.root ? 'block' : roleOf(node, this.hasIslands);
  }

  /** The start of the paragraph that a gap is in. */
  private rewind({ parent, next, offset }: Gap): Gap {
    const afterNewline = (text: Node, end: number) =>
      end > 0 && keepsBreaks(text) ? text.$_data!.lastIndexOf('\n', end - 1) + 1 : 0;
    const own = offset && afterNewline(next!, offset);
    if (own) return { parent, next, offset: own };
    if (this.roleOf(parent) === 'blockAtom') return { parent, next: null };
    for (;;) {
      const previous: Node | null = next ? next.$_previous : parent.$_last;
      const role = this.roleOf(previous ?? parent);
      if (role === 'break' || role.startsWith('block')) return { parent, next };
      const start = role === 'text' && afterNewline(previous!, previous!.$_data!.length);
      if (start) return { parent, next: previous, offset: start };
      if (!previous) [parent, next] = [parent.$_parent!, parent];
      else if (role === 'inline') [parent, next] = [previous, null];
      else next = previous;
    }
  }

  /** The paragraph around a gap, which may be one that makes no line. */
  paragraphAt(gap: Gap): Paragraph {
    return new Paragraph(this, this.rewind(gap));
  }

  /** The outermost node around another that a caret cannot enter. */
  closedAround(node: Node): Node | undefined {
    return elementsUpTo(node, this.root).findLast((each) => {
      return !/^(inline|block)$/.test(this.roleOf(each));
    });
  }

  /** The place where a point shows. */
  locate(point: Point): Place {
    if (!contains(this.root, point.node)) {
      return this.edge(comparePoints(point, { node: this.root, offset: 0 }) > 0);
    }
    const closed = this.closedAround(point.node);
    const gap = closed ? gapBefore(closed) : gapAt(point);
    const previous = gap.next ? gap.next.$_previous : gap.parent.$_last;
    const own = this.paragraphAt(gap);
    const isBlockAtom = (node?: Node | null) => !!node && this.roleOf(node) === 'blockAtom';
    const atom = isBlockAtom(closed) ? closed : !own.isLine && isBlockAtom(previous) && previous;
    const paragraph = atom ? new Paragraph(this, { parent: atom, next: null }) : own;
    if (paragraph.isLine || paragraph.isWholeBlock) {
      return { paragraph, offset: paragraph.offsetAt(point) };
    }
    const earlier = () => own.neighbour(false)?.edge(true);
    const later = () => own.neighbour(true)?.edge(false);
    return (own.closesBlock ? (earlier() ?? later()) : (later() ?? earlier())) ?? own.edge(false);
  }

  /** The first or the last place. */
  edge(isEnd: boolean): Place {
    const { root } = this;
    const outermost = this.paragraphAt({ parent: root, next: isEnd ? null : root.$_first });
    return (outermost.isLine ? outermost : (outermost.neighbour(!isEnd) ?? outermost)).edge(isEnd);
  }

  /** The paragraphs from one place's to another's. */
  paragraphsBetween(from: Place, to: Place): Paragraph[] {
    const found = [];
    for (let each: Paragraph | null = from.paragraph; each; each = each.neighbour(true)) {
      // The last may be an empty block that makes no line, and so is nobody's neighbour.
      if (each.equals(to.paragraph)) return [...found, each];
      if (!to.paragraph.isLine && comparePoints(each.pointAt(0), pointOf(to)) > 0) break;
      found.push(each);
    }
    return found;
  }
}

export const pointOf = ({ paragraph, offset }: Place, downstream = false) =>
  paragraph.pointAt(offset, downstream);

export class Paragraph {
  text = '';
  readonly pieces: Piece[] = [];
  /** Its text nodes in which white space collapses. */
  readonly collapsing = new Set<Node>();
  readonly block: Node;
  /** Where it ends, which is before its `br` or newline if it has one. */
  end: Gap;
  /** Where the next one starts. */
  following: Gap | null = null;
  hasBreak = false;
  closesBlock = false;
  /** A collapsible space, which counts only if more follows. */
  private space?: [Node, number];

  constructor(
    readonly content: Content,
    readonly start: Gap,
  ) {
    let block = start.parent;
    while (content.roleOf(block) === 'inline') block = block.$_parent!;
    this.block = block;
    this.end = start;
    if (!this.isAtom) this.read();
    else {
      this.add(block, 0, ATOM);
      this.following = gapAfter(block);
    }
  }

  private add(node: Node, offset: number, text: string): void {
    const { space } = this;
    this.space = undefined;
    if (space) this.add(...space, ' ');
    const last = this.pieces.at(-1);
    if (last?.node === node && last.offset + last.length === offset) last.length += text.length;
    else this.pieces.push({ node, offset, at: this.text.length, length: text.length });
    this.text += text;
  }

  private addText(node: Node, from: number, to: number): void {
    const data = node.$_data!.slice(from, to);
    if (!data) return;
    if (keepsSpaces(node)) return this.add(node, from, data);
    this.collapsing.add(node);
    for (const { 0: run, index } of data.matchAll(RUNS)) {
      if (!/^[ \t\n\r\f]/.test(run)) this.add(node, from + index, run);
      else if (this.text) this.space ??= [node, from + index];
    }
  }

  private read(): void {
    const { content } = this;
    let { parent, next, offset = 0 } = this.start;
    for (; ; offset = 0) {
      const role = content.roleOf(next ?? parent);
      this.end = { parent, next };
      if (!next && role === 'inline') {
        [parent, next] = [parent.$_parent!, parent.$_next];
      } else if (!next) {
        this.closesBlock = true;
        this.following = parent === content.root ? null : gapAfter(parent);
        return;
      } else if (role === 'inline') {
        [parent, next] = [next, next.$_first];
      } else if (role === 'break' || role.startsWith('block')) {
        this.hasBreak = role === 'break';
        const first = role === 'block' ? next.$_first : null;
        this.following = this.hasBreak ? gapAfter(next) : { parent: next, next: first };
        return;
      } else {
        const newline =
          role === 'text' && keepsBreaks(next) ? next.$_data!.indexOf('\n', offset) : -1;
        if (role === 'text') this.addText(next, offset, newline < 0 ? Infinity : newline);
        else if (role === 'atom') this.add(next, 0, ATOM);
        if (newline < 0) {
          next = next.$_next;
          continue;
        }
        this.hasBreak = true;
        this.end = { parent, next, offset: newline };
        this.following = { parent, next, offset: newline + 1 };
        return;
      }
    }
  }

  /** Whether it stands for a block that the caret cannot enter. */
  get isAtom(): boolean {
    return this.content.roleOf(this.block) === 'blockAtom';
  }

  /** Whether it makes a line. The white space between blocks makes none. */
  get isLine(): boolean {
    return this.text !== '' || this.hasBreak;
  }

  get opensBlock(): boolean {
    const { parent, next, offset } = this.start;
    return !offset && parent === this.block && next === parent.$_first;
  }

  /** Whether no other line of its block follows. */
  get isLastInBlock(): boolean {
    const next = this.hasBreak ? this.step(true)! : this;
    return next.closesBlock && (next === this || !next.isLine);
  }

  get isWholeBlock(): boolean {
    return this.opensBlock && this.isLastInBlock;
  }

  equals({ start }: Paragraph): boolean {
    const { parent, next, offset = 0 } = this.start;
    return parent === start.parent && next === start.next && offset === (start.offset ?? 0);
  }

  edge(isEnd: boolean): Place {
    return { paragraph: this, offset: isEnd ? this.text.length : 0 };
  }

  /** The paragraph on one side, whether or not it makes a line. */
  step(forward: boolean): Paragraph | null {
    const { content, following, start } = this;
    if (forward) return following && new Paragraph(content, following);
    const { parent, next, offset } = start;
    if (offset) return content.paragraphAt({ parent, next, offset: offset - 1 });
    const previous = this.isAtom ? null : next ? next.$_previous : parent.$_last;
    if (!previous) return parent === content.root ? null : content.paragraphAt(gapBefore(parent));
    const isBreak = content.roleOf(previous) === 'break';
    return content.paragraphAt(isBreak ? gapBefore(previous) : { parent: previous, next: null });
  }

  /** The nearest paragraph on one side that a caret can be in. */
  neighbour(forward: boolean): Paragraph | null {
    const isOpenBox = ({ block, isWholeBlock }: Paragraph) =>
      isWholeBlock && isElement(block) && (isTag(block, /^(td|th|li)$/) || block.clientHeight > 0);
    let each = this.step(forward);
    while (each && !each.isLine && !isOpenBox(each)) each = each.step(forward);
    return each;
  }

  /** The piece with the character at an offset. */
  pieceAt(offset: number): Piece | undefined {
    return offset < 0 ? undefined : this.pieces.find(({ at, length }) => offset < at + length);
  }

  /** Between two nodes, the point is in text if it can be, and else in the earlier one. */
  pointAt(offset: number, downstream = false): Point {
    const [earlier, later] = [this.pieceAt(offset - 1), this.pieceAt(offset)];
    const [wanted, other] = downstream ? [later, earlier] : [earlier, later];
    const piece = isText(wanted?.node) || !isText(other?.node) ? (wanted ?? other) : other;
    if (!piece) return pointIn(this.end);
    if (isText(piece.node)) return { node: piece.node, offset: piece.offset + offset - piece.at };
    return offset > piece.at ? after(piece.node) : before(piece.node);
  }

  offsetAt(point: Point): number {
    const { pieces } = this;
    // Finds the last piece that starts before the point.
    let [low, high] = [0, pieces.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (comparePoints(pieces[middle]!, point) < 0) low = middle + 1;
      else high = middle;
    }
    const piece = pieces[low - 1];
    if (!piece) return 0;
    const isInside = piece.node === point.node && isText(point.node);
    return piece.at + Math.min(isInside ? point.offset - piece.offset : Infinity, piece.length);
  }
}
