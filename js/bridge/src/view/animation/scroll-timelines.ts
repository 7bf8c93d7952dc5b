// Timelines that follow scrolling. The engine reads them as the CSS that would name them.
// https://drafts.csswg.org/scroll-animations-1/#scrolltimeline-interface
import { toChoice } from '../../base/webidl.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { idOf } from '../../dom/mirror.ts';
import { flatAncestors, isElement } from '../../dom/tree.ts';
import { Animations, Css, type TimelineText } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { computedValue } from '../css/computed.ts';
import { timelineTime } from './timeline.ts';

/** A time on such a timeline. */
export interface Percentage {
  readonly value: number;
  readonly unit: 'percent';
}

export function percentage(value: number | null): Percentage | null {
  return value === null
    ? null
    : Object.assign({ value, unit: 'percent' as const }, { toString: () => `${value}%` });
}

export class AnimationTimeline {
  get currentTime(): number | Percentage | null {
    return timelineTime();
  }

  get duration(): Percentage | null {
    return null;
  }
}

export class DocumentTimeline extends AnimationTimeline {}

export type Range = [start: string, end: string];
export const WHOLE_RANGE: Range = ['normal', 'normal'];

function checked(property: string, value: string): string {
  if (call(Css.isValidDeclaration, property, value)) return value;
  throw new TypeError(`'${value}' is not a value of ${property}.`);
}

/** Reads `rangeStart` or `rangeEnd`. */
export function readRangeEdge(edge: unknown, side: 'start' | 'end'): string {
  const { rangeName = '', offset = '' } = Object(edge) as { rangeName?: string; offset?: unknown };
  return checked(`animation-range-${side}`, `${rangeName} ${offset as string}`.trim() || `${edge}`);
}

const AXES = ['block', 'inline', 'x', 'y'] as const;

export class ScrollTimeline extends AnimationTimeline {
  /** The element on which `$_value` names it. */
  $_element: Element | null;
  $_value: string;
  readonly #axis: string;

  constructor(options?: { source?: Element | null; axis?: string } | null) {
    super();
    const { source = document.documentElement, axis = 'block' } = options ?? {};
    if (source !== null && !isElement(source)) throw new TypeError('The source is not an element.');
    this.#axis = toChoice(axis, AXES);
    [this.$_element, this.$_value] = [source, `scroll(self ${this.#axis})`];
  }

  get source(): Element | null {
    return this.$_element;
  }

  get axis(): string {
    return this.#axis;
  }

  override get currentTime(): Percentage | null {
    const progress = query(Animations.progress, this.$_text(WHOLE_RANGE));
    return percentage(progress === null ? null : +(progress * 100).toFixed(5));
  }

  override get duration(): Percentage | null {
    return percentage(100);
  }

  $_text(range: Range): TimelineText {
    return {
      node: (this.$_element && idOf(this.$_element)) || null,
      timeline: this.$_value,
      range,
    };
  }
}

export class ViewTimeline extends ScrollTimeline {
  constructor(options?: { subject?: Element; axis?: string; inset?: string | unknown[] } | null) {
    super({ source: options?.subject ?? null, axis: options?.axis });
    const inset = [options?.inset ?? 'auto'].flat().join(' ');
    this.$_value = checked('animation-timeline', `view(${this.axis} ${inset})`);
  }

  get subject(): Element | null {
    return this.$_element;
  }

  override get source(): Element | null {
    const scrolls = (each: Element) => /auto|hidden|scroll/.test(computedValue(each, 'overflow'));
    const around = flatAncestors(this.$_element).slice(1);
    return around.find(scrolls) ?? around.at(-1) ?? null;
  }
}
