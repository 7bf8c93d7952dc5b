// `progress` and `meter`.
import { getAttribute, hasAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { setState } from '../../dom/mirror.ts';
import { accessor } from '../../base/webidl.ts';
import { STATE_INDETERMINATE } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { addPart, emptyInside } from '../elements/parts.ts';
import { labelsOf } from './label.ts';
import { markStale } from './refresh.ts';

const clamp = (value: number, min: number, max: number) => Math.min(Math.max(value, min), max);

function read(element: Element, name: string, fallback: number): number {
  const value = parseFloat(getAttribute(element, name) ?? '');
  return Number.isFinite(value) ? value : fallback;
}

/** Gives a class numbers that are set as attributes and read through the given functions. */
function defineNumbers<T extends Element>(
  prototype: T,
  getters: Record<string, (gauge: T) => number>,
): void {
  for (const [name, get] of Object.entries(getters)) {
    accessor(
      prototype,
      name,
      function () {
        return get(this);
      },
      function (value: number) {
        if (!Number.isFinite(+value)) throw new TypeError(`The ${name} must be a finite number.`);
        setAttribute(this, name, `${+value}`);
      },
    );
  }
}

/** Fills a gauge's two bars: its own, and the one for the page to style. `pseudo` names the fill. */
function showBar(gauge: Element, fraction: number, pseudo: string): void {
  const root = gauge.$_rare?.shadow ?? emptyInside(gauge);
  if (!root.$_first) {
    addPart(addPart(root, 'gauge', { native: true }), 'filled');
    addPart(addPart(root, 'bar', { pseudo: `-webkit-${gauge.localName}-bar` }), 'filled');
  }
  const [own, styled] = [root.$_first!.$_first as Element, root.$_last!.$_first as Element];
  setAttribute(styled, 'pseudo', pseudo);
  for (const filled of [own, styled]) {
    setAttribute(filled, 'of', pseudo);
    setAttribute(filled, 'style', fraction < 0 ? null : `width:${fraction * 100}%`);
  }
}

const GAUGE = {
  get labels() {
    return labelsOf(this as unknown as Element);
  },
  $_connected(this: Element): void {
    markStale(this);
  },
  $_attributeChanged(this: Element): void {
    markStale(this);
  },
};

export function progressClass() {
  class Progress extends HTMLElement {
    declare value: number;
    declare max: number;

    get position(): number {
      return hasAttribute(this, 'value') ? this.value / this.max : -1;
    }

    override $_refresh(): void {
      setState(this, STATE_INDETERMINATE, this.position < 0);
      showBar(this, this.position, '-webkit-progress-value');
    }
  }
  defineNumbers(Progress.prototype, {
    max: (gauge) => (read(gauge, 'max', 1) > 0 ? read(gauge, 'max', 1) : 1),
    value: (gauge) => clamp(read(gauge, 'value', 0), 0, gauge.max),
  });
  Object.defineProperties(Progress.prototype, Object.getOwnPropertyDescriptors(GAUGE));
  return Progress;
}

export function meterClass() {
  class Meter extends HTMLElement {
    declare value: number;
    declare min: number;
    declare max: number;
    declare low: number;
    declare high: number;
    declare optimum: number;

    override $_refresh(): void {
      const region = (value: number) => (value < this.low ? 0 : value > this.high ? 2 : 1);
      const distance = Math.abs(region(this.value) - region(this.optimum));
      const verdict = ['optimum', 'suboptimum', 'even-less-good'][distance];
      showBar(
        this,
        (this.value - this.min) / (this.max - this.min) || 0,
        `-webkit-meter-${verdict}-value`,
      );
    }
  }
  defineNumbers(Meter.prototype, {
    min: (gauge) => read(gauge, 'min', 0),
    max: (gauge) => Math.max(read(gauge, 'max', 1), gauge.min),
    value: (gauge) => clamp(read(gauge, 'value', 0), gauge.min, gauge.max),
    low: (gauge) => clamp(read(gauge, 'low', gauge.min), gauge.min, gauge.max),
    high: (gauge) => clamp(read(gauge, 'high', gauge.max), gauge.low, gauge.max),
    optimum: (gauge) =>
      clamp(read(gauge, 'optimum', (gauge.min + gauge.max) / 2), gauge.min, gauge.max),
  });
  Object.defineProperties(Meter.prototype, Object.getOwnPropertyDescriptors(GAUGE));
  return Meter;
}
