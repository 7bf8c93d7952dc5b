// What fields and editable content share: edits with their events, and undo.
//
// Both are seen as one string with a selection, counted in UTF-16 units.
import type { Element } from '../../dom/element.ts';
import { fire } from '../../base/events/dispatch.ts';
import { FROM_USER, type Init, InputEvent } from '../input/ui-events.ts';
import { caretRect, revealRect } from '../../view/geometry/for-input.ts';
import type { Point } from '../../dom/ranges/boundary.ts';

export type Extent = [start: number, end: number];

interface Step {
  restore(): void;
  /** The selection in the state that the step leaves. */
  from: [anchor: number, focus: number];
}

const MAX_UNDO_STEPS = 200;
/** Edits of these kinds that follow one another are undone together. */
const TYPING = /^(insert(Text|LineBreak|Paragraph|CompositionText)|delete(Content|Word)\w+)$/;

export abstract class Editor {
  /** Where the caret aims while it moves up and down. */
  goalX: number | undefined;
  /** Whether the caret, at a wrap, is at the end of the earlier line. */
  upstream = false;
  private undoSteps: Step[] = [];
  private redoSteps: Step[] = [];
  private isTyping = false;

  /** `host` is the element that has the focus and gets the events. */
  constructor(readonly host: Element) {}

  /** The element in which the text is laid out. */
  abstract get box(): Element;
  abstract get text(): string;
  abstract get isMultiline(): boolean;
  abstract get isReadOnly(): boolean;
  abstract get isSecret(): boolean;
  abstract selection(): [anchor: number, focus: number];
  abstract pointAt(offset: number): Point;
  abstract offsetAt(point: Point): number;
  protected abstract setSelection(anchor: number, focus: number): void;
  /** Puts the caret after the new text. Returns the text that fitted, or null if nothing changed. */
  protected abstract replace(extent: Extent, text: string, inputType: string): string | null;
  /** Returns the way back to the present content and selection. */
  protected abstract snapshot(): () => void;

  extent(): Extent {
    const [anchor, focus] = this.selection();
    return anchor < focus ? [anchor, focus] : [focus, anchor];
  }

  caret(): Point {
    return { ...this.pointAt(this.selection()[1]), upstream: this.upstream };
  }

  select(anchor: number, focus = anchor, upstream = false): void {
    this.setSelection(anchor, focus);
    this.upstream = upstream;
    this.goalX = undefined;
    this.isTyping = false;
  }

  revealCaret(): void {
    const caret = this.caret();
    const rect = caret.node.$_id > 0 && caretRect(caret);
    if (rect) revealRect(caret.node, { ...rect, width: 1 }, 'nearest');
  }

  protected send(type: 'beforeinput' | 'input', init: Init): boolean {
    const cancelable = type === 'beforeinput' && init.inputType !== 'insertCompositionText';
    return fire(this.host, new InputEvent(type, { ...FROM_USER, view: null, cancelable, ...init }));
  }

  /** Asks the page whether an edit may happen. */
  mayEdit(inputType: string, data: string | null = null): boolean {
    const isComposing = inputType === 'insertCompositionText';
    return !this.isReadOnly && this.send('beforeinput', { inputType, data, isComposing });
  }

  /** Replaces the selection, or what `target` finds, as the user asked. */
  edit(inputType: string, text: string, target = () => this.extent()): void {
    const hasData = /^insert(?!LineBreak|Paragraph)/.test(inputType);
    if (this.mayEdit(inputType, hasData ? text : null)) this.apply(inputType, text, target());
  }

  /** Makes an edit without asking the page first. */
  apply(inputType: string, text: string, extent: Extent): void {
    if (this.host.$_id <= 0 || (extent[0] === extent[1] && text === '')) return;
    const continues = this.isTyping && TYPING.test(inputType);
    const restore = continues ? this.undoSteps.at(-1)!.restore : this.snapshot();
    const fitted = this.replace(extent, text, inputType);
    if (fitted === null) return;
    if (continues) this.undoSteps.pop();
    this.undoSteps = [
      ...this.undoSteps.slice(1 - MAX_UNDO_STEPS),
      { restore, from: this.selection() },
    ];
    this.redoSteps = [];
    this.isTyping = TYPING.test(inputType);
    const data = /^insert(?!LineBreak|Paragraph)/.test(inputType) ? fitted : null;
    this.finish({ inputType, data, isComposing: inputType === 'insertCompositionText' });
  }

  private finish(init: Init): void {
    this.goalX = undefined;
    this.upstream = false;
    this.send('input', init);
    if (this.host.$_id > 0) this.revealCaret();
  }

  /** Undoes or redoes one step, and returns whether there was one. */
  travel(inputType: 'historyUndo' | 'historyRedo'): boolean {
    const stacks = [this.undoSteps, this.redoSteps];
    const [from, to] = inputType === 'historyUndo' ? stacks : stacks.reverse();
    if (from!.length === 0 || !this.mayEdit(inputType)) return false;
    const step = from!.pop()!;
    this.setSelection(...step.from);
    const restore = this.snapshot();
    step.restore();
    to!.push({ restore, from: this.selection() });
    this.isTyping = false;
    this.finish({ inputType });
    return true;
  }

  forgetHistory(): void {
    this.undoSteps = [];
    this.redoSteps = [];
    this.isTyping = false;
  }
}
