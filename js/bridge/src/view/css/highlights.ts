// The Custom Highlight API.
//
// https://drafts.csswg.org/css-highlight-api-1/
import { onFrame, requestFrame } from '../../base/loop/frames.ts';
import { illegalConstructor } from '../../base/webidl.ts';
import { ShadowRoot } from '../../dom/fragment.ts';
import { comparePoints } from '../../dom/ranges/boundary.ts';
import { AbstractRange } from '../../dom/ranges/range.ts';
import { lengthOf, rootOf } from '../../dom/tree.ts';
import { View } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { toBoundaryPoints } from '../geometry/for-input.ts';
import { rectsOf } from '../geometry/range-rects.ts';

const TYPES = ['highlight', 'spelling-error', 'grammar-error'];

export class Highlight extends Set<AbstractRange> {
  #priority = 0;
  #type = 'highlight';

  constructor(...ranges: AbstractRange[]) {
    super(ranges);
  }

  get priority(): number {
    return this.#priority;
  }

  set priority(priority: number) {
    this.#priority = priority | 0;
    requestFrame();
  }

  get type(): string {
    return this.#type;
  }

  set type(type: string) {
    if (TYPES.includes(`${type}`)) this.#type = `${type}`;
  }

  override add(range: AbstractRange): this {
    if (!(range instanceof AbstractRange)) throw new TypeError('A highlight holds only ranges.');
    range.$_isPainted = true;
    requestFrame();
    return super.add(range);
  }

  override delete(range: AbstractRange): boolean {
    requestFrame();
    return super.delete(range);
  }

  override clear(): void {
    requestFrame();
    super.clear();
  }
}

export class HighlightRegistry extends Map<string, Highlight> {
  constructor() {
    super();
    illegalConstructor();
  }

  override set(name: string, highlight: Highlight): this {
    if (!(highlight instanceof Highlight)) throw new TypeError("The value is not a 'Highlight'.");
    requestFrame();
    return super.set(`${name}`, highlight);
  }

  override delete(name: string): boolean {
    requestFrame();
    return super.delete(`${name}`);
  }

  override clear(): void {
    requestFrame();
    super.clear();
  }

  /** https://drafts.csswg.org/css-highlight-api-1/#dom-highlightregistry-highlightsfrompoint */
  highlightsFromPoint(x: number, y: number, options?: { shadowRoots?: Iterable<unknown> } | null) {
    const open = [...(options?.shadowRoots ?? [])];
    if (typeof (options ?? {}) !== 'object') throw new TypeError('The options must be an object.');
    if (!isFinite(x) || !isFinite(y)) throw new TypeError('A point has two finite numbers.');
    if (!open.every((each) => each instanceof ShadowRoot))
      throw new TypeError('The list may hold only shadow roots.');
    const isHit = (range: AbstractRange) => {
      const root = rootOf(range.startContainer);
      if (!isPaintable(range) || (root.$_host && !open.includes(root as ShadowRoot))) return false;
      return rectsOf(range).some(
        (it) => x >= it.x && x < it.x + it.width && y >= it.y && y < it.y + it.height,
      );
    };
    return [...new Set(this.values())]
      .sort((a, b) => a.priority - b.priority)
      .reverse()
      .map((highlight) => ({ highlight, ranges: [...highlight].filter(isHit) }))
      .filter(({ ranges }) => ranges.length > 0);
  }
}

export const registry = Reflect.construct(Map, [], HighlightRegistry) as HighlightRegistry;

/** A static range may have been overtaken by changes. */
function isPaintable({ $_start: start, $_end: end }: AbstractRange): boolean {
  const fits = [start, end].every(
    ({ node, offset }) => node.isConnected && offset <= lengthOf(node),
  );
  return fits && rootOf(start.node) === rootOf(end.node) && comparePoints(start, end) < 0;
}

let sent = '[]';

onFrame('intersectionObservers', () => {
  const layers = [...registry].sort(([, a], [, b]) => a.priority - b.priority);
  const state = layers.map(([name, ranges]) => {
    const ends = [...ranges]
      .filter(isPaintable)
      .map(({ $_start, $_end }) => toBoundaryPoints($_start, $_end));
    return [name, ends] as [string, typeof ends];
  });
  if (sent !== (sent = JSON.stringify(state))) query(View.setHighlights, state);
});
