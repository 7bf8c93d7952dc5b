// The text of a subtree as it is shown, and the way between its offsets and the DOM's points.
import { computedValue } from '../../view/css/computed.ts';
import { attributeVersion } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { indexOf, isElement, isText } from '../../dom/tree.ts';
import { comparePoints, type Point } from '../../dom/ranges/boundary.ts';
import { editableMode } from './editable.ts';

/** A stretch of the text that lies in one node. An empty one marks the place of a line break. */
export interface Piece extends Point {
  at: number;
  length: number;
  block: Node;
}

interface TextStyle {
  /** The value of `white-space-collapse`. */
  spaces: string;
  transform: string;
  isShown: boolean;
}

/** `editing` has one character for each step of the caret; `copying` skips unselectable text. */
type Purpose = 'reading' | 'copying' | 'editing';

/** Runs of white space, and runs of words that single spaces join. */
const COLLAPSING_RUNS = /[ \t\n\r\f]+|[^ \t\n\r\f]+(?: [^ \t\n\r\f]+)*/g;
const LINE_RUNS = /\n|[ \t]+|[^ \t\n]+(?: [^ \t\n]+)*/g;
const OPAQUE = /^(img|input|textarea|select|canvas|video|audio|iframe|svg|progress|meter)$/;

export function isBlock(element: Element): boolean {
  return !/^(inline|contents|ruby|none)/.test(computedValue(element, 'display'));
}

export function blockAround(node: Node): Node {
  let block = isElement(node) ? node : node.parentElement;
  while (block?.parentElement && !isBlock(block)) block = block.parentElement;
  return block ?? node;
}

function transformed(text: string, transform: string): string {
  if (transform === 'uppercase') return text.toUpperCase();
  if (transform === 'lowercase') return text.toLowerCase();
  return transform === 'capitalize' ? text.replace(/(?<!\S)\S/g, (c) => c.toUpperCase()) : text;
}

let remembered = { version: -1, styles: new WeakMap<Element, Record<string, string>>() };

/** Editing reads its content several times for each key, so it keeps styles until an attribute changes. */
function rememberedValue(element: Element, name: string): string {
  if (remembered.version !== attributeVersion)
    remembered = { version: attributeVersion, styles: new WeakMap() };
  let values = remembered.styles.get(element);
  if (!values) remembered.styles.set(element, (values = {}));
  return (values[name] ??= computedValue(element, name));
}

export class RenderedText {
  text = '';
  readonly pieces: Piece[] = [];
  private readonly blocks = new Set<Node>();
  private block: Node;
  /** What goes into the text if more follows: a collapsed space, or the ends of lines. */
  private space: Point | null = null;
  private lineEnds = 0;
  private isAtLineStart = true;

  constructor(
    readonly root: Element,
    private readonly purpose: Purpose,
  ) {
    this.blocks.add((this.block = root));
    this.addChildren(root);
  }

  private styleOf(element: Element, name: string): string {
    return (this.purpose === 'editing' ? rememberedValue : computedValue)(element, name);
  }

  private add(point: Point, text: string): void {
    if (this.pieces.length > 0) this.text += '\n'.repeat(this.lineEnds);
    this.lineEnds = 0;
    const space = this.space;
    this.space = null;
    if (space) this.add(space, ' ');
    const [last, at, { node, offset }] = [this.pieces.at(-1), this.text.length, point];
    const continues = last?.node === node && last.offset + last.length === offset;
    if (continues && last.at + last.length === at) last.length += text.length;
    else this.pieces.push({ node, offset, at, length: text.length, block: this.block });
    this.text += text;
    this.isAtLineStart = false;
  }

  private endLine(count: number): void {
    this.space = null;
    this.lineEnds = Math.max(this.lineEnds, count);
    this.isAtLineStart = true;
  }

  /** To the caret, a break at the end of a block starts no new line. */
  private addBreak(point: Point): void {
    this.space = null;
    this.add(point, this.purpose === 'editing' ? '' : '\n');
    this.endLine(this.purpose === 'editing' ? 1 : 0);
  }

  private addText(node: Node, { spaces, transform }: TextStyle): void {
    const collapses = spaces === 'collapse' || spaces === 'preserve-breaks';
    const runs = spaces === 'collapse' ? COLLAPSING_RUNS : LINE_RUNS;
    for (const { 0: run, index: offset } of node.$_data!.matchAll(runs)) {
      const point = { node, offset };
      if (run === '\n' && spaces !== 'collapse') this.addBreak(point);
      else if (!collapses || !/^[ \t\n\r\f]/.test(run))
        this.add(point, transformed(run, transform));
      else if (!this.isAtLineStart) this.space ??= point;
    }
  }

  private textStyleOf(element: Element): TextStyle {
    const isSkipped = this.purpose === 'copying' && this.styleOf(element, 'user-select') === 'none';
    return {
      spaces: this.styleOf(element, 'white-space-collapse'),
      transform: this.purpose === 'editing' ? 'none' : this.styleOf(element, 'text-transform'),
      isShown: !isSkipped && this.styleOf(element, 'visibility') === 'visible',
    };
  }

  private addChildren(parent: Element): void {
    let textStyle: TextStyle | undefined;
    const isFolded = parent.$_kind.tag === 'details' && !parent.hasAttribute('open');
    for (let child = parent.$_first; child; child = child.$_next) {
      if (isFolded && child.$_kind.tag !== 'summary') continue;
      if (isElement(child)) this.addElement(child);
      else if (isText(child) && (textStyle ??= this.textStyleOf(parent)).isShown)
        this.addText(child, textStyle);
    }
  }

  private addElement(element: Element): void {
    const display = this.styleOf(element, 'display');
    if (display === 'none') return;
    const isEditing = this.purpose === 'editing';
    const here = () => ({ node: element.$_parent!, offset: indexOf(element) });
    if (element.$_kind.tag === 'br') return this.addBreak(here());
    const isCell = display === 'table-cell' && !isEditing;
    const ownsLines = !isCell && !/^(inline|contents|ruby)/.test(display);
    const ends = element.$_kind.tag === 'p' && !isEditing ? 2 : 1;
    const outer = this.block;
    if (ownsLines) this.endLine(this.purpose === 'copying' ? 1 : ends);
    if (OPAQUE.test(element.localName) || (isEditing && editableMode(element) === 'false')) {
      this.add(here(), isEditing ? '\ufffc' : '');
    } else {
      if (ownsLines) this.blocks.add((this.block = element));
      this.addChildren(element);
      this.block = outer;
    }
    if (ownsLines) this.endLine(ends);
    if (!isCell) return;
    this.space = null;
    if (element.nextElementSibling)
      this.add({ node: element.$_parent!, offset: here().offset }, '\t');
    this.isAtLineStart = true;
  }

  /** The piece that holds an offset. Between two, the earlier one. */
  pieceAt(offset: number): Piece | undefined {
    return this.pieces.find(({ at, length }) => offset <= at + length) ?? this.pieces.at(-1);
  }

  pointAt(offset: number): Point {
    const piece = this.pieceAt(offset);
    if (!piece) return { node: this.root, offset: 0 };
    const within = Math.min(Math.max(offset - piece.at, 0), piece.length);
    return { node: piece.node, offset: piece.offset + within };
  }

  offsetAt(point: Point): number {
    const { node, offset } = point;
    const holder = this.pieces.find(
      (each) => each.node === node && offset >= each.offset && offset <= each.offset + each.length,
    );
    if (holder) return holder.at + offset - holder.offset;
    const index = this.pieces.findLastIndex((each) => comparePoints(each, point) < 0);
    const [previous, next] = [this.pieces[index], this.pieces[index + 1]];
    let block: Node | null = node;
    while (block && !this.blocks.has(block)) block = block.$_parent;
    const endsLine = previous?.block === block && (previous.length > 0 || next?.block !== block);
    return endsLine ? previous.at + previous.length : (next?.at ?? this.text.length);
  }
}
