// The text and selection of an `input` or a `textarea`, and the parts that show them.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import type { Editor } from '../editing/editor.ts';
import { fireLater } from '../../base/events/dispatch.ts';
import { STATE_PLACEHOLDER_SHOWN, STATE_READ_WRITE } from '../../host/ops.generated.ts';
import { addPart, setPartText } from '../elements/parts.ts';
import { integerAttribute } from '../../dom/reflect.ts';
import { scheduleSelectionChange } from '../editing/selection-state.ts';
import { type Control, fireChange, isMutable } from './control.ts';
import { showLines } from './field-lines.ts';
import { hideValidationMessage, type ValidityError } from './validity.ts';

export interface FieldOwner extends Control {
  /** The text until the user or script sets another. */
  $_defaultText(): string;
  /** The value, where it can differ from the text. */
  $_value?(): string;
  /** What is left of typed or pasted text once all that the field refuses is gone. */
  $_filter(text: string): string;
  /** Whether `maxlength` and the selection's API apply. */
  $_isPlainText(): boolean;
  /** The user has changed the text. */
  $_typedInto?(): void;
}

/** Gives an empty last line something to hold the caret. */
const ZERO_WIDTH_SPACE = '\u200b';

export class TextField {
  /** The text that was set or typed, or null while it follows the default. */
  dirty: string | null = null;
  direction = 'none';
  editor?: Editor;
  editorPart?: Element;
  private placeholderPart?: Element;
  private from = 0;
  private to = 0;
  /** The value before the user's edits, until `change` has told of them. */
  private committed: string | null = null;
  private isByUser = false;

  constructor(readonly owner: FieldOwner) {}

  get text(): string {
    return this.dirty ?? this.owner.$_defaultText();
  }

  private get value(): string {
    return this.owner.$_value?.() ?? this.text;
  }

  get start(): number {
    return Math.min(this.from, this.text.length);
  }

  get end(): number {
    return Math.min(this.to, this.text.length);
  }

  select(start: number, end: number, direction: string, firesSelect: boolean): void {
    const { length } = this.text;
    const to = Math.min(end, length);
    const from = Math.min(start, to);
    const isSame = from === this.from && to === this.to && direction === this.direction;
    [this.from, this.to, this.direction] = [from, to, direction];
    if (isSame) return;
    scheduleSelectionChange(this.owner);
    if (firesSelect && this.owner.$_id > 0) fireLater(this.owner, 'select', { bubbles: true });
  }

  /** Null goes back to the default. A caller that `selects` next has the selection left as it is. */
  setByScript(text: string | null, selects = false): void {
    const old = this.text;
    this.dirty = text;
    if (this.text === old) return;
    this.isByUser = false;
    if (!selects)
      [this.from, this.to, this.direction] = [this.text.length, this.text.length, 'none'];
    if (this.committed === this.value) this.committed = null;
    this.editor?.forgetHistory();
    this.owner.$_changed?.();
  }

  setByUser(text: string): void {
    this.committed ??= this.value;
    this.dirty = text;
    this.isByUser = true;
    this.owner.$_changed?.();
    this.owner.$_typedInto?.();
    hideValidationMessage();
  }

  /** Whether `change` has told of all that the user did. */
  get isCommitted(): boolean {
    return this.committed === null;
  }

  /** Fires `change` if the user's edits came to anything. */
  commit(): void {
    const { committed } = this;
    this.committed = null;
    if (committed !== null && committed !== this.value) fireChange(this.owner);
  }

  /** As much of the text as may join `kept` other characters. */
  fit(text: string, kept: number): string {
    const limit = this.owner.$_isPlainText()
      ? (integerAttribute(this.owner, 'maxlength') ?? -1)
      : -1;
    const allowed = this.owner.$_filter(text);
    if (limit < 0 || kept + allowed.length <= limit) return allowed;
    return allowed.slice(0, Math.max(0, limit - kept)).replace(/[\ud800-\udbff]$/, '');
  }

  errors(): ValidityError[] {
    const { owner } = this;
    const { length } = owner.value;
    if (length === 0) {
      const isMissing = hasAttribute(owner, 'required') && isMutable(owner);
      return isMissing ? [['valueMissing', 'Fill in this field.']] : [];
    }
    if (!this.isByUser || !owner.$_isPlainText()) return [];
    const [least = 0, most = -1] = ['minlength', 'maxlength'].map((name) =>
      integerAttribute(owner, name),
    );
    if (length < least) return [['tooShort', `Use at least ${least} characters.`]];
    return most >= 0 && length > most ? [['tooLong', `Use at most ${most} characters.`]] : [];
  }

  build(parent: Node): void {
    this.editorPart = addPart(addPart(parent, 'field'), 'editor');
    this.placeholderPart = undefined;
  }

  /** Shows the text, or else the placeholder. */
  show(placeholder = getAttribute(this.owner, 'placeholder')): void {
    const { text, editorPart } = this;
    showLines(editorPart!, text === '' || text.endsWith('\n') ? text + ZERO_WIDTH_SPACE : text);
    if (placeholder && text === '') {
      this.placeholderPart ??= addPart(editorPart!.$_parent!, 'placeholder', {
        pseudo: 'placeholder',
      });
      setPartText(this.placeholderPart, placeholder);
    } else {
      this.placeholderPart?.remove();
      this.placeholderPart = undefined;
    }
  }

  stateBits(): number {
    const showsPlaceholder = this.text === '' && hasAttribute(this.owner, 'placeholder');
    return (
      (showsPlaceholder ? STATE_PLACEHOLDER_SHOWN : 0) |
      (isMutable(this.owner) ? STATE_READ_WRITE : 0)
    );
  }
}
