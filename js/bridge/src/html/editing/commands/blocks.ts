// The commands that format whole lines: their element, their alignment and their indent.
//
// https://w3c.github.io/editing/docs/execCommand/#block-formatting-commands
import type { Element } from '../../../dom/element.ts';
import { insert } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { childrenOf, isElement } from '../../../dom/tree.ts';
import { closest, elementOf, elementsUpTo, isBlock, siblingOf, styleOf } from '../content/nodes.ts';
import type { Content, Paragraph } from '../content/paragraph.ts';
import {
  create,
  inlineStyle,
  isolate,
  joinNeighbours,
  rename,
  twinOf,
  unwrapBlock,
  wrapInBlock,
} from '../content/structure.ts';
import { blockFor, forEachLine, unitOf } from './lines.ts';
import { indentItem, itemAround, outdentItem } from './lists.ts';

/** What `formatBlock` makes, and replaces. */
export const FORMAT_BLOCK =
  /^(address|article|aside|blockquote|d[dlt]|div|footer|h[1-6]|header|hgroup|main|nav|p|pre|section)$/;
/** Chromium's, which editors recognize as an indent and not a quotation. */
const INDENT_STYLE = 'margin: 0 0 0 40px; border: none; padding: 0px;';

export function blockFormatOf({ block, content }: Paragraph): string {
  return closest(block, FORMAT_BLOCK, content.root)?.$_kind.tag ?? '';
}

export function formatBlock(content: Content, lines: Paragraph[], tag: string): void {
  let later: Element | undefined;
  forEachLine(content, lines, (line) => {
    if (line.isAtom) return;
    let block = blockFor(line, tag, FORMAT_BLOCK);
    const list = block.$_parent!;
    if (list.$_kind.tag === 'dl' && list !== content.root && !/^d[dt]$/.test(tag)) {
      unwrapBlock(isolate([block], list));
    }
    const isNew = block.$_kind.tag !== tag || !line.isWholeBlock;
    block = rename(block, tag);
    if (!isNew || !later || siblingOf(block, true) !== later)
      return void (later = isNew ? block : undefined);
    // Lines that are formatted together become one block.
    const first = later.$_first;
    const nodes = childrenOf(block);
    for (const node of line.text ? [...nodes, create('br')] : nodes) insert(later, node, first);
    block.remove();
  });
}

export function alignmentOf({ block }: Paragraph): string {
  const element = elementOf(block);
  const align = styleOf(element, 'text-align').replace('-webkit-', '');
  if (align !== 'start' && align !== 'end') return align;
  return (align === 'start') === (styleOf(element, 'direction') === 'rtl') ? 'right' : 'left';
}

export function justify(content: Content, lines: Paragraph[], alignment: string): void {
  forEachLine(content, lines, (line) => {
    if (alignmentOf(line) === alignment) return;
    const isOwn = line.isWholeBlock && line.block !== content.root;
    const block = isOwn ? (line.block as Element) : blockFor(line, 'div');
    block.removeAttribute('align');
    inlineStyle(block).setProperty('text-align', alignment);
  });
}

/** Visits each item once, and none that moves along with an item around it. */
function shiftLines(
  content: Content,
  lines: Paragraph[],
  shiftItem: (item: Element) => void,
  shiftLine: (line: Paragraph) => void,
): void {
  const items = lines.map(itemAround);
  const all = new Set<Node | undefined>(items);
  const isCarried = (item: Element) =>
    elementsUpTo(item.$_parent!, content.root).some((each) => all.has(each));
  const waiting = new Set(items.filter((item) => item && !isCarried(item)));
  forEachLine(content, lines, (line) => {
    const item = items.pop();
    if (!item) shiftLine(line);
    else if (waiting.delete(item)) shiftItem(item);
  });
}

export function indent(content: Content, lines: Paragraph[]): void {
  shiftLines(content, lines, indentItem, (line) => {
    const quote = create('blockquote');
    const isRtl = styleOf(elementOf(line.block), 'direction') === 'rtl';
    quote.setAttribute(
      'style',
      isRtl ? INDENT_STYLE.replace('0 0 0 40px', '0 40px 0 0') : INDENT_STYLE,
    );
    wrapInBlock(content, unitOf(line), quote);
    // Each part of the merged indent keeps its own lines.
    const isIndent = (other: Element) => twinOf(other).isEqualNode(twinOf(quote));
    for (const other of [siblingOf(quote, false), siblingOf(quote, true)]) {
      if (!isElement(other) || !isIndent(other)) continue;
      const [earlier, later] = other === siblingOf(quote, true) ? [quote, other] : [other, quote];
      const last = content.paragraphAt({ parent: earlier, next: null });
      if (last.isLine && !isBlock(later.$_first)) earlier.append(create('br'));
    }
    joinNeighbours(quote, isIndent);
  });
}

export function outdent(content: Content, lines: Paragraph[]): void {
  const outdentLine = (line: Paragraph) => {
    const quote = closest(line.block, /^blockquote$/, content.root);
    if (quote) unwrapBlock(isolate(unitOf(line), quote));
  };
  shiftLines(content, lines, (item) => outdentItem(content, item), outdentLine);
}
