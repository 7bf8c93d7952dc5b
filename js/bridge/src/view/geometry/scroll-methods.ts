// The scrolling members of elements, the document and the window.
import { Scroll, type ScrollAlignment, type ScrollBehavior } from '../../host/protocol/index.ts';
import { Document, document } from '../../dom/document.ts';
import { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { accessor, defineGlobal, mixin } from '../../base/webidl.ts';
import { scrollerOf, scrollingElementOf, scrollRectOf } from './measure.ts';
import { requestScroll } from './scrolling.ts';

interface ScrollOptions {
  left?: number;
  top?: number;
  behavior?: string;
}

interface IntoViewOptions {
  block?: string;
  inline?: string;
  behavior?: string;
}

export type ScrollArguments = [options?: ScrollOptions] | [x: number, y: number];

declare module '../../dom/element.ts' {
  interface Element {
    scrollLeft: number;
    scrollTop: number;
    scrollTo(...args: ScrollArguments): void;
    scrollBy(...args: ScrollArguments): void;
    scrollIntoView(options?: boolean | IntoViewOptions): void;
  }
}

const BEHAVIORS: ScrollBehavior[] = ['auto', 'instant', 'smooth'];
const ALIGNMENTS: ScrollAlignment[] = ['start', 'center', 'end', 'nearest'];
const FARTHEST = 1e9;
/** A window's names for its scroll offsets. */
export const SCROLL_AXES = { scrollX: 0, pageXOffset: 0, scrollY: 1, pageYOffset: 1 };

function oneOf<T extends string>(allowed: T[], value: unknown, fallback: T): T {
  if (value === undefined) return fallback;
  const word = `${value}` as T;
  if (allowed.includes(word)) return word;
  throw new TypeError(`'${value}' is not one of ${allowed.join(', ')}.`);
}

/** An offset that is not finite counts as zero. */
function offset(value: unknown): number | null {
  if (value === undefined) return null;
  return Number.isFinite(Number(value))
    ? Math.max(-FARTHEST, Math.min(FARTHEST, Number(value)))
    : 0;
}

export function scroll(node: Node, args: ScrollArguments, relative: boolean): void {
  const options = args.length === 2 ? { left: +args[0], top: +args[1] } : (args[0] ?? {});
  if (typeof options !== 'object') throw new TypeError('Expected options, or two numbers.');
  const behavior = oneOf(BEHAVIORS, options.behavior, 'auto');
  requestScroll(Scroll.to, node, offset(options.left), offset(options.top), relative, behavior);
}

function installOnElements(): void {
  function scrollTo(this: Element, ...args: ScrollArguments) {
    scroll(scrollerOf(this), args, false);
  }
  mixin(Element, {
    get scrollLeft() {
      return scrollRectOf(scrollerOf(this))[0];
    },
    set scrollLeft(left: number) {
      scroll(scrollerOf(this), [{ left: +left }], false);
    },
    get scrollTop() {
      return scrollRectOf(scrollerOf(this))[1];
    },
    set scrollTop(top: number) {
      scroll(scrollerOf(this), [{ top: +top }], false);
    },
    scroll: scrollTo,
    scrollTo,
    scrollBy(...args: ScrollArguments) {
      scroll(scrollerOf(this), args, true);
    },
    scrollIntoView(given: boolean | IntoViewOptions = true) {
      const options =
        typeof given === 'object' ? (given ?? {}) : { block: given ? 'start' : 'end' };
      const block = oneOf(ALIGNMENTS, options.block, 'start');
      const inline = oneOf(ALIGNMENTS, options.inline, 'nearest');
      const behavior = oneOf(BEHAVIORS, options.behavior, 'auto');
      requestScroll(Scroll.reveal, this, null, inline, block, behavior);
    },
    scrollIntoViewIfNeeded(centre = true) {
      const align = centre ? 'centerIfNeeded' : 'nearest';
      requestScroll(Scroll.reveal, this, null, align, align, 'auto');
    },
  });
}

function installOnWindow(): void {
  for (const [name, axis] of Object.entries(SCROLL_AXES)) {
    const replace = (value: unknown) => defineGlobal(name, value);
    accessor(globalThis, name, () => scrollRectOf(document)[axis], replace);
  }
  const scrollTo = (...args: ScrollArguments) => scroll(document, args, false);
  defineGlobal('scroll', scrollTo);
  defineGlobal('scrollTo', scrollTo);
  defineGlobal('scrollBy', (...args: ScrollArguments) => scroll(document, args, true));
}

export function installScrollMethods(): void {
  installOnElements();
  installOnWindow();
  accessor(Document.prototype, 'scrollingElement', function () {
    return scrollingElementOf(this);
  });
}
