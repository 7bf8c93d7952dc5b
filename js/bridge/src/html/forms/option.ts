// `option` and `optgroup`.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { setState } from '../../dom/mirror.ts';
import { ancestorNamed, descendantText } from '../../dom/tree.ts';
import { splitTokens } from '../../base/webidl.ts';
import { STATE_CHECKED, STATE_DEFAULT } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { formOwner } from './control.ts';
import type { HTMLSelectElement } from './select.ts';

export const selectOf = (element: Element) => ancestorNamed<HTMLSelectElement>(element, 'select');

export class HTMLOptionElement extends HTMLElement {
  /** Whether `selected` has stopped following its attribute. */
  declare $_isDirty?: boolean;

  get selected(): boolean {
    selectOf(this)?.$_options();
    return this.$_isSelected();
  }

  set selected(value: boolean) {
    this.$_isDirty = true;
    this.$_choose(!!value);
  }

  get text(): string {
    return splitTokens(descendantText(this)).join(' ');
  }

  set text(value: string) {
    this.textContent = `${value}`;
  }

  get value(): string {
    return getAttribute(this, 'value') ?? this.text;
  }

  set value(value: string) {
    setAttribute(this, 'value', `${value}`);
  }

  get label(): string {
    return getAttribute(this, 'label') ?? this.text;
  }

  set label(value: string) {
    setAttribute(this, 'label', `${value}`);
  }

  get index(): number {
    return selectOf(this)?.$_options().indexOf(this) ?? 0;
  }

  get form(): Element | null {
    const select = selectOf(this);
    return select && formOwner(select);
  }

  $_isSelected(): boolean {
    return (this.$_state & STATE_CHECKED) !== 0;
  }

  $_setSelectedness(selected: boolean): void {
    setState(this, STATE_CHECKED, selected);
  }

  /** Selects it or not, and lets its list follow. */
  $_choose(selected: boolean): void {
    const select = selectOf(this);
    if (selected && select && !select.multiple) return select.$_selectOnly(this);
    if (selected === this.$_isSelected()) return;
    this.$_setSelectedness(selected);
    select?.$_optionsChanged();
  }

  override $_attributeChanged(name: string, value: string | null): void {
    if (name === 'selected') setState(this, STATE_DEFAULT, value !== null);
    if (name === 'selected' && !this.$_isDirty) this.$_choose(value !== null);
    else selectOf(this)?.$_changed();
  }

  override $_childrenChanged(): void {
    selectOf(this)?.$_changed();
  }
}

export class HTMLOptGroupElement extends HTMLElement {
  override $_childrenChanged(): void {
    selectOf(this)?.$_optionsChanged();
  }
}
