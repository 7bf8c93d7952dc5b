// `option` and `optgroup`.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { setState } from '../../dom/mirror.ts';
import { descendantText } from '../../dom/tree.ts';
import { splitTokens } from '../../base/webidl.ts';
import { STATE_CHECKED, STATE_DEFAULT } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { formOwner } from './control.ts';
import type { HTMLSelectElement } from './select.ts';

/** https://html.spec.whatwg.org/multipage/form-elements.html#option-element-nearest-ancestor-select */
export function selectOf(element: Element): HTMLSelectElement | null {
  let groups = 0;
  for (let each = element.$_parent; each; each = each.$_parent) {
    const { tag } = each.$_kind;
    if (tag === 'select') return each as HTMLSelectElement;
    if (tag === 'optgroup' ? ++groups > 1 : /^(datalist|hr|option)$/.test(tag)) break;
  }
  return null;
}

/** An attribute that `setAttributeNS` has not put in a namespace. */
const plainAttribute = (element: Element, name: string) =>
  element.$_rare?.namespaces?.get(name) ? null : getAttribute(element, name);

export class HTMLOptionElement extends HTMLElement {
  /** Whether `selected` has stopped following its attribute. */
  declare $_isDirty?: boolean;
  /** Its list, while it lies in an element that would not tell the list of its going. */
  declare $_distantList?: HTMLSelectElement | null;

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
    return plainAttribute(this, 'value') ?? this.text;
  }

  set value(value: string) {
    setAttribute(this, 'value', `${value}`);
  }

  get label(): string {
    return plainAttribute(this, 'label') ?? this.text;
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

  override $_connected(moved: boolean): void {
    const { tag } = this.$_parent!.$_kind;
    if (tag === 'select' || tag === 'optgroup') return;
    this.$_distantList = selectOf(this);
    // One that has come with its list is known already, and the choice must stay.
    if (moved || !this.$_distantList?.$_list?.includes(this))
      this.$_distantList?.$_optionsChanged();
  }

  override $_disconnected(): void {
    if (this.$_distantList && selectOf(this) !== this.$_distantList)
      this.$_distantList.$_optionsChanged();
    this.$_distantList &&= null;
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
