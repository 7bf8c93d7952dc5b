// The text of a subtree as it is shown, for `innerText` and for copying.
//
// https://html.spec.whatwg.org/#rendered-text-collection-steps
import { computedValue } from '../../view/css/computed.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { commonAncestor, type Extent, type Point } from '../../dom/ranges/boundary.ts';
import { childAt, isElement, isText } from '../../dom/tree.ts';
import { elementOf } from './content/nodes.ts';
import { Content, pointOf } from './content/paragraph.ts';

interface TextStyle {
  /** The value of `white-space-collapse`. */
  spaces: string;
  transform: string;
  isShown: boolean;
}

/** Runs of white space, and runs of words that single spaces join. */
const COLLAPSING_RUNS = /[ \t\n\r\f]+|[^ \t\n\r\f]+(?: [^ \t\n\r\f]+)*/g;
const LINE_RUNS = /\n|[ \t]+|[^ \t\n]+(?: [^ \t\n]+)*/g;
const OPAQUE = /^(img|input|textarea|select|canvas|video|audio|iframe|svg|progress|meter)$/;

function transformed(text: string, transform: string): string {
  if (transform === 'uppercase') return text.toUpperCase();
  if (transform === 'lowercase') return text.toLowerCase();
  return transform === 'capitalize' ? text.replace(/(?<!\S)\S/g, (c) => c.toUpperCase()) : text;
}

/** For each node that a point is in, the child that holds the point or follows it. */
function pathTo({ node, offset }: Point): Map<Node, Node | null> {
  const path = new Map([[node, childAt(node, offset)]]);
  for (let each = node; each.$_parent; each = each.$_parent) path.set(each.$_parent, each);
  return path;
}

class RenderedText {
  text = '';
  private hasBegun = false;
  /** What goes into the text if more follows: a collapsed space, or the ends of lines. */
  private hasSpace = false;
  private lineEnds = 0;
  private isAtLineStart = true;
  private readonly paths?: Map<Node, Node | null>[];

  /** With `extent` it reads only that, as it is copied. */
  constructor(
    root: Node,
    private readonly extent?: Extent,
    [startsInLine, endsInLine] = [false, false],
  ) {
    this.paths = extent?.map(pathTo);
    this.isAtLineStart = !startsInLine;
    this.hasBegun = startsInLine;
    this.addChildren(root);
    if (extent && (endsInLine || this.lineEnds > 0)) this.add('');
  }

  private add(text: string): void {
    if (this.hasBegun) this.text += '\n'.repeat(this.lineEnds);
    this.text += this.hasSpace ? ` ${text}` : text;
    [this.hasBegun, this.hasSpace, this.lineEnds, this.isAtLineStart] = [true, false, 0, false];
  }

  private endLine(count: number): void {
    this.hasSpace = false;
    this.lineEnds = Math.max(this.lineEnds, count);
    this.isAtLineStart = true;
  }

  private addSeparator(character: string): void {
    this.hasSpace = false;
    this.add(character);
    this.isAtLineStart = true;
  }

  private addText(node: Node, { spaces, transform }: TextStyle): void {
    const collapses = spaces === 'collapse' || spaces === 'preserve-breaks';
    const [from, to] = (this.extent ?? []).map((it) => (it.node === node ? it.offset : undefined));
    const runs = spaces === 'collapse' ? COLLAPSING_RUNS : LINE_RUNS;
    for (const [run] of node.$_data!.slice(from, to).matchAll(runs)) {
      if (run === '\n' && spaces !== 'collapse') this.addSeparator('\n');
      else if (!collapses || !/^[ \t\n\r\f]/.test(run)) this.add(transformed(run, transform));
      else if (!this.isAtLineStart) this.hasSpace = true;
    }
  }

  private textStyleOf(element: Element): TextStyle {
    const isSkipped = this.extent && computedValue(element, 'user-select') === 'none';
    return {
      spaces: computedValue(element, 'white-space-collapse'),
      transform: computedValue(element, 'text-transform'),
      isShown: !isSkipped && computedValue(element, 'visibility') === 'visible',
    };
  }

  private addChildren(parent: Node): void {
    let textStyle: TextStyle | undefined;
    const isFolded = parent.$_kind.tag === 'details' && !elementOf(parent).hasAttribute('open');
    const [starts, ends] = this.paths ?? [];
    const last = ends?.get(parent);
    const stop = this.extent?.[1].node === parent ? last : last?.$_next;
    let child = starts?.has(parent) ? starts.get(parent) : parent.$_first;
    for (; child && child !== stop; child = child.$_next) {
      if (isFolded && child.$_kind.tag !== 'summary') continue;
      if (isElement(child)) this.addElement(child);
      else if (isText(child) && (textStyle ??= this.textStyleOf(elementOf(parent))).isShown)
        this.addText(child, textStyle);
    }
  }

  private addElement(element: Element): void {
    const display = computedValue(element, 'display');
    if (display === 'none') return;
    if (element.$_kind.tag === 'br') return this.addSeparator('\n');
    const [holdsStart, holdsEnd] = this.paths?.map((path) => path.has(element)) ?? [];
    const isCell = display === 'table-cell';
    const ownsLines = !isCell && !/^(inline|contents|ruby)/.test(display);
    const ends = element.$_kind.tag === 'p' ? 2 : 1;
    if (ownsLines && !holdsStart) this.endLine(this.extent ? 1 : ends);
    if (OPAQUE.test(element.localName)) this.add('');
    else if (!ownsLines || computedValue(element, 'content-visibility') !== 'hidden')
      this.addChildren(element);
    if (holdsEnd) return;
    if (ownsLines) this.endLine(ends);
    if (isCell && element.nextElementSibling) this.addSeparator('\t');
    if (isCell) this.endLine(0);
  }
}

export const renderedText = (element: Element) => new RenderedText(element).text;

/** The text of a range as it is copied, which leaves out what cannot be selected. */
export function copiedText(start: Point, end: Point): string {
  const content = Content.around(start.node);
  const [from, to] = [content.locate(start), content.locate(end)];
  // A range may reach past its last line, or lie in a node that the caret cannot enter.
  const isClosed = [start, end].some(({ node }) => content.closedAround(node));
  const extent: Extent = isClosed ? [start, end] : [pointOf(from), pointOf(to)];
  if (!isClosed && from.paragraph.equals(to.paragraph) && from.offset >= to.offset) return '';
  const common = commonAncestor(extent[0].node, extent[1].node);
  const root = isText(common) ? common.$_parent! : common;
  if (!isElement(root) && !root.$_host) return '';
  return new RenderedText(root, extent, [from.offset > 0, to.offset < to.paragraph.text.length])
    .text;
}
