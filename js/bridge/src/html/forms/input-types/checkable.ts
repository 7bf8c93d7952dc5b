// Checkboxes and radio buttons.
import { getAttribute, hasAttribute } from '../../../dom/attributes.ts';
import { comparePosition, FOLLOWING } from '../../../dom/compare.ts';
import { moveFocus } from '../../focus/focus.ts';
import { isFocusable } from '../../focus/focusable.ts';
import { simulateClick } from '../../elements/click.ts';
import { addPart } from '../../elements/parts.ts';
import { fireInputAndChange } from '../control.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import { checkedInGroup, radioGroup } from '../radio-groups.ts';
import type { InputType } from './input-type.ts';

const CHECKABLE: InputType = {
  mode: 'attribute',
  fallback: 'on',
  clickKeys: [' '],
  submitted: (input) => (input.$_isChecked() ? [input.$_value()] : []),
  build: (_input, root) => void addPart(root, 'mark', { native: true }),
};

export const CHECKBOX: InputType = {
  ...CHECKABLE,
  errors: (input) =>
    hasAttribute(input, 'required') && !input.$_isChecked()
      ? [['valueMissing', 'Check this box to go on.']]
      : [],
  beforeActivate(input) {
    const [checked, { indeterminate }] = [input.$_isChecked(), input];
    input.$_setChecked(!checked);
    input.indeterminate = false;
    return () => {
      input.$_setChecked(checked);
      input.indeterminate = indeterminate;
    };
  },
  activate: (input) => input.isConnected && fireInputAndChange(input),
};

/** The radio buttons that the click under way has newly checked. */
const newlyChecked = new WeakSet<Input>();

export const RADIO: InputType = {
  ...CHECKABLE,
  errors(input) {
    // One without a name is in no group, and submits nothing.
    const isMissing =
      !!getAttribute(input, 'name') &&
      !checkedInGroup(input) &&
      radioGroup(input, (each) => hasAttribute(each, 'required')).length > 0;
    return isMissing ? [['valueMissing', 'Choose one of these.']] : [];
  },
  beforeActivate(input) {
    const previous = checkedInGroup(input);
    if (previous !== input) newlyChecked.add(input);
    input.$_setChecked(true);
    return () => {
      newlyChecked.delete(input);
      (previous ?? input).$_setChecked(!!previous);
    };
  },
  activate: (input) => newlyChecked.delete(input) && input.isConnected && fireInputAndChange(input),
  keyDown(input, event) {
    if (!event.key.startsWith('Arrow') || event.ctrlKey || event.altKey || event.metaKey)
      return false;
    const group = radioGroup(input, isFocusable).sort((a, b) =>
      comparePosition(a, b) & FOLLOWING ? -1 : 1,
    );
    const next = group.at(
      (group.indexOf(input) + (/Down|Right/.test(event.key) ? 1 : -1)) % group.length,
    );
    if (!next || next === input) return false;
    moveFocus(next, 'keyboard');
    simulateClick(next, true, event);
    return true;
  },
};
