// Edits the text of an `input` or a `textarea`.
import type { Element } from '../../dom/element.ts';
import { isMutable } from '../forms/control.ts';
import { offsetInLines, pointInLines } from '../forms/field-lines.ts';
import type { TextField } from '../forms/text-field.ts';
import { flush } from '../../host/op-buffer.ts';
import type { Extent, Point } from '../../dom/ranges/boundary.ts';
import type { Revert } from './content/changes.ts';
import { Content } from './content/paragraph.ts';
import { Editor } from './editor.ts';

/** The history keeps such points, and their index stays good when the nodes change. */
type FieldPoint = Point & { index?: number };

export class FieldEditor extends Editor {
  readonly isRich = false;
  /** The offset at which the caret goes with the text before it. */
  private upstreamAt = -1;

  constructor(private readonly field: TextField) {
    super(field.owner);
  }

  get box(): Element {
    flush();
    return this.field.editorPart ?? this.host;
  }

  get content(): Content {
    return new Content(this.box);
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

  selection(): [Point, Point] {
    const { start, end, direction } = this.field;
    const [anchor, focus] = direction === 'backward' ? [end, start] : [start, end];
    return [this.pointAt(anchor), this.pointAt(focus)];
  }

  whole(): Extent {
    return [this.pointAt(0), this.pointAt(this.field.text.length)];
  }

  textIn([start, end]: Extent): string {
    return this.field.text.slice(this.offsetAt(start), this.offsetAt(end));
  }

  private pointAt(index: number): FieldPoint {
    return { ...pointInLines(this.box, index), index, upstream: index === this.upstreamAt };
  }

  /** What is shown may end in a character that only holds the last line open. */
  private offsetAt(point: FieldPoint): number {
    return Math.min(point.index ?? offsetInLines(this.box, point), this.field.text.length);
  }

  protected setSelection(anchor: Point, focus: Point): void {
    const [from, to] = [this.offsetAt(anchor), this.offsetAt(focus)];
    const direction = from === to ? 'none' : from < to ? 'forward' : 'backward';
    this.upstreamAt = focus.upstream ? to : -1;
    this.field.select(Math.min(from, to), Math.max(from, to), direction, from !== to);
  }

  protected targetRanges(): object[] {
    return [];
  }

  protected replace(extent: Extent, text: string, inputType: string): [string, Revert] | null {
    const { field } = this;
    const [start, end] = [this.offsetAt(extent[0]), this.offsetAt(extent[1])];
    const isComposing = inputType === 'insertCompositionText';
    const fitted = isComposing ? text : field.fit(text, field.text.length - (end - start));
    if (fitted === '' && start === end) return null;
    const revert = this.splice(start, end, fitted);
    this.upstreamAt = -1;
    field.select(start + fitted.length, start + fitted.length, 'none', false);
    return [fitted, revert];
  }

  private splice(start: number, end: number, text: string): Revert {
    const old = this.field.text;
    this.field.setByUser(old.slice(0, start) + text + old.slice(end));
    // A slice would keep the whole of the old text alive.
    const removed = [...old.slice(start, end)].join('');
    return this.splice.bind(this, start, start + text.length, removed);
  }
}
