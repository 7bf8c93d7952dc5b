// The focus that script gives to the elements of a frame's markup. The copy that is shown follows it.
import { fire } from '../../base/events/dispatch.ts';
import type { Element } from '../../dom/element.ts';
import { focusByScript, focusedElement, type FocusOptions, focusTarget } from '../focus/focus.ts';
import { FocusEvent } from '../input/ui-events.ts';
import type { Frame } from './frame.ts';
import { keyOf } from './records.ts';

export class ContentFocus {
  #element: Element | null = null;

  constructor(private readonly frame: Frame) {}

  get element(): Element | null {
    if (this.#element && !this.#holds(this.#element)) this.#element = null;
    return this.#element;
  }

  /** What `element.focus()` does. */
  request(element: Element, options?: FocusOptions): void {
    const target = this.#holds(element) && focusTarget(element);
    if (!target) return;
    focusByScript(this.frame.element, options);
    if (focusedElement() === this.frame.element) this.moveTo(target, options);
  }

  moveTo(element: Element | null, options?: FocusOptions): void {
    const old = this.element;
    if (old === element) return;
    this.#element = null;
    if (old) this.#announce(old, ['blur', 'focusout'], element);
    // A listener may have focused something else, or removed the element.
    if (this.#element) return;
    const next = (this.#element = element && this.#holds(element) ? element : null);
    const preventScroll = !!options?.preventScroll;
    this.frame.tellCopy({ type: 'focus', key: next && keyOf(next), preventScroll });
    if (next) this.#announce(next, ['focus', 'focusin'], old);
  }

  #holds(element: Element): boolean {
    return element.$_document === this.frame.document && element.isConnected;
  }

  #announce(element: Element, types: [string, string], relatedTarget: Element | null): void {
    const init = { composed: true, view: this.frame.window, relatedTarget };
    fire(element, new FocusEvent(types[0], init));
    fire(element, new FocusEvent(types[1], { ...init, bubbles: true }));
  }
}
