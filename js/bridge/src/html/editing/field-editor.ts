// Edits the text of an `input` or a `textarea`.
import type { Element } from '../../dom/element.ts';
import { isMutable } from '../forms/control.ts';
import type { TextField } from '../forms/text-field.ts';
import { flush } from '../../host/op-buffer.ts';
import type { Point } from '../../dom/ranges/boundary.ts';
import { Editor, type Extent } from './editor.ts';

export class FieldEditor extends Editor {
  constructor(private readonly field: TextField) {
    super(field.owner);
  }

  get box(): Element {
    flush();
    return this.field.editorPart ?? this.host;
  }

  get text(): string {
    return this.field.text;
  }

  get isMultiline(): boolean {
    return this.host.$_kind.tag === 'textarea';
  }

  get isReadOnly(): boolean {
    return !isMutable(this.field.owner);
  }

  get isSecret(): boolean {
    return this.field.owner.type === 'password';
  }

  selection(): [number, number] {
    const { start, end, direction } = this.field;
    return direction === 'backward' ? [end, start] : [start, end];
  }

  pointAt(offset: number): Point {
    const { box } = this;
    return box.$_first ? { node: box.$_first, offset } : { node: box, offset: 0 };
  }

  offsetAt({ node, offset }: Point): number {
    return Math.min(node.$_data === null && offset > 0 ? Infinity : offset, this.text.length);
  }

  protected setSelection(anchor: number, focus: number): void {
    const direction = anchor === focus ? 'none' : anchor < focus ? 'forward' : 'backward';
    this.field.select(
      Math.min(anchor, focus),
      Math.max(anchor, focus),
      direction,
      anchor !== focus,
    );
  }

  protected replace([start, end]: Extent, text: string, inputType: string): string | null {
    const { field, text: old } = this;
    const isComposing = inputType === 'insertCompositionText';
    const fitted = isComposing ? text : field.fit(text, old.length - (end - start));
    if (fitted === '' && start === end) return null;
    field.setByUser(old.slice(0, start) + fitted + old.slice(end));
    this.setSelection(start + fitted.length, start + fitted.length);
    return fitted;
  }

  protected snapshot(): () => void {
    const [text, selection] = [this.text, this.selection()];
    return () => {
      this.field.setByUser(text);
      this.setSelection(...selection);
    };
  }
}
