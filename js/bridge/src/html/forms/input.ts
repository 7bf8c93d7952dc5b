// `input`. What differs between its types is in `input-types/`.
import { getAttribute, hasAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { elementById } from '../../dom/ids.ts';
import { replaceState } from '../../dom/mirror.ts';
import { rootOf } from '../../dom/tree.ts';
import { stringOrEmpty } from '../../base/webidl.ts';
import { editorOf } from '../editing/active-editor.ts';
import type { Event } from '../../base/events/event.ts';
import type { KeyboardEvent } from '../input/ui-events.ts';
import { flush } from '../../host/op-buffer.ts';
import * as ops from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { emptyInside } from '../elements/parts.ts';
import type { FocusCause, Gesture, Press } from '../input/behaviour.ts';
import { type FileList, fileList } from '../input/data-transfer.ts';
import { lazily } from '../../host/parts.ts';
import { isMutable } from './control.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { focusedElement } from '../focus/focus.ts';
import type { DateField } from './dates/date-field.ts';
import { checkPickerMayShow } from './drop-down.ts';
import type { Suggestions } from './suggestions.ts';
import { INPUT_TYPES } from './input-types/index.ts';
import type { InputType } from './input-types/input-type.ts';
import { DATE, MONTH, type Scale } from './input-types/scales.ts';
import { rangeErrors, stepped } from './input-types/stepping.ts';
import { checkedInGroup, radioGroup, updateRadioGroup } from './radio-groups.ts';
import { markStale } from './refresh.ts';
import { submitImplicitly } from './submission.ts';
import { TextField } from './text-field.ts';
import { type ValidityError, VALIDITY_BITS, validityBits, willValidate } from './validity.ts';

const OWN_BITS =
  ops.STATE_CHECKED |
  ops.STATE_INDETERMINATE |
  ops.STATE_DEFAULT |
  ops.STATE_PLACEHOLDER_SHOWN |
  ops.STATE_READ_WRITE |
  ops.STATE_IN_RANGE |
  ops.STATE_OUT_OF_RANGE;

const suggestionsPart = lazily(() => import('./suggestions.ts'));

function typeName(attribute: string | null): string {
  const name = attribute?.toLowerCase() ?? 'text';
  return INPUT_TYPES.has(name) ? name : 'text';
}

function scaleOf(input: HTMLInputElement, isDate = false): Scale {
  const { scale } = input.$_type();
  if (scale && (!isDate || hasDate(input))) return scale;
  throw new DOMException(`This does not apply to type ${input.type}.`, 'InvalidStateError');
}

const hasDate = (input: HTMLInputElement) => /^(date|month|week|time)$/.test(input.type);

function step(input: HTMLInputElement, count: number): void {
  scaleOf(input);
  if (getAttribute(input, 'step')?.toLowerCase() === 'any') {
    throw new DOMException('The input has no step.', 'InvalidStateError');
  }
  const text = stepped(input, count);
  if (text !== undefined) input.$_store().setByScript(text);
}

// Testing tools shadow `value` and `checked` on the instance, so the code here never uses those.
export class HTMLInputElement extends HTMLElement {
  declare $_field?: TextField;
  declare $_checked?: boolean;
  /** Whether `checked` has stopped following its attribute. */
  declare $_checkedIsDirty?: boolean;
  declare $_indeterminate?: boolean;
  declare $_files?: FileList;
  declare $_dateField?: DateField;
  declare $_suggestions?: Suggestions;
  /** The type that its inside was built for, and what updates that. */
  declare $_built?: { type: InputType; update?: () => void };

  get type(): string {
    return typeName(getAttribute(this, 'type'));
  }

  set type(value: string) {
    setAttribute(this, 'type', `${value}`);
  }

  get value(): string {
    return this.$_value();
  }

  set value(value: string) {
    const [{ mode, sanitize }, text] = [this.$_type(), stringOrEmpty(value)];
    this.$_dateField?.forget();
    if (mode === 'attribute') setAttribute(this, 'value', text);
    else if (mode === 'value') this.$_store().setByScript(sanitize!(text, this));
    else if (text === '') this.files = fileList([]);
    else throw new DOMException('A file input can only be emptied.', 'InvalidStateError');
  }

  get checked(): boolean {
    return this.$_isChecked();
  }

  set checked(value: boolean) {
    this.$_setChecked(!!value);
  }

  get indeterminate(): boolean {
    return !!this.$_indeterminate;
  }

  set indeterminate(value: boolean) {
    this.$_indeterminate = !!value;
    markStale(this);
  }

  get files(): FileList | null {
    return this.type === 'file' ? (this.$_files ??= fileList([])) : null;
  }

  set files(files: FileList | null) {
    if (files) this.$_files = files;
    markStale(this);
  }

  get list(): Element | null {
    const list = elementById(rootOf(this), getAttribute(this, 'list') ?? '');
    return list?.$_kind.tag === 'datalist' ? list : null;
  }

  get valueAsNumber(): number {
    return this.$_type().scale?.parse(this.$_value()) ?? NaN;
  }

  set valueAsNumber(value: number) {
    if (Math.abs(value) === Infinity) throw new TypeError('The value is infinite.');
    const { format } = scaleOf(this);
    this.value = Number.isNaN(+value) ? '' : format(+value);
  }

  get valueAsDate(): Date | null {
    const value = this.type === 'month' ? DATE.parse(`${this.$_value()}-01`) : this.valueAsNumber;
    return hasDate(this) && !Number.isNaN(value) ? new Date(value) : null;
  }

  set valueAsDate(date: Date | null) {
    const [scale, time] = [scaleOf(this, true), date?.getTime() ?? NaN];
    this.value = scale === MONTH ? DATE.format(time).slice(0, -3) : scale.format(time);
  }

  /** The part in which its text scrolls. */
  $_overflow(): Element | undefined {
    flush();
    return this.$_textField()?.editorPart;
  }

  stepUp(count = 1): void {
    step(this, count | 0);
  }

  stepDown(count = 1): void {
    step(this, -count | 0);
  }

  showPicker(): void {
    checkPickerMayShow(this);
    if (this.$_id <= 0) return;
    flush();
    this.$_type().showPicker?.(this);
    if (!this.$_suggester()) return;
    this.focus({ preventScroll: true });
    this.$_suggestions?.open();
  }

  /** What offers the options of its `datalist`, if it has one and is typed into as text. */
  $_suggester(): Suggestions | undefined {
    if (!hasAttribute(this, 'list') || !this.$_built || !this.$_textField()) return undefined;
    if (this.type === 'password' || this.type === 'color') return undefined;
    return (this.$_suggestions ??= new (suggestionsPart().Suggestions)(this));
  }

  /** Waits for the `input` event's listeners, which often fill the list. */
  $_typedInto(): void {
    const { text } = this.$_store();
    const isCurrent = () => focusedElement() === this && this.$_store().text === text;
    if (!hasAttribute(this, 'list')) return;
    queueTask(() => {
      if (!isCurrent() || this.$_store().isCommitted) return;
      if (text === '') this.$_suggestions?.close();
      else this.$_suggester()?.open();
    });
  }

  override $_hasSegments(): boolean {
    return !!this.$_type().hasSegments;
  }

  $_type(): InputType {
    return INPUT_TYPES.get(typeName(getAttribute(this, 'type')))!;
  }

  $_store(): TextField {
    return (this.$_field ??= new TextField(this));
  }

  $_value(): string {
    const { mode, sanitize, fallback = '' } = this.$_type();
    if (mode === 'attribute') return getAttribute(this, 'value') ?? fallback;
    if (mode === 'value')
      return sanitize!(this.$_field?.dirty ?? getAttribute(this, 'value') ?? '', this);
    return this.$_files?.length ? `C:\\fakepath\\${this.$_files[0]!.name}` : '';
  }

  $_isChecked(): boolean {
    return !!this.$_checked;
  }

  $_setChecked(checked: boolean, isDirty = true): void {
    const changes = checked !== this.$_isChecked();
    this.$_checked = checked;
    this.$_checkedIsDirty = isDirty;
    if (changes) this.$_joinGroup();
  }

  /** A checked radio button unchecks the rest of its group, whose states depend on it. */
  $_joinGroup(): void {
    markStale(this);
    for (const other of this.type === 'radio' ? radioGroup(this) : []) {
      if (other !== this && this.$_checked) other.$_checked = false;
      markStale(other);
    }
  }

  override $_textField(): TextField | undefined {
    return this.$_type().text && this.$_store();
  }

  $_defaultText(): string {
    return this.$_type().sanitize?.(getAttribute(this, 'value') ?? '', this) ?? '';
  }

  $_filter(text: string): string {
    const line = text.replace(/[\r\n]+$/, '').replace(/\r\n|[\r\n]/g, ' ');
    return this.$_type().filter?.(line) ?? line;
  }

  $_isPlainText(): boolean {
    return this.$_type().text === 'plain';
  }

  $_validityErrors(): ValidityError[] {
    return this.$_type().errors?.(this) ?? [];
  }

  $_submitted(): unknown[] {
    return this.$_type().submitted?.(this) ?? [this.$_value()];
  }

  $_reset(): void {
    this.$_field?.setByScript(null);
    this.$_dateField?.forget();
    this.$_files = undefined;
    this.$_setChecked(hasAttribute(this, 'checked'), false);
  }

  override $_focusable(): boolean {
    return this.type !== 'hidden';
  }

  override $_skipsTab(from: Element | null): boolean {
    if (this.type !== 'radio') return false;
    return (checkedInGroup(this) ?? this) !== this || radioGroup(this).includes(from as this);
  }

  override $_focusChanged(focused: boolean, cause: FocusCause): void {
    this.$_type().focusChanged?.(this, focused, cause);
    this.$_suggestions?.close();
    if (!focused) this.$_field?.commit();
    else if (cause === 'keyboard') this.$_textField()?.select(0, Infinity, 'none', true);
  }

  override $_clickedBy(key: string): boolean {
    return !!this.$_type().clickKeys?.includes(key);
  }

  override $_keyDown(event: KeyboardEvent): boolean {
    return !!(this.$_suggester()?.keyDown(event) || this.$_type().keyDown?.(this, event));
  }

  override $_keyPress(event: KeyboardEvent): boolean {
    if (this.$_type().keyPress?.(this, event)) return true;
    if (event.key !== 'Enter' || this.$_clickedBy('Enter')) return false;
    editorOf(this)?.mayEdit('insertLineBreak');
    this.$_field?.commit();
    submitImplicitly(this);
    return true;
  }

  override $_press(press: Press): Gesture | undefined {
    return this.$_type().press?.(this, press) ?? this.$_suggester()?.press(press);
  }

  override $_beforeActivate(): (() => void) | undefined {
    return this.$_type().beforeActivate?.(this);
  }

  override $_activate(event: Event): void {
    this.$_type().activate?.(this, event);
  }

  override $_passesClicksOn(): boolean {
    return this.type === 'hidden';
  }

  override $_created(source?: this): void {
    // Until it has its original's state, a copy's `checked` attribute must not uncheck its group.
    if (source?.$_checked !== undefined) this.$_checkedIsDirty = true;
  }

  override $_cloned(source: this): void {
    if (source.$_field) this.$_store().dirty = source.$_field.dirty;
    if (source.$_checked !== undefined)
      this.$_setChecked(source.$_isChecked(), !!source.$_checkedIsDirty);
    if (source.$_indeterminate) this.$_indeterminate = true;
  }

  override $_changed(): void {
    markStale(this);
  }

  /** Shuts whatever it has dropped down. */
  $_closePanels(): void {
    this.$_dateField?.closePicker();
    this.$_suggestions?.close();
  }

  override $_disconnected(): void {
    this.$_closePanels();
    updateRadioGroup(this);
  }

  override $_connected(): void {
    updateRadioGroup(this);
    if (this.$_checked) this.$_joinGroup();
    else markStale(this);
  }

  override $_attributeChanged(name: string, value: string | null, old: string | null): void {
    if (name === 'class' || name === 'style') return;
    markStale(this);
    if (name === 'name' || name === 'type') updateRadioGroup(this);
    if (name === 'checked' && !this.$_checkedIsDirty) this.$_setChecked(value !== null, false);
    if ((name === 'name' || name === 'type') && this.$_checked) this.$_joinGroup();
    const field = this.$_field;
    if (!field || field.dirty === null) return;
    const { mode, sanitize, text } = this.$_type();
    if (name === 'type' && typeName(old) !== this.type) {
      if (mode === 'attribute' && field.dirty) setAttribute(this, 'value', field.dirty);
      field.dirty = sanitize?.(field.dirty, this) ?? null;
    } else if (!text && sanitize) {
      field.dirty = sanitize(field.dirty, this);
    }
  }

  /** The states that its type and value give it. */
  $_stateBits(): number {
    const { scale, fallback } = this.$_type();
    if (fallback) {
      const isRadio = this.type === 'radio';
      const isUnsure = isRadio ? !checkedInGroup(this) : this.$_indeterminate;
      const checked = this.$_checked ? ops.STATE_CHECKED : 0;
      return (
        checked |
        (isUnsure ? ops.STATE_INDETERMINATE : 0) |
        (hasAttribute(this, 'checked') ? ops.STATE_DEFAULT : 0)
      );
    }
    const isWritable = this.$_hasSegments() && isMutable(this);
    const bits = this.$_textField()?.stateBits() ?? (isWritable ? ops.STATE_READ_WRITE : 0);
    const isLimited =
      this.type === 'range' || hasAttribute(this, 'min') || hasAttribute(this, 'max');
    if (!scale || !isLimited || !willValidate(this)) return bits;
    const isOut = rangeErrors(this).some(([flag]) => flag !== 'stepMismatch');
    return bits | (isOut ? ops.STATE_OUT_OF_RANGE : ops.STATE_IN_RANGE);
  }

  override $_refresh(): void {
    const type = this.$_type();
    if (this.$_built?.type !== type) {
      this.$_closePanels();
      this.$_dateField = this.$_suggestions = undefined;
      this.$_built = { type, update: type.build?.(this, emptyInside(this)) };
    }
    this.$_built.update?.();
    replaceState(this, OWN_BITS | VALIDITY_BITS, this.$_stateBits() | validityBits(this));
  }
}
