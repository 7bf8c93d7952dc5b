// `textarea`.
import { replaceState } from '../../dom/mirror.ts';
import { childText } from '../../dom/tree.ts';
import { stringOrEmpty } from '../../base/webidl.ts';
import { STATE_PLACEHOLDER_SHOWN, STATE_READ_WRITE } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { emptyInside } from '../elements/parts.ts';
import { markStale } from './refresh.ts';
import { TextField } from './text-field.ts';
import { type ValidityError, VALIDITY_BITS, validityBits } from './validity.ts';

export class HTMLTextAreaElement extends HTMLElement {
  declare $_field?: TextField;

  get type(): string {
    return 'textarea';
  }

  get value(): string {
    return this.$_textField().text;
  }

  set value(value: string) {
    this.$_textField().setByScript(this.$_filter(stringOrEmpty(value)));
  }

  get defaultValue(): string {
    return childText(this);
  }

  set defaultValue(value: string) {
    this.textContent = `${value}`;
  }

  get textLength(): number {
    return this.$_textField().text.length;
  }

  override $_textField(): TextField {
    return (this.$_field ??= new TextField(this));
  }

  $_defaultText(): string {
    return this.$_filter(childText(this));
  }

  $_filter(text: string): string {
    return text.replace(/\r\n?/g, '\n');
  }

  $_isPlainText(): boolean {
    return true;
  }

  $_validityErrors(): ValidityError[] {
    return this.$_textField().errors();
  }

  $_reset(): void {
    this.$_textField().setByScript(null);
  }

  $_submitted(): string[] {
    return [this.$_textField().text];
  }

  override $_focusable(): boolean {
    return true;
  }

  override $_focusChanged(focused: boolean): void {
    if (!focused) this.$_textField().commit();
  }

  override $_cloned(source: this): void {
    if (source.$_field) this.$_textField().dirty = source.$_field.dirty;
  }

  override $_changed(): void {
    markStale(this);
  }

  override $_connected(): void {
    markStale(this);
  }

  override $_attributeChanged(name: string): void {
    if (name !== 'style' && name !== 'class') markStale(this);
  }

  override $_childrenChanged(): void {
    markStale(this);
  }

  override $_refresh(): void {
    const field = this.$_textField();
    if (!field.editorPart) field.build(emptyInside(this));
    field.show();
    const mask = VALIDITY_BITS | STATE_PLACEHOLDER_SHOWN | STATE_READ_WRITE;
    replaceState(this, mask, validityBits(this) | field.stateBits());
  }
}
