// The changes to the DOM that typing in editable content makes.
import { computedValue } from '../../view/css/computed.ts';
import type { Text } from '../../dom/character-data.ts';
import type { Element } from '../../dom/element.ts';
import { insert, remove } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import {
  childAt,
  contains,
  descendantText,
  findFirst,
  isElement,
  isText,
  lengthOf,
} from '../../dom/tree.ts';
import { after, before, childHolding, type Point } from '../../dom/ranges/boundary.ts';
import { takeContents } from '../../dom/ranges/contents.ts';
import { isBlock, RenderedText } from './rendered-text.ts';

const NBSP = '\u00a0';

const read = (host: Element) => new RenderedText(host, 'editing');
const newBreak = (near: Node) => near.$_document.createElement('br');

function keepsSpaces(node: Node): boolean {
  const element = isElement(node) ? node : node.parentElement!;
  return /^(preserve|break-spaces)$/.test(computedValue(element, 'white-space-collapse'));
}

function isBlank(node: Node): boolean {
  const isThing = (each: Node) => /^(br|img|input|svg|hr)$/.test(each.$_kind.localName);
  return !node.$_data && !descendantText(node) && !isThing(node) && !findFirst(node, isThing);
}

/** Removes a node that holds nothing, and the ancestors that this empties, up to `keep`. */
function prune(node: Node | null, keep: Node): void {
  while (node?.$_parent && !contains(node, keep) && isBlank(node)) {
    const parent: Node = node.$_parent;
    remove(node);
    node = parent;
  }
}

/** Rewrites the run of spaces at a point so that none of them collapses. */
function balanceSpaces({ node, offset }: Point, isLineEnd = false): void {
  if (!isText(node) || !node.$_parent || keepsSpaces(node)) return;
  const data = node.$_data!;
  const isSpace = (at: number) => data[at] === ' ' || data[at] === NBSP;
  let [from, to] = [offset, offset];
  while (isSpace(from - 1)) from--;
  while (isSpace(to)) to++;
  const next = node.$_next;
  const isLast =
    to === data.length && (isLineEnd || !next || !(next.$_data ?? descendantText(next)).trim());
  const run = Array.from({ length: to - from }, (_, index) => {
    const isAtEdge = from + index === 0 || (isLast && from + index === to - 1);
    return isAtEdge || (index % 2 === 0 && to - from > 1) ? NBSP : ' ';
  }).join('');
  if (run !== data.slice(from, to)) (node as Text).replaceData(from, run.length, run);
}

/** The child that follows a point, for which a text node may be split. */
function splitAt({ node, offset }: Point): [parent: Node, next: Node | null] {
  if (!isText(node)) return [node, childAt(node, offset)];
  const isInside = offset > 0 && offset < node.$_data!.length;
  if (isInside) balanceSpaces({ node: (node as Text).splitText(offset), offset: 0 });
  if (isInside) balanceSpaces({ node, offset }, true);
  return [node.$_parent!, offset === 0 ? node : node.$_next];
}

/** Moves the line that starts at `from` in its block to the end of the line that `to` is on. */
function joinLines(to: Point, toBlock: Node, first: Node | null): void {
  const isLineEnd = (node: Node) => isElement(node) && isBlock(node);
  let next =
    to.node === toBlock ? childAt(toBlock, to.offset) : childHolding(toBlock, to.node).$_next;
  while (next?.$_data === '') next = next.$_next;
  for (let node = first; node && !isLineEnd(node);) {
    const moved: Node = node;
    node = moved.$_kind.tag === 'br' ? null : moved.$_next;
    insert(toBlock, moved, next);
  }
}

export function deleteText(host: Element, start: number, end: number): void {
  const rendered = read(host);
  const [from, to] = [rendered.pointAt(start), rendered.pointAt(end)];
  const [fromBlock, toBlock] = [start, end].map((at) => rendered.pieceAt(at)?.block ?? host) as [
    Node,
    Node,
  ];
  const rest = to.node === toBlock ? childAt(toBlock, to.offset) : childHolding(toBlock, to.node);
  takeContents(from, to, 'delete');
  if (fromBlock !== toBlock) joinLines(from, fromBlock, rest);
  for (const node of [to.node, toBlock, from.node]) prune(node, fromBlock);
  balanceSpaces(from);
  const { text } = rendered;
  const startsLine = start === 0 || text[start - 1] === '\n';
  const emptiesLine = startsLine && (end === text.length || text[end] === '\n');
  // An empty line needs a break to hold it open.
  const expected = text.length - (end - start);
  if (emptiesLine && (isBlank(fromBlock) || read(host).text.length < expected)) {
    insert(fromBlock, newBreak(host), null);
  } else if (!startsLine && rest?.$_kind.tag === 'br' && rest === fromBlock.$_last) {
    remove(rest);
  }
}

export function insertText(host: Element, at: number, text: string): void {
  const rendered = read(host);
  const point = rendered.pointAt(at);
  let { node, offset } = point;
  const holder = isText(node) ? null : childAt(node, offset);
  if (isText(node)) {
    (node as Text).insertData(offset, text);
  } else {
    [node, offset] = [host.$_document.createTextNode(text), 0];
    insert(point.node, node, holder);
  }
  const isLastInBlock = rendered.pieceAt(at + 1)?.block !== rendered.pieceAt(at)?.block;
  if (holder?.$_kind.tag === 'br' && (at === rendered.text.length || isLastInBlock)) remove(holder);
  balanceSpaces({ node, offset });
  balanceSpaces({ node, offset: offset + text.length });
}

export function insertLineBreak(host: Element, at: number): void {
  const length = read(host).text.length;
  // The first break at the end of a block makes no new line, so it may take two.
  for (let tries = 0; tries < 2 && read(host).text.length === length; tries++) {
    const point = read(host).pointAt(at);
    const [parent, next] = splitAt(point);
    const node = keepsSpaces(parent) ? host.$_document.createTextNode('\n') : newBreak(host);
    insert(parent, node, next);
  }
}

/** Turns an empty item into a line of its own, between the two halves of its list. */
function leaveList(item: Element): void {
  const list = item.parentElement!;
  const [line, rest] = [list.$_document.createElement('div'), list.cloneNode() as Element];
  line.append(newBreak(list));
  while (item.$_next) rest.append(item.$_next);
  item.remove();
  list.after(line, ...(rest.firstElementChild ? [rest] : []));
  if (!list.firstElementChild) list.remove();
}

export function insertParagraph(host: Element, at: number): void {
  const rendered = read(host);
  const block = (rendered.pieceAt(at)?.block ?? host) as Element;
  if (
    block.$_kind.tag === 'li' &&
    block !== host &&
    block.$_parent !== host &&
    !descendantText(block)
  ) {
    return leaveList(block);
  }
  const [parent, next] = splitAt(rendered.pointAt(at));
  const point = next ? before(next) : { node: parent, offset: lengthOf(parent) };
  let last =
    parent === block ? (next ? next.$_previous : block.$_last) : childHolding(block, parent);
  for (let each; (each = last ? last.$_next : block.$_first); last = each) {
    if (block === host && isElement(each) && isBlock(each)) break;
  }
  const rest = takeContents(point, last ? after(last) : point, 'extract');
  const isPlain = block === host || (/^h\d$/.test(block.$_kind.tag) && isBlank(rest));
  const fresh = isPlain ? host.$_document.createElement('div') : (block.cloneNode() as Element);
  fresh.removeAttribute('id');
  fresh.append(isBlank(rest) ? newBreak(host) : rest);
  if (block !== host) {
    block.after(fresh);
    if (isBlank(block)) block.append(newBreak(host));
    return;
  }
  insert(
    host,
    fresh,
    parent === host ? childAt(host, point.offset) : childHolding(host, parent).$_next,
  );
  if (at > 0 && rendered.text[at - 1] !== '\n') return;
  const blank = host.$_document.createElement('div');
  blank.append(newBreak(host));
  fresh.before(blank);
}
