// Makes a custom element a control of its form, and tells it when its form or its being disabled changes.
// https://html.spec.whatwg.org/multipage/custom-elements.html#form-associated-custom-element
import { invalidateLists } from '../../dom/attributes.ts';
import { definitionFor } from '../../dom/custom/index.ts';
import type { Element } from '../../dom/element.ts';
import { onConnected, onDisconnected } from '../../dom/hooks.ts';
import { replaceState } from '../../dom/mirror.ts';
import { findAll } from '../../dom/tree.ts';
import { STATE_DISABLED } from '../../host/ops.generated.ts';
import { type Control, formOwner, isDisabled } from '../forms/control.ts';
import { markStale } from '../forms/refresh.ts';
import { VALIDITY_BITS, validityBits } from '../forms/validity.ts';
import { setHiddenAttribute } from '../../dom/hidden-attributes.ts';

/** What each has last been told. */
const told = new WeakMap<Element, { form: Element | null; isDisabled: boolean }>();

function review(element: Element): void {
  const old = told.get(element);
  if (!old) return;
  const now = { form: formOwner(element), isDisabled: isDisabled(element) };
  told.set(element, now);
  markStale(element);
  const definition = definitionFor(element)!;
  if (now.form !== old.form) definition.call('formAssociated', element, now.form);
  if (now.isDisabled !== old.isDisabled) definition.call('formDisabled', element, now.isDisabled);
}

/** Call it when an attribute has changed that bears on the element, or on what a fieldset holds. */
export function reviewWithin(element: Element): void {
  review(element);
  if (element.$_kind.tag === 'fieldset') findAll(element, (each) => told.has(each)).forEach(review);
}

export function associate(element: Element): void {
  const control = element as Control;
  control.$_changed = () => markStale(control);
  control.$_reset = () => definitionFor(control)!.call('formReset', control);
  control.$_refresh = () => {
    const disabled = isDisabled(control) ? STATE_DISABLED : 0;
    replaceState(control, VALIDITY_BITS | STATE_DISABLED, validityBits(control) | disabled);
  };
  setHiddenAttribute(control, 'form-associated', '');
  invalidateLists();
  told.set(control, { form: null, isDisabled: false });
  review(control);
}

onConnected(review);
onDisconnected(review);
