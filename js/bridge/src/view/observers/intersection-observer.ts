// `IntersectionObserver`.
import { foreignNodes } from '../../dom/hooks.ts';
import { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import type { Node } from '../../dom/node.ts';
import { splitTokens } from '../../base/webidl.ts';
import { callApp, fromEventLoop } from '../../base/events/dispatch.ts';
import { DOMRectReadOnly } from '../geometry/dom-rect.ts';
import { document } from '../../dom/document.ts';
import { Observers } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { type Observation, Observations } from './observations.ts';
import { now } from '../../base/loop/clock.ts';
import { requestNextFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';

type Callback = (entries: IntersectionObserverEntry[], observer: IntersectionObserver) => void;
type Options = { root?: Node | null; rootMargin?: string; threshold?: number | number[] };

interface Watch extends Observation {
  readonly observer: IntersectionObserver;
  readonly order: number;
  /** How many thresholds the target had passed when that was last told. */
  passed: number;
}

/** The four margins, from the top round. */
function parseMargins(text: string): string[] {
  const parts = splitTokens(text).map((part) => (part === '0' ? '0px' : part));
  if (parts.length > 4 || !parts.every((part) => /^[-+]?[\d.]+(e[-+]?\d+)?(px|%)$/.test(part))) {
    throw new DOMException('The rootMargin must be in pixels or percent.', 'SyntaxError');
  }
  const [top = '0px', right = top, bottom = top, left = right] = parts;
  return [top, right, bottom, left];
}

export class IntersectionObserverEntry {
  declare readonly target: Element;
  declare readonly isIntersecting: boolean;
}

const watches = new Observations<Watch>(11);
let lastOrder = 0;

export class IntersectionObserver {
  readonly root: Node | null;
  readonly thresholds: readonly number[];
  readonly $_margins: string[];
  readonly $_order = ++lastOrder;
  readonly $_targets = new Map<Element, Watch>();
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
    if (foreignNodes.observe?.(this, target, undefined)) return;
    if (!(target instanceof Element)) throw new TypeError("The target is not of type 'Element'.");
    if (this.$_targets.has(target)) return;
    const root = this.root instanceof Element ? this.root : document;
    const watch = { observer: this, target, root, row: 0, order: ++lastOrder, passed: -1 };
    const marginsIn = (unit: string) =>
      this.$_margins.map((margin) => (margin.endsWith(unit) ? parseFloat(margin) : 0));
    this.$_targets.set(target, watch);
    watches.add(watch, [...marginsIn('px'), ...marginsIn('%'), NaN]);
    requestNextFrame();
  }

  unobserve(target: Element): void {
    foreignNodes.unobserve?.(this, target ?? null);
    const watch = this.$_targets.get(target);
    if (watch) watches.remove(watch);
    this.$_targets.delete(target);
    this.$_entries = this.$_entries.filter((entry) => entry.target !== target);
  }

  disconnect(): void {
    foreignNodes.unobserve?.(this);
    for (const watch of this.$_targets.values()) watches.remove(watch);
    this.$_targets.clear();
    this.$_entries = [];
  }

  takeRecords(): IntersectionObserverEntry[] {
    return this.$_entries.splice(0);
  }
}

function report(watch: Watch, ratio: number, rects: number[][]): void {
  const { observer, target } = watch;
  const passed = observer.thresholds.filter((each) => each <= ratio).length;
  if (passed === watch.passed) return;
  watch.passed = passed;
  const [boundingClientRect, rootBounds, intersectionRect] = rects.map(
    ([x, y, width, height]) => new DOMRectReadOnly(x, y, width, height),
  );
  const entry = Object.assign(new IntersectionObserverEntry(), {
    target,
    time: now(),
    isIntersecting: passed > 0,
    intersectionRatio: Math.max(ratio, 0),
    boundingClientRect,
    intersectionRect,
    rootBounds,
  });
  if (observer.$_entries.push(entry) > 1) return;
  queueTask(() => {
    const entries = observer.takeRecords();
    if (entries.length > 0)
      fromEventLoop(() => callApp(() => observer.$_callback.call(observer, entries, observer)));
  });
}

export function updateIntersections(): void {
  if (watches.list.length === 0) return;
  const changes = query(Observers.intersections, watches.bytes())
    .map(([row, ratio, rects]) => ({ watch: watches.list[row]!, ratio, rects }))
    .sort(
      ({ watch: a }, { watch: b }) => a.observer.$_order - b.observer.$_order || a.order - b.order,
    );
  for (const { watch, ratio, rects } of changes) {
    watches.write(watch, [ratio]);
    report(watch, ratio, rects);
  }
}
