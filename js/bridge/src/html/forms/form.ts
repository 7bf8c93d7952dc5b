// `form` and `fieldset`, and the collections of their controls.
import {
  collection,
  hasIdOrName,
  HTMLCollection,
  liveList,
  NodeList,
  untilChanged,
} from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { findAll } from '../../dom/tree.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { type Control, controlsOf, isListed } from './control.ts';
import { checkSubmitter } from './form-data.ts';
import type { HTMLInputElement } from './input.ts';
import { actionOf } from './reflections.ts';
import { addGroup } from './refresh.ts';
import { resetForm, submitForm } from './submission.ts';
import { validate } from './validity.ts';

export class RadioNodeList extends NodeList<HTMLInputElement> {
  get value(): string {
    return this.$_items().find((each) => each.type === 'radio' && each.checked)?.value ?? '';
  }

  set value(value: string) {
    const radio = this.$_items().find((each) => each.type === 'radio' && each.value === `${value}`);
    if (radio) radio.checked = true;
  }
}

export class HTMLFormControlsCollection extends HTMLCollection<Control> {
  override namedItem(name: string): unknown {
    const find = () => this.$_items().filter((each) => name && hasIdOrName(each, name));
    const found = find();
    return found.length > 1
      ? liveList(RadioNodeList, find as () => HTMLInputElement[])
      : (found[0] ?? null);
  }
}

export class HTMLFormElement extends HTMLElement {
  declare $_elements?: HTMLFormControlsCollection;

  get elements(): HTMLFormControlsCollection {
    const find = () =>
      controlsOf(this).filter((each) => each.$_kind.tag !== 'input' || each.type !== 'image');
    return (this.$_elements ??= liveList(HTMLFormControlsCollection, untilChanged(find, true)));
  }

  get length(): number {
    return this.elements.length;
  }

  get action(): string {
    return actionOf(this, 'action');
  }

  set action(value: string) {
    this.setAttribute('action', value);
  }

  submit(): void {
    submitForm(this, null, false);
  }

  requestSubmit(submitter: Control | null = null): void {
    checkSubmitter(this, submitter);
    submitForm(this, submitter, true);
  }

  reset(): void {
    resetForm(this);
  }

  checkValidity(): boolean {
    return validate(controlsOf(this), false);
  }

  reportValidity(): boolean {
    return validate(controlsOf(this), true);
  }

  [Symbol.iterator]() {
    return this.elements[Symbol.iterator]();
  }

  override $_connected(): void {
    addGroup(this);
  }
}

/** Makes what a class's instances lack a lookup in one of their collections, as `form.email` is. */
export function forwardMissing<T extends Element>(
  prototype: T,
  list: (element: T) => HTMLCollection,
  byName: boolean,
): void {
  const fallback = new Proxy(Object.create(Object.getPrototypeOf(prototype)) as object, {
    get(base, key, receiver: T) {
      const isOwn = key in base || typeof key !== 'string' || !receiver.$_kind;
      if (isOwn) return Reflect.get(base, key, receiver);
      const items = list(receiver);
      return (
        (/^\d+$/.test(key) ? items.item(+key) : byName ? items.namedItem(key) : null) ?? undefined
      );
    },
  });
  Object.setPrototypeOf(prototype, fallback);
}

export class HTMLFieldSetElement extends HTMLElement {
  get type(): string {
    return 'fieldset';
  }

  declare $_elements?: HTMLCollection;

  get elements(): HTMLCollection {
    return (this.$_elements ??= collection(() => findAll(this, isListed), true));
  }

  override $_connected(): void {
    addGroup(this);
  }
}

export class HTMLOutputElement extends HTMLElement {
  /** The default, once the value differs from it. */
  declare $_default?: string;

  get type(): string {
    return 'output';
  }

  get value(): string {
    return this.textContent!;
  }

  set value(value: string) {
    this.$_default = this.defaultValue;
    this.textContent = `${value}`;
  }

  get defaultValue(): string {
    return this.$_default ?? this.value;
  }

  set defaultValue(value: string) {
    if (this.$_default === undefined) this.textContent = `${value}`;
    else this.$_default = `${value}`;
  }

  $_reset(): void {
    this.textContent = this.defaultValue;
    this.$_default = undefined;
  }
}
