// `IntersectionObserver`.
import { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import type { Node } from '../../dom/node.ts';
import { splitTokens } from '../../base/webidl.ts';
import { callApp, fromEventLoop } from '../../base/events/dispatch.ts';
import { DOMRectReadOnly } from '../geometry/dom-rect.ts';
import { clippedRect, type Rect } from '../geometry/for-input.ts';
import { now } from '../../base/loop/clock.ts';
import { requestNextFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';

type Callback = (entries: IntersectionObserverEntry[], observer: IntersectionObserver) => void;
type Options = { root?: Node | null; rootMargin?: string; threshold?: number | number[] };

const EMPTY: Rect = { x: 0, y: 0, width: 0, height: 0 };

const readOnly = ({ x, y, width, height }: Rect) => new DOMRectReadOnly(x, y, width, height);

/** The four margins, from the top round. */
function parseMargins(text: string): string[] {
  const parts = splitTokens(text).map((part) => (part === '0' ? '0px' : part));
  if (parts.length > 4 || !parts.every((part) => /^[-+]?[\d.]+(e[-+]?\d+)?(px|%)$/.test(part))) {
    throw new DOMException('The rootMargin must be in pixels or percent.', 'SyntaxError');
  }
  const [top = '0px', right = top, bottom = top, left = right] = parts;
  return [top, right, bottom, left];
}

function expand({ x, y, width, height }: Rect, margins: string[]): Rect {
  const [top = 0, right = 0, bottom = 0, left = 0] = margins.map(
    (margin, side) =>
      parseFloat(margin) * (margin.endsWith('%') ? (side % 2 ? width : height) / 100 : 1),
  );
  return { x: x - left, y: y - top, width: width + left + right, height: height + top + bottom };
}

/** Rectangles that only touch have an empty overlap, which still counts. */
function overlap(a: Rect, b: Rect): Rect | null {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width >= 0 && height >= 0 ? { x, y, width, height } : null;
}

export class IntersectionObserverEntry {
  declare readonly target: Element;
  declare readonly isIntersecting: boolean;
}

const active = new Set<IntersectionObserver>();

export class IntersectionObserver {
  readonly root: Node | null;
  readonly thresholds: readonly number[];
  readonly $_margins: string[];
  /** For each target, how many thresholds it had passed when that was last told. */
  readonly $_targets = new Map<Element, number>();
  $_entries: IntersectionObserverEntry[] = [];

  constructor(
    readonly $_callback: Callback,
    options?: Options,
  ) {
    if (typeof $_callback !== 'function') throw new TypeError('An observer needs a function.');
    const thresholds = [options?.threshold ?? 0]
      .flat()
      .map(Number)
      .sort((a, b) => a - b);
    if (!thresholds.every((each) => each >= 0 && each <= 1)) {
      throw new RangeError('A threshold must be between 0 and 1.');
    }
    this.root = options?.root ?? null;
    this.thresholds = Object.freeze(thresholds.length > 0 ? thresholds : [0]);
    this.$_margins = parseMargins(options?.rootMargin ?? '');
  }

  get rootMargin(): string {
    return this.$_margins.join(' ');
  }

  observe(target: Element): void {
    if (!(target instanceof Element)) throw new TypeError("The target is not of type 'Element'.");
    if (!this.$_targets.has(target)) this.$_targets.set(target, -1);
    active.add(this);
    requestNextFrame();
  }

  unobserve(target: Element): void {
    this.$_targets.delete(target);
    this.$_entries = this.$_entries.filter((entry) => entry.target !== target);
    if (this.$_targets.size === 0) active.delete(this);
  }

  disconnect(): void {
    this.$_targets.clear();
    this.$_entries = [];
    active.delete(this);
  }

  takeRecords(): IntersectionObserverEntry[] {
    return this.$_entries.splice(0);
  }
}

function measure(observer: IntersectionObserver, target: Element): void {
  const rects =
    target.$_id > 0 && clippedRect(target, observer.root instanceof Element ? observer.root : null);
  const [box, bounds] = rects
    ? [rects.target, expand(rects.root, observer.$_margins)]
    : [EMPTY, EMPTY];
  const seen = rects && rects.clipped && overlap(rects.clipped, bounds);
  const area = box.width * box.height;
  const exact = !seen ? 0 : area > 0 ? (seen.width * seen.height) / area : 1;
  // Single-precision layout must not keep a box that is wholly inside from reaching 1.
  const ratio = exact > 0.99999 ? 1 : exact;
  const passed = seen ? observer.thresholds.filter((each) => each <= ratio).length : 0;
  if (passed === observer.$_targets.get(target)) return;
  observer.$_targets.set(target, passed);
  const entry = Object.assign(new IntersectionObserverEntry(), {
    target,
    time: now(),
    isIntersecting: passed > 0,
    intersectionRatio: ratio,
    boundingClientRect: readOnly(box),
    intersectionRect: readOnly(seen || EMPTY),
    rootBounds: readOnly(bounds),
  });
  if (observer.$_entries.push(entry) > 1) return;
  queueTask(() => {
    const entries = observer.takeRecords();
    if (entries.length > 0)
      fromEventLoop(() => callApp(() => observer.$_callback.call(observer, entries, observer)));
  });
}

export function updateIntersections(): void {
  for (const observer of active) {
    for (const target of observer.$_targets.keys()) measure(observer, target);
  }
}
