// Checkboxes and radio buttons.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import { findAll, rootOf } from '../../dom/tree.ts';
import { moveFocus } from '../../focus/focus.ts';
import { isFocusable } from '../../focus/focusable.ts';
import { simulateClick } from '../../html/click.ts';
import { addPart } from '../../html/parts.ts';
import { announceChange, formOwner } from '../control.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { InputType } from './input-type.ts';
import { untilChanged } from '../../dom/collections.ts';
import type { Node } from '../../dom/node.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    radios?: () => Map<string, Input[]>;
  }
}

function radiosByName(root: Node): Map<string, Input[]> {
  const byName = new Map<string, Input[]>();
  for (const each of findAll<Input>(
    root,
    (it) => it.$_kind.tag === 'input' && it.type === 'radio',
  )) {
    const name = getAttribute(each, 'name') ?? '';
    if (!byName.get(name)?.push(each)) byName.set(name, [each]);
  }
  return byName;
}

/** The radio buttons of which one can be checked, this one included. */
export function radioGroup(input: Input): Input[] {
  const [name, root, form] = [getAttribute(input, 'name'), rootOf(input), formOwner(input)];
  if (!name || root === input) return [input];
  const radios = ((root.$_rare ??= {}).radios ??= untilChanged(() => radiosByName(root), true));
  return (
    radios()
      .get(name)
      ?.filter((each) => formOwner(each) === form) ?? [input]
  );
}

const CHECKABLE: InputType = {
  mode: 'attribute',
  fallback: 'on',
  clickKeys: [' '],
  submitted: (input) => (input.$_isChecked() ? [input.$_value()] : []),
  build: (_input, root) => void addPart(root, 'mark', { native: true }),
};

export const CHECKBOX: InputType = {
  ...CHECKABLE,
  problems: (input) =>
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
  activate: (input) => input.isConnected && announceChange(input),
};

/** The radio buttons that the click under way has newly checked. */
const newlyChecked = new WeakSet<Input>();

export const RADIO: InputType = {
  ...CHECKABLE,
  problems(input) {
    const group = radioGroup(input);
    const isMissing =
      group.some((each) => hasAttribute(each, 'required')) &&
      !group.some((each) => each.$_isChecked());
    return isMissing ? [['valueMissing', 'Choose one of these.']] : [];
  },
  beforeActivate(input) {
    const previous = radioGroup(input).find((each) => each.$_isChecked());
    if (previous !== input) newlyChecked.add(input);
    input.$_setChecked(true);
    return () => {
      newlyChecked.delete(input);
      (previous ?? input).$_setChecked(!!previous);
    };
  },
  activate: (input) => newlyChecked.delete(input) && input.isConnected && announceChange(input),
  keyDown(input, event) {
    if (!event.key.startsWith('Arrow') || event.ctrlKey || event.altKey || event.metaKey)
      return false;
    const group = radioGroup(input).filter(isFocusable);
    const next = group.at(
      (group.indexOf(input) + (/Down|Right/.test(event.key) ? 1 : -1)) % group.length,
    );
    if (!next || next === input) return false;
    moveFocus(next, 'keyboard');
    simulateClick(next, true, event);
    return true;
  },
};
