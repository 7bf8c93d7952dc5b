// What all form controls share: a form owner, and being disabled.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { elementById } from '../../dom/ids.ts';
import { ancestorNamed, childNamed, findAll, rootOf } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import type { HTMLElement } from '../../dom/html-element.ts';
import type { ValidityError } from './validity.ts';

export interface Control extends HTMLElement {
  type: string;
  value: string;
  /** The message that `setCustomValidity` gave. */
  $_customError?: string;
  /** Whether the user has changed it or tried to submit it, which `:user-invalid` waits for. */
  $_touched?: boolean;
  /** The constraints that it fails. */
  $_validityErrors?(): ValidityError[];
  /** Goes back to its default, as its form is reset. */
  $_reset?(): void;
  /** What it submits under its name. */
  $_submitted?(): unknown[];
  /** What it submits under names of its own choosing. */
  $_submittedEntries?(): Iterable<[string, unknown]>;
  /** What takes the focus and shows the message when it is invalid, if not itself. */
  $_validationAnchor?: Element;
}

const LISTED = /^(button|fieldset|input|object|output|select|textarea)$/;
const CAN_BE_DISABLED = /^(button|fieldset|input|optgroup|option|select|textarea)$/;

/** A custom element whose class has asked to be a control. */
export const isFormAssociated = (element: Element) => !!element.$_rare?.custom?.isFormAssociated;
export const isListed = (element: Element) =>
  LISTED.test(element.$_kind.tag) || isFormAssociated(element);
export const canBeDisabled = (element: Element) =>
  CAN_BE_DISABLED.test(element.$_kind.tag) || isFormAssociated(element);

export function formOwner(control: Element): Element | null {
  const id = getAttribute(control, 'form');
  if (id === null || !control.isConnected) return ancestorNamed(control, 'form');
  const form = elementById(rootOf(control), id);
  return form?.$_kind.tag === 'form' ? form : null;
}

/** The controls of a form, in tree order. */
export function controlsOf(form: Element): Control[] {
  const scope = hasAttribute(form, 'id') ? rootOf(form) : form;
  return findAll<Control>(scope, (each) => isListed(each) && formOwner(each) === form);
}

export function isDisabled(element: Element): boolean {
  if (!canBeDisabled(element)) return false;
  if (hasAttribute(element, 'disabled')) return true;
  const { tag } = element.$_kind;
  if (tag === 'option' || tag === 'optgroup') {
    const group = element.parentElement;
    return group?.$_kind.tag === 'optgroup' && hasAttribute(group, 'disabled');
  }
  for (let child = element, parent; (parent = child.parentElement); child = parent) {
    const disables = parent.$_kind.tag === 'fieldset' && hasAttribute(parent, 'disabled');
    if (disables && child !== childNamed(parent, 'legend')) return true;
  }
  return false;
}

export function isMutable(control: Element): boolean {
  return !hasAttribute(control, 'readonly') && !isDisabled(control);
}

export function fireInput(control: Element): void {
  fire(control, 'input', { bubbles: true, composed: true });
}

export function fireChange(control: Element): void {
  (control as Control).$_touched = true;
  control.$_changed?.();
  fire(control, 'change', { bubbles: true });
}

/** Tells the page of a change that the user made in one step. */
export function fireInputAndChange(control: Element): void {
  fireInput(control);
  fireChange(control);
}
