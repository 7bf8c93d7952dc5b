// Finds where the caret goes for each kind of move.
//
// https://w3c.github.io/selection-api/#dom-selection-modify
import { document } from '../../dom/document.ts';
import { comparePoints, isSamePoint, ordered, type Point } from '../../dom/ranges/boundary.ts';
import { contains } from '../../dom/tree.ts';
import {
  caretBeside,
  caretRect,
  lineEdge,
  positionAtPoint,
  textBoundary,
} from '../../view/geometry/for-input.ts';
import { closest, elementOf, forgetStyles, styleOf } from './content/nodes.ts';
import { type Content, type Paragraph, type Place, pointOf } from './content/paragraph.ts';

export type Unit =
  | 'grapheme'
  | 'word'
  | 'sentence'
  | 'line'
  | 'paragraph'
  | 'page'
  | 'sentenceEdge'
  | 'lineEdge'
  | 'paragraphEdge'
  | 'all';
export type Way = 'on' | 'back' | 'left' | 'right';

/** Content with a selection: an editor's, or the page. */
export interface Selectable {
  readonly content: Content;
  /** Whether words must not be told apart. */
  readonly isSecret: boolean;
  selection(): [anchor: Point, focus: Point];
  select(anchor: Point, focus: Point): void;
}

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;
const SENTENCE_END = /[.!?]+["'”’)\]]*(?:\s+|$)|[。！？]+/g;
/** How much of its view a page key passes. */
const PAGE_SHARE = 0.875;

/** The inline offset that the caret aims at while it moves from line to line. */
let goal: { at: Point; offset: number } | undefined;

/** The next paragraph that is not an uneditable block, unless only such are left. */
function beyond(paragraph: Paragraph, forward: boolean): Paragraph | null {
  let next = paragraph.neighbour(forward);
  for (let further; next?.isAtom && (further = next.neighbour(forward));) next = further;
  return next;
}

function sentenceEdge({ paragraph: { text }, offset }: Place, forward: boolean, leaves: boolean) {
  const edges = [0, ...Array.from(text.matchAll(SENTENCE_END), (it) => it.index + it[0].length)];
  if (forward) return edges.find((each) => each > offset) ?? text.length;
  return edges.findLast((each) => (leaves ? each < offset : each <= offset)) ?? 0;
}

/** The offset in its paragraph of the start or the end of the line that a point is on. */
function lineEdgeOffset(paragraph: Paragraph, point: Point, forward: boolean): number {
  const edge = paragraph.text && !paragraph.isAtom && lineEdge(point, forward);
  return edge ? paragraph.offsetAt(edge) : paragraph.edge(forward).offset;
}

/** Some point on the next or the previous line. */
function onLineBeside(paragraph: Paragraph, point: Point, forward: boolean): Point | null {
  const { text } = paragraph;
  const edge = lineEdgeOffset(paragraph, point, forward);
  if (!forward && edge > 0)
    return paragraph.pointAt(textBoundary(text, edge, 'grapheme', false), true);
  // The spaces at a wrap belong to the earlier line.
  for (let offset = edge; forward && offset < text.length; offset++) {
    const next = paragraph.pointAt(offset, true);
    if (lineEdgeOffset(paragraph, next, true) > edge) return next;
  }
  return onParagraphBeside(paragraph, forward);
}

const rowOf = ({ block, content }: Paragraph) => closest(block, /^tr$/, content.root);

function onParagraphBeside(paragraph: Paragraph, forward: boolean): Point | null {
  const row = rowOf(paragraph);
  const cell = row && closest(paragraph.block, /^t[dh]$/, row);
  let next = beyond(paragraph, forward);
  // The other cells of its row are beside it, not above or below.
  while (next && cell && !contains(cell, next.block) && contains(row, next.block)) {
    next = beyond(next, forward);
  }
  return next && pointOf(next.edge(!forward));
}

/** The point at an inline offset on the line of another, which is reached from `origin`. */
function alignedWith(origin: Paragraph, point: Point, offset: number, forward: boolean): Point {
  const { content } = origin;
  const { paragraph } = content.locate(point);
  const row = rowOf(paragraph);
  const entered = row && !contains(row, origin.block) && row.getBoundingClientRect();
  const rect = caretRect(point);
  if (!rect || paragraph.isAtom) return point;
  const y = entered ? (forward ? entered.top + 1 : entered.bottom - 1) : rect.y + rect.height / 2;
  const found = positionAtPoint(offset, y, entered ? row : elementOf(paragraph.block));
  return found ? shownAs(content, found) : point;
}

/** The point that stands for all those which show at one place. */
export function shownAs(content: Content, point: Point): Point {
  const place = content.locate(point);
  const own = pointOf(place, !point.upstream && point.offset === 0);
  return { ...own, upstream: point.upstream };
}

function acrossLines(place: Place, from: Point, unit: Unit, forward: boolean): Point {
  const { paragraph } = place;
  const { content } = paragraph;
  const rect = caretRect(from);
  const offset = goal && isSamePoint(goal.at, from) ? goal.offset : (rect?.x ?? 0);
  const near =
    unit === 'paragraph'
      ? onParagraphBeside(paragraph, forward)
      : onLineBeside(paragraph, from, forward);
  let to = near ? alignedWith(paragraph, near, offset, forward) : pointOf(content.edge(forward));
  if (unit === 'page' && near && rect) {
    const y = rect.y + rect.height / 2 + pageHeight(content) * (forward ? 1 : -1);
    const end = pointOf(content.edge(forward));
    const last = caretRect(end);
    const passesEnd = !!last && (forward ? y > last.y + last.height : y < last.y);
    const far = passesEnd ? end : positionAtPoint(offset, y, elementOf(content.root));
    if (far && comparePoints(far, to) === (forward ? 1 : -1)) to = shownAs(content, far);
  }
  goal = { at: to, offset };
  return to;
}

/** The height of the smallest box that scrolls the content, less a little to keep in view. */
export function pageHeight({ root }: Content): number {
  let height = document.documentElement!.clientHeight;
  for (let each = elementOf(root); each; each = elementOf(each.$_parent!)) {
    if (/auto|scroll/.test(styleOf(each, 'overflow-y')))
      height = Math.min(height, each.clientHeight);
    if (each === document.documentElement) break;
  }
  return height * PAGE_SHARE;
}

/** Where a move in the order of the text ends. */
export function destination(owner: Selectable, from: Point, unit: Unit, forward: boolean): Point {
  const { content } = owner;
  if (unit === 'all' || (unit === 'word' && owner.isSecret)) return pointOf(content.edge(forward));
  const place = content.locate(from);
  const { paragraph, offset } = place;
  const edge = paragraph.edge(forward);
  const shown = { ...paragraph.pointAt(offset, !from.upstream), upstream: from.upstream };
  switch (unit) {
    case 'paragraphEdge':
      return pointOf(edge);
    case 'sentenceEdge':
      return paragraph.pointAt(sentenceEdge(place, forward, false));
    case 'lineEdge': {
      let to = lineEdgeOffset(paragraph, shown, forward);
      // The space at which a line wraps is a part of that line.
      if (forward && paragraph.text[to] === ' ' && paragraph.text[to - 1] !== ' ') to++;
      return { ...paragraph.pointAt(to, !forward), upstream: forward };
    }
    case 'line':
    case 'paragraph':
    case 'page':
      if (goal && isSamePoint(goal.at, from)) goal.at = shown;
      return acrossLines(place, shown, unit, forward);
  }
  if (offset === edge.offset) return pointOf(beyond(paragraph, forward)?.edge(!forward) ?? edge);
  if (unit === 'sentence') return paragraph.pointAt(sentenceEdge(place, forward, true));
  return paragraph.pointAt(textBoundary(paragraph.text, offset, unit, forward));
}

/** One step to the left or the right on the screen, in a paragraph that mixes directions. */
function visualStep(owner: Selectable, from: Point, right: boolean, forward: boolean): Point {
  const beside = caretBeside(from, right);
  if (beside) return beside;
  const edge = destination(owner, from, 'lineEdge', forward);
  const next = destination(owner, edge, 'grapheme', forward);
  const [here, there] = [edge, next].map((point) => owner.content.locate(point));
  if (here!.paragraph.equals(there!.paragraph) && here!.offset === there!.offset) return from;
  // It enters the other line at the side from which it comes.
  let entry: Point = destination(owner, next, 'lineEdge', !forward);
  for (let further; (further = caretBeside(entry, !right));) entry = further;
  return entry;
}

/** Moves the selection, or with `extend` only its focus. */
export function moveSelection(owner: Selectable, unit: Unit, way: Way, extend: boolean): void {
  forgetStyles();
  const [anchor, focus] = owner.selection();
  const { paragraph } = owner.content.locate(focus);
  const isSideways = way === 'left' || way === 'right';
  const isRtl = isSideways && styleOf(elementOf(paragraph.block), 'direction') === 'rtl';
  const forward = (way === 'on' || way === 'right') !== isRtl;
  const leading = ordered(anchor, focus)[+forward]!;
  const isAcrossLines = unit === 'line' || unit === 'paragraph' || unit === 'page';
  // A range is left from its leading end, but in the column of its focus.
  if (isAcrossLines && !extend && leading !== focus && !isSamePoint(anchor, focus)) {
    goal = { at: leading, offset: caretRect(focus)?.x ?? 0 };
  }
  let to;
  if (unit !== 'grapheme' || extend) {
    to = destination(owner, extend || unit === 'word' ? focus : leading, unit, forward);
  } else if (!isSamePoint(anchor, focus)) {
    to = leading;
  } else if (isSideways && (isRtl || RIGHT_TO_LEFT.test(paragraph.text)) && !paragraph.isAtom) {
    to = visualStep(owner, focus, way === 'right', forward);
  } else {
    to = destination(owner, focus, unit, forward);
  }
  owner.select(extend ? anchor : to, to);
  goal = isAcrossLines && goal ? { ...goal, at: owner.selection()[1] } : undefined;
}
