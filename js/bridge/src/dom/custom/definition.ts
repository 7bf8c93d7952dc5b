// What `define` reads from a class.
// https://html.spec.whatwg.org/multipage/custom-elements.html#element-definition
import { attributeLocalName, attributeNamespace } from '../attributes.ts';
import type { Element } from '../element.ts';
import { enqueue, withReactions } from './reactions.ts';
import type { CustomElementRegistry } from './registry.ts';

export type Constructor = (new () => Element) & {
  observedAttributes?: unknown;
  disabledFeatures?: unknown;
  formAssociated?: unknown;
};
type Callback = (this: Element, ...args: unknown[]) => void;

const EVENTS = ['connected', 'disconnected', 'connectedMove', 'adopted', 'attributeChanged'];
const FORM_EVENTS = ['formAssociated', 'formReset', 'formDisabled', 'formStateRestore'];

function toStrings(list: unknown): string[] {
  if (list === undefined) return [];
  if (Object(list) !== list) throw new TypeError(`'${String(list)}' is not a list of names.`);
  return [...(list as Iterable<unknown>)].map((each) => `${each}`);
}

export class Definition {
  readonly isFormAssociated: boolean;
  readonly disabledFeatures: string[];
  /** The elements that are being upgraded, each until its constructor has called `super()`. */
  readonly constructionStack: (Element | null)[] = [];
  readonly #callbacks = new Map<string, Callback>();
  readonly #observed: Set<string>;

  constructor(
    readonly registry: CustomElementRegistry,
    readonly name: string,
    readonly tag: string,
    readonly type: Constructor,
  ) {
    const prototype = type.prototype as Record<string, unknown>;
    if (Object(prototype) !== prototype) throw new TypeError('The class has no prototype.');
    const read = (event: string) => {
      const callback = prototype[`${event}Callback`];
      if (typeof callback === 'function') this.#callbacks.set(event, callback as Callback);
      else if (callback !== undefined) throw new TypeError(`${event}Callback is not a function.`);
    };
    EVENTS.forEach(read);
    this.#observed = new Set(
      this.has('attributeChanged') ? toStrings(type.observedAttributes) : [],
    );
    this.disabledFeatures = toStrings(type.disabledFeatures);
    const asksForForms = !!type.formAssociated;
    if (asksForForms) FORM_EVENTS.forEach(read);
    this.isFormAssociated = asksForForms && name === tag;
  }

  has(event: string): boolean {
    return this.#callbacks.has(event);
  }

  enqueue(event: string, element: Element, ...args: unknown[]): void {
    const callback = this.#callbacks.get(event);
    if (callback) enqueue(element, () => callback.apply(element, args));
  }

  /** Calls back at once, after whatever the element has yet to hear. */
  call(event: string, element: Element, ...args: unknown[]): void {
    withReactions(() => this.enqueue(event, element, ...args));
  }

  enqueueAttribute(element: Element, name: string, value: string | null, old: string | null): void {
    const localName = attributeLocalName(element, name);
    if (!this.#observed.has(localName)) return;
    const namespace = attributeNamespace(element, name);
    this.enqueue('attributeChanged', element, localName, old, value, namespace);
  }

  attributeChanged(element: Element, name: string, value: string | null, old: string | null): void {
    if (this.#observed.size > 0)
      withReactions(() => this.enqueueAttribute(element, name, value, old));
  }
}
