// Finds where the rules and declarations of a sheet's text lie, which an editor needs. Half-typed
// text must not fail, and a declaration in a comment is one that is turned off.
// https://drafts.csswg.org/css-syntax/#consume-block-contents
import type { Protocol } from 'devtools-protocol';

export interface Span {
  start: number;
  end: number;
}

export interface Declaration extends Span {
  name: string;
  /** With its `!important`. */
  value: string;
  isDisabled: boolean;
}

export interface Rule {
  /** Empty for a style rule. */
  atName: string;
  prelude: Span;
  parent?: Rule;
}

/** Declarations with no rule between them, which the cascade takes as one block. */
export interface Run extends Span {
  rule?: Rule;
  declarations: Declaration[];
}

const COMMENT = /\/\*[^]*?(?:\*\/|$)/;
const STRING = /"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?/;
const TOKEN = new RegExp(
  `${COMMENT.source}|${STRING.source}|\\\\[^]|url\\(\\s*[^\\s"')][^)]*\\)|[,;{}()[\\]]`,
  'gi',
);
const GAP = new RegExp(`[\\s;]+|${COMMENT.source}`, 'y');
const DECLARATION = /^\s*([-\w\x80-\uffff]+)\s*:([^]*?);?\s*$/;

/** The next of these characters that is outside every bracket, or the end. */
function findAtTop(text: string, from: number, end: number, wanted: string): number {
  TOKEN.lastIndex = from;
  for (let depth = 0, match; (match = TOKEN.exec(text)) && match.index < end;) {
    const [token] = match;
    if (token.length > 1) continue;
    if (depth === 0 && wanted.includes(token)) return match.index;
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) && depth > 0) depth--;
  }
  return end;
}

function trimmed(text: string, start: number, end: number): Span {
  const part = text.slice(start, end);
  const from = start + part.length - part.trimStart().length;
  return { start: from, end: from + part.trim().length };
}

function declarationIn(written: string, span: Span, isDisabled: boolean): Declaration[] {
  const [, name, value] = DECLARATION.exec(written) ?? [];
  return name ? [{ ...span, name, value: value!.trim(), isDisabled }] : [];
}

/** Adds the runs of a block's contents to `runs`. Returns where the block ends. */
function readBlock(text: string, start: number, end: number, runs: Run[], rule?: Rule): number {
  let run: Run = { start, end, rule, declarations: [] };
  let at = start;
  runs.push(run);
  while (at < end && !(rule && text[at] === '}')) {
    GAP.lastIndex = at;
    const gap = GAP.exec(text)?.[0];
    if (gap) {
      const inside = gap.startsWith('/*') ? gap.slice(2, -2) : '';
      const span = { start: at, end: (at += gap.length) };
      if (/^\s*[-\w]+:.*;\s*$/s.test(inside))
        run.declarations.push(...declarationIn(inside, span, true));
      continue;
    }
    const stop = findAtTop(text, at, end, text.startsWith('--', at) ? ';}' : ';{}');
    if (stop === end || text[stop] !== '{') {
      const span = trimmed(text, at, stop < end && text[stop] === ';' ? stop + 1 : stop);
      run.declarations.push(...declarationIn(text.slice(span.start, span.end), span, false));
      at = Math.max(stop, at + 1);
      continue;
    }
    const atName = /^@([-\w]*)/.exec(text.slice(at, stop))?.[1]?.toLowerCase() ?? '';
    const prelude = trimmed(text, atName ? at + atName.length + 1 : at, stop);
    run.end = at;
    at = Math.min(end, readBlock(text, stop + 1, end, runs, { atName, prelude, parent: rule }) + 1);
    runs.push((run = { start: at, end, rule, declarations: [] }));
  }
  return (run.end = Math.min(at, end));
}

export class Source {
  readonly #lineStarts = [0];
  #runs?: Run[];

  constructor(readonly text: string) {
    for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0;) this.#lineStarts.push(at + 1);
  }

  /** Every run, in the order of the text. */
  get runs(): Run[] {
    if (!this.#runs) readBlock(this.text, 0, this.text.length, (this.#runs = []));
    return this.#runs;
  }

  /** The declarations in a span, taken as one run. */
  runIn(span: Span): Run {
    const runs: Run[] = [];
    readBlock(this.text, span.start, span.end, runs);
    return { ...span, declarations: runs.flatMap((run) => (run.rule ? [] : run.declarations)) };
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The parts of a list that commas separate. */
  split({ start, end }: Span): Span[] {
    const parts = [];
    for (let at = start, stop; at <= end; at = stop + 1)
      parts.push(trimmed(this.text, at, (stop = findAtTop(this.text, at, end, ','))));
    return parts;
  }

  /** The line and the column, counted from zero. */
  placeOf(offset: number): [number, number] {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return [low, offset - this.#lineStarts[low]!];
  }

  rangeOf({ start, end }: Span): Protocol.CSS.SourceRange {
    const [[startLine, startColumn], [endLine, endColumn]] = [
      this.placeOf(start),
      this.placeOf(end),
    ];
    return { startLine, startColumn, endLine, endColumn };
  }

  /** Nothing if the range is not in the text. */
  spanOf(range: Protocol.CSS.SourceRange): Span | undefined {
    const start = this.#lineStarts[range.startLine]! + range.startColumn;
    const end = this.#lineStarts[range.endLine]! + range.endColumn;
    return start >= 0 && start <= end && end <= this.text.length ? { start, end } : undefined;
  }
}

/** Whether text can stand in a block, and leaves the rule after that block as it is. */
export function isSelfContained(text: string): boolean {
  const source = new Source(`a{${text}}b{}`);
  const outermost = new Set(source.runs.flatMap(({ rule }) => (rule && !rule.parent ? rule : [])));
  return [...outermost].map(({ prelude }) => prelude.start).join() === `0,${text.length + 3}`;
}
