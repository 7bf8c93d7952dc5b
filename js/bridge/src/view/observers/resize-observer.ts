// `ResizeObserver`.
import { Element } from '../../dom/element.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { callApp, fire } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { DOMRectReadOnly } from '../geometry/dom-rect.ts';
import { observedSizes } from '../geometry/for-input.ts';
import { requestNextFrame } from '../../base/loop/frames.ts';
import { viewport } from '../viewport.ts';

type Sizes = NonNullable<ReturnType<typeof observedSizes>[number]>;

const NO_BOX: Sizes = {
  content: { x: 0, y: 0, width: 0, height: 0 },
  border: { width: 0, height: 0 },
};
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

const active = new Set<ResizeObserver>();
let lastOrder = 0;

export class ResizeObserver {
  readonly $_order = ++lastOrder;
  readonly $_targets = new Map<Element, { box: string; last?: ResizeObserverSize }>();

  constructor(
    readonly $_callback: (entries: ResizeObserverEntry[], observer: ResizeObserver) => void,
  ) {
    if (typeof $_callback !== 'function') throw new TypeError('An observer needs a function.');
  }

  observe(target: Element, options?: { box?: string }): void {
    const box = options?.box ?? 'content-box';
    if (!(target instanceof Element)) throw new TypeError("The target is not of type 'Element'.");
    if (!BOXES.includes(box)) throw new TypeError(`'${box}' is not a box.`);
    if (this.$_targets.get(target)?.box === box) return;
    this.$_targets.set(target, { box });
    active.add(this);
    requestNextFrame();
  }

  unobserve(target: Element): void {
    this.$_targets.delete(target);
    if (this.$_targets.size === 0) active.delete(this);
  }

  disconnect(): void {
    this.$_targets.clear();
    active.delete(this);
  }
}

/** The observations whose size is not the one last told, with each element's depth. */
function changes() {
  const observers = [...active].sort((a, b) => a.$_order - b.$_order);
  const all = observers.flatMap((observer) =>
    [...observer.$_targets].map(([target, watch]) => ({ observer, target, watch })),
  );
  const measured = observedSizes(all.map(({ target }) => target));
  return all.flatMap((each, index) => {
    const sizes = measured[index] ?? NO_BOX;
    const [size, { last }] = [sizeOf(sizes, each.watch.box), each.watch];
    if (last?.inlineSize === size.inlineSize && last.blockSize === size.blockSize) return [];
    return { ...each, sizes, size, depth: flatAncestors(each.target).length };
  });
}

/** Tells of changes, and then of those that the callbacks caused further down the tree. */
export function deliverResizes(): void {
  for (let floor = 0; active.size > 0;) {
    const changed = changes();
    const due = changed.filter(({ depth }) => depth > floor);
    if (changed.length > 0 && due.length === 0) {
      const message = 'ResizeObserver loop completed with undelivered notifications.';
      fire(windowTarget, new ErrorEvent('error', { message, cancelable: true, error: null }));
      requestNextFrame();
    }
    if (due.length === 0) return;
    floor = due.reduce((least, { depth }) => Math.min(least, depth), Infinity);
    for (const observer of new Set(due.map((each) => each.observer))) {
      const own = due.filter(
        (each) => each.observer === observer && observer.$_targets.has(each.target),
      );
      for (const { watch, size } of own) watch.last = size;
      const entries = own.map(({ target, sizes }) => new ResizeObserverEntry(target, sizes));
      if (entries.length > 0) callApp(() => observer.$_callback.call(observer, entries, observer));
    }
  }
}
