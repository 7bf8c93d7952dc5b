// The states that a custom element gives itself, which `:state()` matches.
// https://html.spec.whatwg.org/multipage/custom-elements.html#custom-state-pseudo-class
import type { Element } from '../../dom/element.ts';
import { setHiddenAttribute } from '../../dom/hidden-attributes.ts';

export class CustomStateSet {
  readonly $_states = new Set<string>();

  constructor(readonly $_element: Element) {}

  get size(): number {
    return this.$_states.size;
  }

  has(state: string): boolean {
    return this.$_states.has(`${state}`);
  }

  add(state: string): this {
    this.$_states.add(`${state}`);
    this.$_send();
    return this;
  }

  delete(state: string): boolean {
    const had = this.$_states.delete(`${state}`);
    this.$_send();
    return had;
  }

  clear(): void {
    this.$_states.clear();
    this.$_send();
  }

  forEach(visit: (value: string, key: string, set: this) => void, receiver?: unknown): void {
    this.$_states.forEach((state) => visit.call(receiver, state, state, this));
  }

  entries() {
    return this.$_states.entries();
  }

  keys() {
    return this.$_states.keys();
  }

  values() {
    return this.$_states.values();
  }

  [Symbol.iterator]() {
    return this.values();
  }

  $_send(): void {
    const names = [...this.$_states].filter((state) => !state.includes('\n'));
    setHiddenAttribute(this.$_element, 'states', names.join('\n'));
  }
}
