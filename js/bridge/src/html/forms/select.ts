// `select`: its options, and which of them are chosen.
import { hasAttribute } from '../../dom/attributes.ts';
import { HTMLCollection, liveList } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { replaceState } from '../../dom/mirror.ts';
import { remove } from '../../dom/mutation.ts';
import { findAll } from '../../dom/tree.ts';
import type { KeyboardEvent } from '../input/ui-events.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import type { Gesture, Press } from '../input/behaviour.ts';
import { flush } from '../../host/op-buffer.ts';
import { isDisabled } from './control.ts';
import { checkPickerMayShow } from './drop-down.ts';
import { type HTMLOptionElement as Option, selectOf } from './option.ts';
import { markStale } from './refresh.ts';
import { SelectView } from './select-view.ts';
import { type ValidityError, VALIDITY_BITS, validityBits } from './validity.ts';

export class HTMLOptionsCollection extends HTMLCollection<Option> {
  declare $_select: HTMLSelectElement;

  override get length(): number {
    return this.$_items().length;
  }

  override set length(length: number) {
    this.$_select.length = length;
  }

  get selectedIndex(): number {
    return this.$_select.selectedIndex;
  }

  set selectedIndex(index: number) {
    this.$_select.selectedIndex = index;
  }

  add(option: Element, before?: Element | number | null): void {
    this.$_select.add(option, before);
  }

  remove(index: number): void {
    this.$_select.remove(index);
  }

  override $_setItem(index: number, option: Option | null): void {
    if (!option) return this.remove(index);
    if (index > this.length) this.length = index;
    if (index < this.length) this.item(index)!.replaceWith(option);
    else this.add(option);
  }
}

const MAX_LENGTH = 100_000;

export class HTMLSelectElement extends HTMLElement {
  declare multiple: boolean;
  declare size: number;
  /** The options, or undefined since they last changed. */
  declare $_list?: Option[];
  /** The option that was chosen before they changed, which a newly chosen one outranks. */
  declare $_previouslySelected?: Option;
  declare $_collection?: HTMLOptionsCollection;
  declare $_view?: SelectView;

  get type(): string {
    return this.multiple ? 'select-multiple' : 'select-one';
  }

  get options(): HTMLOptionsCollection {
    this.$_collection ??= liveList(HTMLOptionsCollection, () => this.$_options());
    this.$_collection.$_select = this;
    return this.$_collection;
  }

  declare $_selectedList?: HTMLCollection<Option>;

  get selectedOptions(): HTMLCollection<Option> {
    return (this.$_selectedList ??= liveList(HTMLCollection<Option>, () =>
      this.$_selectedOptions(),
    ));
  }

  get length(): number {
    return this.$_options().length;
  }

  set length(length: number) {
    if (length >>> 0 > MAX_LENGTH) return;
    for (const option of this.$_options().slice(length >>> 0)) remove(option);
    for (let count = this.length; count < length; count++) {
      this.append(this.$_document.createElement('option'));
    }
  }

  get selectedIndex(): number {
    return this.$_options().findIndex((option) => option.$_isSelected());
  }

  set selectedIndex(index: number) {
    this.$_selectOnly(this.$_options()[index | 0], true);
  }

  get value(): string {
    return this.$_selectedOptions()[0]?.value ?? '';
  }

  set value(value: string) {
    this.$_selectOnly(
      this.$_options().find((option) => option.value === `${value}`),
      true,
    );
  }

  showPicker(): void {
    checkPickerMayShow(this);
    flush();
    if (this.$_id > 0) this.$_view?.open();
  }

  item(index: number): Option | null {
    return this.options.item(index);
  }

  namedItem(name: string): unknown {
    return this.options.namedItem(name);
  }

  add(option: Element, before?: Element | number | null): void {
    const next = (typeof before === 'number' ? this.$_options()[before] : before) ?? null;
    (next?.$_parent ?? this).insertBefore(option, next);
  }

  override remove(index?: number): void {
    const node = index === undefined ? this : this.$_options()[index];
    if (node) remove(node);
  }

  [Symbol.iterator]() {
    return this.options[Symbol.iterator]();
  }

  $_isDropDown(): boolean {
    return !this.multiple && this.size <= 1;
  }

  /** The options, of which a drop-down has one chosen if they have changed since the last call. */
  $_options(): Option[] {
    if (this.$_list) return this.$_list;
    const isOwn = (each: Element) => each.$_kind.tag === 'option' && selectOf(each) === this;
    const options = (this.$_list = findAll<Option>(this, isOwn));
    if (this.multiple) return options;
    const fallback = () =>
      this.$_isDropDown() ? options.find((each) => !isDisabled(each)) : undefined;
    const selected = options.filter((each) => each.$_isSelected());
    const chosen =
      selected.findLast((each) => each !== this.$_previouslySelected) ?? selected[0] ?? fallback();
    for (const option of options) option.$_setSelectedness(option === chosen);
    return options;
  }

  $_selectedOptions(): Option[] {
    return this.$_options().filter((option) => option.$_isSelected());
  }

  $_selectOnly(chosen: Option | undefined, makesDirty = false): void {
    for (const option of this.$_options()) option.$_setSelectedness(option === chosen);
    if (chosen && makesDirty) chosen.$_isDirty = true;
    markStale(this);
  }

  $_optionsChanged(): void {
    if (this.$_list) this.$_previouslySelected = this.$_list.find((each) => each.$_isSelected());
    this.$_list = undefined;
    markStale(this);
  }

  $_validityErrors(): ValidityError[] {
    if (!hasAttribute(this, 'required')) return [];
    const [first] = this.$_selectedOptions();
    const isFirst = first === this.$_options()[0] && first?.$_parent === this;
    const isMissing = !first || (this.$_isDropDown() && isFirst && first.value === '');
    return isMissing ? [['valueMissing', 'Choose an item from the list.']] : [];
  }

  $_submitted(): string[] {
    return this.$_selectedOptions().flatMap((option) => (isDisabled(option) ? [] : option.value));
  }

  $_reset(): void {
    for (const option of this.$_options()) {
      option.$_isDirty = false;
      option.$_setSelectedness(hasAttribute(option, 'selected'));
    }
    this.$_optionsChanged();
    this.$_previouslySelected = undefined;
  }

  override $_focusable(): boolean {
    return true;
  }

  override $_focusChanged(): void {
    this.$_view?.close();
  }

  override $_keyDown(event: KeyboardEvent): boolean {
    return !!this.$_view?.keyDown(event);
  }

  override $_keyPress(event: KeyboardEvent): boolean {
    return !!this.$_view?.keyPress(event);
  }

  override $_press(press: Press): Gesture | undefined {
    return this.$_view?.press(press);
  }

  override $_changed(): void {
    markStale(this);
  }

  override $_connected(): void {
    markStale(this);
  }

  override $_disconnected(): void {
    this.$_view?.close();
  }

  override $_childrenChanged(): void {
    this.$_optionsChanged();
  }

  override $_attributeChanged(name: string): void {
    if (name === 'multiple' || name === 'size') this.$_optionsChanged();
    else if (name !== 'class' && name !== 'style') markStale(this);
  }

  override $_refresh(): void {
    (this.$_view ??= new SelectView(this)).update();
    replaceState(this, VALIDITY_BITS, validityBits(this));
  }
}
