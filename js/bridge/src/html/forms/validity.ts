// Constraint validation: what is wrong with a control, and telling the user of it.
import { hasAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { remove } from '../../dom/mutation.ts';
import { ancestorNamed, findAll } from '../../dom/tree.ts';
import { accessor, type Interface, mixin } from '../../base/webidl.ts';
import { fire } from '../../base/events/dispatch.ts';
import { focusByScript, focusTarget } from '../focus/focus.ts';
import * as ops from '../../host/ops.generated.ts';
import { addOverlay } from '../elements/overlay.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { viewport } from '../../view/viewport.ts';
import {
  type Control,
  controlsOf,
  formOwner,
  isDisabled,
  isFormAssociated,
  isListed,
} from './control.ts';
import { labelsOf } from './label.ts';

export const FLAGS = [
  'customError',
  'badInput',
  'valueMissing',
  'typeMismatch',
  'patternMismatch',
  'tooLong',
  'tooShort',
  'rangeUnderflow',
  'rangeOverflow',
  'stepMismatch',
] as const;

export type ValidityError = [flag: (typeof FLAGS)[number], message: string];

const MESSAGE_MS = 5000;

export function validityErrorsOf(control: Control): ValidityError[] {
  const own = control.$_validityErrors?.() ?? [];
  return control.$_customError ? [['customError', control.$_customError], ...own] : own;
}

export function willValidate(control: Control): boolean {
  const { tag } = control.$_kind;
  const isBuiltIn = /^(input|select|textarea|button)$/.test(tag);
  if (isBuiltIn ? /^(hidden|reset|button)$/.test(control.type) : !isFormAssociated(control))
    return false;
  if (isDisabled(control)) return false;
  const isReadOnly = tag !== 'select' && tag !== 'button' && hasAttribute(control, 'readonly');
  return !isReadOnly && !ancestorNamed(control, 'datalist');
}

/** Whether a control, or any in a form or fieldset, fails its constraints. */
export function isInvalid(element: Element): boolean {
  const { tag } = element.$_kind;
  if (tag === 'form') return controlsOf(element).some(fails);
  return tag === 'fieldset'
    ? findAll<Control>(element, isListed).some(fails)
    : fails(element as Control);
}

function fails(control: Control): boolean {
  return willValidate(control) && validityErrorsOf(control).length > 0;
}

export const VALIDITY_BITS =
  ops.STATE_VALID | ops.STATE_INVALID | ops.STATE_USER_VALID | ops.STATE_USER_INVALID;

export function validityBits(control: Control): number {
  if (!willValidate(control)) return 0;
  const touched = control.$_touched;
  if (validityErrorsOf(control).length === 0)
    return ops.STATE_VALID | (touched ? ops.STATE_USER_VALID : 0);
  return ops.STATE_INVALID | (touched ? ops.STATE_USER_INVALID : 0);
}

let shown: { box: Element; timer: Task } | undefined;

export function hideValidationMessage(): void {
  if (!shown) return;
  remove(shown.box);
  cancelTask(shown.timer);
  shown = undefined;
}

function showMessage(control: Control): void {
  focusByScript(control.$_validationAnchor ?? control);
  hideValidationMessage();
  const message = validityErrorsOf(control)[0]?.[1];
  const box = message && addOverlay('validation-message');
  if (!box) return;
  const { left, top, bottom } = (control.$_validationAnchor ?? control).getBoundingClientRect();
  const side = bottom + 60 < viewport.height ? `top:${bottom}` : `bottom:${viewport.height - top}`;
  setAttribute(box, 'style', `left:${Math.max(0, left)}px;${side}px`);
  box.textContent = message;
  shown = { box, timer: queueTask(hideValidationMessage, MESSAGE_MS) };
}

/** Fires `invalid` at each control that fails, and returns whether none did. */
export function validate(controls: Control[], report: boolean): boolean {
  const failing = controls.filter(fails);
  const unhandled = failing.filter((each) => fire(each, 'invalid', { cancelable: true }));
  const first = report
    ? unhandled.find((each) => focusTarget(each.$_validationAnchor ?? each))
    : undefined;
  if (first) showMessage(first);
  return failing.length === 0;
}

export class ValidityState {
  constructor(readonly $_control: Control) {}

  get valid(): boolean {
    return validityErrorsOf(this.$_control).length === 0;
  }
}

for (const flag of FLAGS) {
  accessor(ValidityState.prototype, flag, function () {
    return validityErrorsOf(this.$_control).some(([each]) => each === flag);
  });
}

/** Adds what every listed control has: its form, its labels and validation. */
export function addControlMembers<T extends Interface<Element>>(type: T, hasLabels = true): T {
  if (hasLabels) {
    mixin(type as unknown as Interface<Control>, {
      get labels() {
        return this.type === 'hidden' ? null : labelsOf(this);
      },
    });
  }
  mixin(type as unknown as Interface<Control & { $_validity?: ValidityState }>, {
    get form(): Element | null {
      return formOwner(this);
    },
    get validity(): ValidityState {
      return (this.$_validity ??= new ValidityState(this));
    },
    get willValidate(): boolean {
      return willValidate(this);
    },
    get validationMessage(): string {
      return (willValidate(this) && validityErrorsOf(this)[0]?.[1]) || '';
    },
    checkValidity(): boolean {
      return validate([this], false);
    },
    reportValidity(): boolean {
      return validate([this], true);
    },
    setCustomValidity(message: string): void {
      this.$_customError = `${message}`.replace(/\r\n?/g, '\n');
      this.$_changed?.();
    },
  });
  return type;
}
