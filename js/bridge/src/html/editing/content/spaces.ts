// Keeps the spaces beside an edit from collapsing, and the collapsed ones from showing.
import type { Text } from '../../../dom/character-data.ts';
import type { Point } from '../../../dom/ranges/boundary.ts';
import { textBetween } from '../../../dom/ranges/contents.ts';
import { type Content, type Place, pointIn } from './paragraph.ts';

export const NBSP = '\u00a0';

function runAround({ paragraph: { text }, offset }: Place): [from: number, to: number] {
  const isSpace = (at: number) => text[at] === ' ' || text[at] === NBSP;
  let [from, to] = [offset, offset];
  while (isSpace(from - 1)) from--;
  while (isSpace(to)) to++;
  return [from, to];
}

/** Changes one character in two steps, which leaves the points on both sides of it in place. */
function rewrite(text: Text, at: number, character: string): void {
  if (text.$_data[at] === character) return;
  text.insertData(at, character);
  text.deleteData(at + 1, 1);
}

/** Deletes the collapsed white space at a point. `hardens` makes the rest non-breaking. */
export function settleSpaces(content: Content, point: Point, hardens = true): void {
  const place = content.locate(point);
  const { paragraph } = place;
  if (paragraph.collapsing.size === 0) return;
  const [from, to] = runAround(place);
  const start = from > 0 ? paragraph.pointAt(from) : pointIn(paragraph.start);
  const end = to < paragraph.text.length ? paragraph.pointAt(to, true) : pointIn(paragraph.end);
  for (const [node, first, last] of textBetween(start, end)) {
    if (!paragraph.collapsing.has(node)) continue;
    const pieces = paragraph.pieces.filter((piece) => piece.node === node);
    for (let at = last; at-- > first;) {
      if (!/[ \t\n\r\f]/.test(node.$_data![at]!)) continue;
      const shows = pieces.some(({ offset, length }) => at >= offset && at < offset + length);
      if (shows) rewrite(node as Text, at, hardens ? NBSP : ' ');
      else (node as Text).deleteData(at, 1);
    }
  }
}

/** Makes as many of the spaces at a point ordinary as can be without one collapsing. */
export function balanceSpaces(content: Content, point: Point): void {
  const place = content.locate(point);
  const { paragraph } = place;
  const [from, to] = runAround(place);
  for (let at = from; at < to; at++) {
    const piece = paragraph.pieceAt(at)!;
    if (!paragraph.collapsing.has(piece.node)) continue;
    const isAtEdge = at === 0 || at === paragraph.text.length - 1;
    const isHard = isAtEdge || (to - from > 1 && (at - from) % 2 === 0);
    rewrite(piece.node as Text, piece.offset + at - piece.at, isHard ? NBSP : ' ');
  }
}

/** Text whose spaces all show, wherever it is put. */
export function withHardSpaces(text: string): string {
  return text.replace(/^ | $| (?= )/g, NBSP);
}
