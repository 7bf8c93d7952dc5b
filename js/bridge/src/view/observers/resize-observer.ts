// `ResizeObserver`.
import { foreignNodes } from '../../dom/hooks.ts';
import { Element } from '../../dom/element.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { callApp, fire } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { Observers } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { DOMRectReadOnly, type Rect, rectAt } from '../geometry/dom-rect.ts';
import { requestNextFrame } from '../../base/loop/frames.ts';
import { viewport } from '../viewport.ts';
import { type Observation, Observations } from './observations.ts';

interface Sizes {
  content: Rect;
  border: Pick<Rect, 'width' | 'height'>;
}

interface Watch extends Observation {
  readonly observer: ResizeObserver;
  readonly order: number;
  readonly box: string;
  last?: ResizeObserverSize;
}

const BOXES = ['content-box', 'border-box', 'device-pixel-content-box'];

export class ResizeObserverSize {
  constructor(
    readonly inlineSize: number,
    readonly blockSize: number,
  ) {}
}

function sizeOf({ content, border }: Sizes, box: string): ResizeObserverSize {
  const { width, height } = box === 'border-box' ? border : content;
  if (box !== 'device-pixel-content-box') return new ResizeObserverSize(width, height);
  return new ResizeObserverSize(
    Math.round(width * viewport.scale),
    Math.round(height * viewport.scale),
  );
}

export class ResizeObserverEntry {
  readonly contentRect: DOMRectReadOnly;
  readonly contentBoxSize: ResizeObserverSize[];
  readonly borderBoxSize: ResizeObserverSize[];
  readonly devicePixelContentBoxSize: ResizeObserverSize[];

  constructor(
    readonly target: Element,
    sizes: Sizes,
  ) {
    const { x, y, width, height } = sizes.content;
    this.contentRect = new DOMRectReadOnly(x, y, width, height);
    this.contentBoxSize = [sizeOf(sizes, 'content-box')];
    this.borderBoxSize = [sizeOf(sizes, 'border-box')];
    this.devicePixelContentBoxSize = [sizeOf(sizes, 'device-pixel-content-box')];
  }
}

const watches = new Observations<Watch>(5);
let lastOrder = 0;

export class ResizeObserver {
  readonly $_order = ++lastOrder;
  readonly $_targets = new Map<Element, Watch>();

  constructor(
    readonly $_callback: (entries: ResizeObserverEntry[], observer: ResizeObserver) => void,
  ) {
    if (typeof $_callback !== 'function') throw new TypeError('An observer needs a function.');
  }

  observe(target: Element, options?: { box?: string }): void {
    if (foreignNodes.observe?.(this, target, options)) return;
    const box = options?.box ?? 'content-box';
    if (!(target instanceof Element)) throw new TypeError("The target is not of type 'Element'.");
    if (!BOXES.includes(box)) throw new TypeError(`'${box}' is not a box.`);
    if (this.$_targets.get(target)?.box === box) return;
    this.unobserve(target);
    const watch = { observer: this, target, box, row: 0, order: ++lastOrder };
    this.$_targets.set(target, watch);
    watches.add(watch, [NaN]);
    requestNextFrame();
  }

  unobserve(target: Element): void {
    foreignNodes.unobserve?.(this, target ?? null);
    const watch = this.$_targets.get(target);
    if (watch) watches.remove(watch);
    this.$_targets.delete(target);
  }

  disconnect(): void {
    foreignNodes.unobserve?.(this);
    for (const watch of this.$_targets.values()) watches.remove(watch);
    this.$_targets.clear();
  }
}

/** Keeps the engine from answering with these sizes again. Device pixels also follow the scale. */
function settle(watch: Watch, { content, border }: Sizes): void {
  if (watch.box !== 'device-pixel-content-box')
    watches.write(watch, [content.width, content.height, border.width, border.height]);
}

/** The observations whose size is not the one last told, with each element's depth. */
function changes() {
  const changed = query(Observers.sizes, watches.bytes()).flatMap(([row, found]) => {
    const watch = watches.list[row]!;
    const sizes = { content: rectAt(found), border: { width: found[4], height: found[5] } };
    const [size, { last }] = [sizeOf(sizes, watch.box), watch];
    if (last?.inlineSize !== size.inlineSize || last.blockSize !== size.blockSize)
      return { watch, sizes, size, depth: flatAncestors(watch.target).length };
    settle(watch, sizes);
    return [];
  });
  return changed.sort(
    ({ watch: a }, { watch: b }) => a.observer.$_order - b.observer.$_order || a.order - b.order,
  );
}

/** Tells of changes, and then of those that the callbacks caused further down the tree. */
export function deliverResizes(): void {
  for (let floor = 0; watches.list.length > 0;) {
    const changed = changes();
    const due = changed.filter(({ depth }) => depth > floor);
    if (changed.length > 0 && due.length === 0) {
      const message = 'ResizeObserver loop completed with undelivered notifications.';
      fire(windowTarget, new ErrorEvent('error', { message, cancelable: true, error: null }));
      requestNextFrame();
    }
    if (due.length === 0) return;
    floor = due.reduce((least, { depth }) => Math.min(least, depth), Infinity);
    for (const [observer, all] of Map.groupBy(due, ({ watch }) => watch.observer)) {
      const own = all.filter(({ watch }) => observer.$_targets.get(watch.target) === watch);
      const entries = own.map(({ watch, sizes, size }) => {
        watch.last = size;
        settle(watch, sizes);
        return new ResizeObserverEntry(watch.target, sizes);
      });
      if (entries.length > 0) callApp(() => observer.$_callback.call(observer, entries, observer));
    }
  }
}
