// The pseudo-classes of state, for selectors that script matches.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { parentOrHostElement } from '../../dom/tree.ts';
import { editingHostOf } from '../editing/editable.ts';
import {
  canBeDisabled,
  type Control,
  controlsOf,
  formOwner,
  isDisabled,
  isMutable,
} from '../forms/control.ts';
import type { HTMLInputElement } from '../forms/input.ts';
import type { HTMLOptionElement } from '../forms/option.ts';
import { isSubmitButton } from '../forms/submission.ts';
import { isInvalid, validityBits, willValidate } from '../forms/validity.ts';
import * as ops from '../../host/ops.generated.ts';
import { directionPart } from '../lazy-parts.ts';

const is = (element: Element, tags: RegExp) => tags.test(element.$_kind.tag);
const state = (bit: number) => (element: Element) => (element.$_state & bit) !== 0;
const validity = (bit: number) => (element: Element) =>
  (validityBits(element as Control) & bit) !== 0;

/** The bits of controls wait for the next flush, so these ask the control itself. */
function controlState(bit: number) {
  return (element: Element) => {
    const { tag } = element.$_kind;
    if (tag === 'input') return ((element as HTMLInputElement).$_stateBits() & bit) !== 0;
    return ((element.$_textField?.()?.stateBits() ?? 0) & bit) !== 0;
  };
}

function inherited(start: Element, name: string): string {
  for (let each: Element | null = start; each; each = parentOrHostElement(each)) {
    const value = getAttribute(each, name)?.toLowerCase();
    if (value !== undefined) return value;
  }
  return '';
}

function isDefault(element: Element): boolean {
  if (is(element, /^option$/)) return hasAttribute(element, 'selected');
  const form = isSubmitButton(element) && formOwner(element);
  return form
    ? controlsOf(form).find(isSubmitButton) === element
    : controlState(ops.STATE_DEFAULT)(element);
}

const isLink = (element: Element) =>
  /^(a|area)$/.test(element.localName) &&
  (hasAttribute(element, 'href') || hasAttribute(element, 'xlink:href'));
const isWritable = (element: Element) =>
  element.$_textField?.() || element.$_hasSegments?.()
    ? isMutable(element)
    : !is(element, /^input$/) && !!editingHostOf(element);
const canBeRequired = (element: Element) => is(element, /^(input|select|textarea)$/);
const isValidated = (element: Element) =>
  is(element, /^(form|fieldset)$/) || willValidate(element as Control);

/** The types of the view transition that runs on a root element. */
function transitionTypes(element: Element): Set<string> | undefined {
  const running = element.$_parent && Reflect.get(element.$_parent, 'activeViewTransition');
  return (running as { types: Set<string> } | null | undefined)?.types;
}

export const STATE_PSEUDO_CLASSES: Record<string, (element: Element, argument: string) => boolean> =
  {
    hover: state(ops.STATE_HOVER),
    active: state(ops.STATE_ACTIVE),
    focus: state(ops.STATE_FOCUS),
    'focus-visible': state(ops.STATE_FOCUS_VISIBLE),
    'focus-within': state(ops.STATE_FOCUS_WITHIN),
    target: state(ops.STATE_TARGET),
    modal: state(ops.STATE_MODAL),
    'popover-open': state(ops.STATE_POPOVER_OPEN),
    open: (each) =>
      is(each, /^(details|dialog)$/) ? hasAttribute(each, 'open') : state(ops.STATE_OPEN)(each),
    defined: (each) => !state(ops.STATE_UNDEFINED)(each),
    checked: (each) =>
      is(each, /^option$/)
        ? (each as HTMLOptionElement).selected
        : controlState(ops.STATE_CHECKED)(each),
    indeterminate: (each) =>
      is(each, /^progress$/)
        ? !hasAttribute(each, 'value')
        : controlState(ops.STATE_INDETERMINATE)(each),
    default: isDefault,
    disabled: isDisabled,
    enabled: (each) => canBeDisabled(each) && !isDisabled(each),
    required: (each) => canBeRequired(each) && hasAttribute(each, 'required'),
    optional: (each) => canBeRequired(each) && !hasAttribute(each, 'required'),
    'read-write': isWritable,
    'read-only': (each) => !isWritable(each),
    'placeholder-shown': controlState(ops.STATE_PLACEHOLDER_SHOWN),
    'in-range': controlState(ops.STATE_IN_RANGE),
    'out-of-range': controlState(ops.STATE_OUT_OF_RANGE),
    valid: (each) => isValidated(each) && !isInvalid(each),
    invalid: isInvalid,
    'user-valid': validity(ops.STATE_USER_VALID),
    'user-invalid': validity(ops.STATE_USER_INVALID),
    link: isLink,
    'any-link': isLink,
    '-webkit-any-link': isLink,
    dir: (each, way) => directionPart().directionOf(each) === way.trim().toLowerCase(),
    lang: (each, tag) =>
      `${inherited(each, 'lang')}-`.startsWith(`${tag.replace(/["' ]/g, '').toLowerCase()}-`),
    state: (each, name) => !!each.$_rare?.internals?.states.has(name.trim()),
    'active-view-transition': (each) => !!transitionTypes(each),
    'active-view-transition-type': (each, types) =>
      types.split(', ').some((type) => transitionTypes(each)?.has(type)),
    fullscreen: state(ops.STATE_FULLSCREEN),
    '-webkit-full-screen': state(ops.STATE_FULLSCREEN),
  };
