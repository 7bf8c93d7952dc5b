// Gives selected content an inline format, or takes one away.
//
// https://w3c.github.io/editing/docs/execCommand/#setting-the-selection's-value
import { hasAttribute } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import type { Node } from '../../../dom/node.ts';
import { after, before, commonAncestor, type Extent } from '../../../dom/ranges/boundary.ts';
import { childrenOf, contains, isElement, isText, lengthOf } from '../../../dom/tree.ts';
import { pinned } from '../content/changes.ts';
import { elementsUpTo, holds, isBlank, isBlock, isEmpty, isTag, roleOf } from '../content/nodes.ts';
import { type Content, gapAfter, gapAt, gapBefore, pointOf } from '../content/paragraph.ts';
import {
  create,
  inlineStyle,
  joinNeighbours,
  options,
  removeStyle,
  rename,
  siblingsFrom,
  split,
  unwrap,
  wrap,
} from '../content/structure.ts';
import { FONT_SIZES, type Format, FORMATS } from './formats.ts';

/** The elements that `removeFormat` takes away. */
const FORMATTING =
  /^(abbr|acronym|b|bd[io]|big|cite|code|dfn|em|font|i|ins|kbd|mark|nobr|q|s|samp|small|span|strike|strong|su[bp]|tt|u|var)$/;

/** The text nodes and atoms of which a range shows any part, and the breaks of its empty lines. */
export function leavesIn(content: Content, [start, end]: Extent): Node[] {
  const [from, to] = [content.locate(start), content.locate(end)];
  const leaves = new Set<Node>();
  for (const paragraph of content.paragraphsBetween(from, to)) {
    const first = paragraph.equals(from.paragraph) ? from.offset : 0;
    const last = paragraph.equals(to.paragraph) ? to.offset : Infinity;
    for (const { node, at, length } of paragraph.isAtom ? [] : paragraph.pieces) {
      if (Math.max(at, first) < Math.min(at + length, last)) leaves.add(node);
    }
    if (!paragraph.text && paragraph.hasBreak && last > 0) leaves.add(paragraph.end.next!);
  }
  return [...leaves];
}

export const valueAt = (content: Content, format: Format, leaf: Node) =>
  format.read(leaf.parentElement!, content.root);

/** Splits the text at a range's ends, so that its leaves are whole nodes. */
function wholeLeavesIn(content: Content, [start, end]: Extent): Node[] {
  const points = [pointOf(content.locate(start), true), pointOf(content.locate(end))].map(pinned);
  for (const point of points.toReversed()) {
    const gap = gapAt(point());
    split(gap, gap.parent);
  }
  return leavesIn(content, [points[0]!(), points[1]!()]);
}

function extentOf(leaves: Node[]): Extent {
  const [first, last] = [leaves[0]!, leaves.at(-1)!];
  return [
    isText(first) ? { node: first, offset: 0 } : before(first),
    isText(last) ? { node: last, offset: lengthOf(last) } : after(last),
  ];
}

const ownValue = (element: Element, { property }: Format) =>
  property && hasAttribute(element, 'style') ? inlineStyle(element).getPropertyValue(property) : '';

const isShared = (format: Format) => !!format.on && !format.off;

function hasOwnAttribute(element: Element, { attribute }: Format): boolean {
  const tag = attribute === 'href' ? 'a' : 'font';
  return !!attribute && element.$_kind.tag === tag && hasAttribute(element, attribute);
}

/** Whether an element's own tag, attribute or style gives a format. */
function declares(element: Element, format: Format): boolean {
  if (format === FORMATS.hilitecolor && isBlock(element)) return false;
  const value = ownValue(element, format);
  const isStyled = isShared(format) ? value.includes(format.on!) : value !== '';
  return (
    isStyled || hasOwnAttribute(element, format) || !!format.tags?.includes(element.$_kind.tag)
  );
}

function clear(element: Element, format: Format): void {
  const { property, attribute, tags, on } = format;
  const others = isShared(format) ? ownValue(element, format).replace(on!, '').trim() : '';
  if (others) inlineStyle(element).setProperty(property!, others);
  else if (property === 'text-decoration-line') removeStyle(element, 'text-decoration');
  if (property && !others) removeStyle(element, property);
  if (hasOwnAttribute(element, format)) element.removeAttribute(attribute!);
  const isOwnTag = tags?.includes(element.$_kind.tag);
  const isLink = attribute === 'href';
  if (isLink || (!element.hasAttributes() && (isOwnTag || isTag(element, /^(span|font)$/)))) {
    unwrap(element);
  } else if (isOwnTag) rename(element, 'span');
}

/** Whether an element has content on one side of a leaf in it. */
function reachesPast(element: Node, leaf: Node, forward: boolean): boolean {
  if (!contains(element, leaf)) return false;
  for (let node = leaf; node !== element; node = node.$_parent!) {
    const step = (from: Node) => (forward ? from.$_next : from.$_previous);
    for (let each = step(node); each; each = step(each)) if (!isEmpty(each)) return true;
  }
  return false;
}

const holdsBlocks = (node: Node): boolean => holds(node, (it) => isBlock(it) || holdsBlocks(it));

/** Splits the inline elements that pass a test at the ends of the selection. */
function splitEnds(content: Content, leaves: Node[], test: (element: Element) => boolean): void {
  for (const forward of [true, false]) {
    const leaf = leaves.at(forward ? -1 : 0)!;
    const outer = elementsUpTo(leaf.$_parent!, content.root).findLast(
      (each) => test(each) && !isBlock(each) && !holdsBlocks(each),
    );
    if (outer && reachesPast(outer, leaf, forward)) {
      split(forward ? gapAfter(leaf) : gapBefore(leaf), outer.$_parent!);
    }
  }
}

function elementsAround(content: Content, leaves: Node[]): Set<Element> {
  return new Set(leaves.flatMap((leaf) => elementsUpTo(leaf.$_parent!, content.root)));
}

/** Takes a format's markup from around leaves. What gives `wanted` to other text too may stay. */
function strip(content: Content, leaves: Node[], format: Format, wanted: string | null): void {
  const differs = (each: Element) => format.read(each, content.root) !== wanted;
  splitEnds(content, leaves, (each) => declares(each, format) && differs(each));
  const selected = new Set(leaves);
  for (const element of elementsAround(content, leaves)) {
    if (!declares(element, format)) continue;
    const isPartial =
      reachesPast(element, leaves[0]!, false) || reachesPast(element, leaves.at(-1)!, true);
    if (isPartial && !differs(element)) continue;
    // A block cannot be split, so the rest of its content gets the format anew.
    const whole: Extent = [
      { node: element, offset: 0 },
      { node: element, offset: lengthOf(element) },
    ];
    const value = format.read(element, content.root);
    const rest = (isPartial ? leavesIn(content, whole) : []).filter(
      (leaf) => !selected.has(leaf) && valueAt(content, format, leaf) === value,
    );
    clear(element, format);
    if (rest.length > 0) force(content, rest, format, value);
  }
}

function hexOf(color: string): string {
  const channels = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(color)?.slice(1);
  return channels
    ? `#${channels.map((each) => (+each).toString(16).padStart(2, '0')).join('')}`
    : '';
}

/** The tag of the element that gives a value, and how such an element is made to give it. */
function markupFor(format: Format, value: string): [tag: string, give?: (to: Element) => void] {
  const { property, attribute, tags, on } = format;
  const stated = attribute === 'color' ? hexOf(value) : value;
  if (!property) return ['a', (link) => link.setAttribute('href', value)];
  if (value === on && (!options.stylesWithCss || property === 'vertical-align')) return [tags![0]!];
  if (attribute && stated && !options.stylesWithCss) {
    return ['font', (font) => font.setAttribute(attribute, stated)];
  }
  const give = (span: Element) => {
    const own = isShared(format) ? ownValue(span, format).replace('none', '') : '';
    const name = property === 'text-decoration-line' ? 'text-decoration' : property;
    const css = attribute === 'size' ? FONT_SIZES[+value - 1] : value;
    inlineStyle(span).setProperty(name, `${own} ${css}`.trim());
  };
  return ['span', give];
}

/** The largest inline nodes that hold only these leaves, in runs of siblings. */
function runsOf(leaves: Node[], top: Node): Node[][] {
  const selected = new Set(leaves);
  const known = new Map<Node, boolean>();
  const isCovered = (node: Node): boolean => {
    if (selected.has(node) || roleOf(node) === 'break' || roleOf(node) === 'hidden') return true;
    if (roleOf(node) !== 'inline') return isText(node) && isBlank(node);
    if (!known.has(node)) known.set(node, childrenOf(node).every(isCovered));
    return known.get(node)!;
  };
  const runs: Node[][] = [];
  for (let node of leaves) {
    while (node.$_parent !== top && isCovered(node.$_parent!)) node = node.$_parent!;
    const [run, last] = [runs.at(-1), runs.at(-1)?.at(-1)];
    if (node === last) continue;
    const between = last?.$_parent === node.$_parent && siblingsFrom(last.$_next, node);
    if (between && between.every(isCovered)) run!.push(...between, node);
    else runs.push([node]);
  }
  return runs;
}

/** Wraps the leaves that lack a value in markup that gives it. */
function force(content: Content, leaves: Node[], format: Format, value: string): void {
  if (!value) return;
  const [tag, give] = markupFor(format, value);
  const lacks = (leaf: Node) => valueAt(content, format, leaf) !== value;
  const wrapRun = (run: Node[]) => {
    const parent = run[0]!.$_parent!;
    const fills = run[0] === parent.$_first && run.at(-1) === parent.$_last;
    const reused = [run.length === 1 && run[0], fills && parent !== content.root && parent].find(
      (each) => each && give && each.$_kind.tag === tag && roleOf(each) === 'inline',
    );
    const wrapper = reused ? (reused as Element) : wrap(run, create(tag));
    give?.(wrapper);
    joinNeighbours(wrapper);
  };
  const top = commonAncestor(leaves[0]!.$_parent!, leaves.at(-1)!);
  const wanting = new Set(leaves.filter(lacks));
  const wants = (node: Node): boolean => wanting.has(node) || holds(node, wants);
  runsOf(leaves, top)
    .filter((run) => run.some(wants))
    .forEach(wrapRun);
  // An element in between, such as `code`, may have a value of its own.
  for (const leaf of leaves.filter(lacks))
    if (isElement(leaf.$_parent) && leaf.$_parent.$_kind.tag !== tag) wrapRun([leaf]);
}

/** Returns the range that is to be selected afterwards. */
export function setFormat(content: Content, extent: Extent, format: Format, value: string): Extent {
  const has = (leaf: Node) => valueAt(content, format, leaf) === value;
  if (leavesIn(content, extent).every(has)) return extent;
  const leaves = wholeLeavesIn(content, extent);
  const rival = { sub: FORMATS.superscript, super: FORMATS.subscript }[
    format.on && value ? value : ''
  ];
  if (rival) strip(content, leaves, rival, '');
  strip(content, leaves, format, value);
  force(content, leaves, format, value);
  return extentOf(leaves);
}

export function removeFormat(content: Content, extent: Extent): Extent {
  const leaves = wholeLeavesIn(content, extent);
  if (leaves.length === 0) return extent;
  const isFormatting = (element: Element) => isTag(element, FORMATTING) && !holdsBlocks(element);
  splitEnds(content, leaves, isFormatting);
  for (const element of elementsAround(content, leaves)) if (isFormatting(element)) unwrap(element);
  for (const format of Object.values<Format>(FORMATS)) {
    if (format.property) strip(content, leaves, format, null);
  }
  return extentOf(leaves);
}

/** Takes away the whole of each link that the range touches. */
export function unlink(content: Content, extent: Extent): Extent {
  const [start, end] = extent.map((point) => pinned(pointOf(content.locate(point))));
  const leaves = leavesIn(content, extent);
  const around =
    leaves.length > 0
      ? elementsAround(content, leaves)
      : elementsUpTo(extent[0].node, content.root);
  for (const each of around) if (hasOwnAttribute(each, FORMATS.createlink)) unwrap(each);
  return [start!(), end!()];
}
