// What fields and editable content share: edits with their events, and undo.
//
// https://w3c.github.io/input-events/
import type { Element } from '../../dom/element.ts';
import { fire } from '../../base/events/dispatch.ts';
import { FROM_USER, type Init, InputEvent } from '../input/ui-events.ts';
import type { DataTransfer } from '../input/data-transfer.ts';
import { caretRect, revealRect } from '../../view/geometry/for-input.ts';
import { type Extent, isSamePoint, ordered, type Point } from '../../dom/ranges/boundary.ts';
import type { Selectable } from './caret-motion.ts';
import type { Revert } from './content/changes.ts';
import type { Content } from './content/paragraph.ts';

type Selected = [anchor: Point, focus: Point];

interface Step {
  reverts: Revert[];
  /** The selection after the step is taken back, and before. */
  to: Selected;
  from: Selected;
}

const MAX_UNDO_STEPS = 200;
/** Edits of these kinds that follow one another are undone together. */
const TYPING = /^(insert(Text|LineBreak|Paragraph|CompositionText)|delete(Content|Word)\w+)$/;

/** The editor that changed last, which undo goes to while none has the focus. */
export let lastEdited: WeakRef<Editor> | undefined;

export abstract class Editor implements Selectable {
  private undoSteps: Step[] = [];
  private redoSteps: Step[] = [];
  private lastType = '';

  /** `host` is the element that has the focus and gets the events. */
  constructor(readonly host: Element) {}

  /** The element in which the text is laid out. */
  abstract get box(): Element;
  abstract get content(): Content;
  abstract get isMultiline(): boolean;
  abstract get isReadOnly(): boolean;
  abstract get isSecret(): boolean;
  /** Whether it takes formats and markup. */
  abstract get isRich(): boolean;
  abstract selection(): Selected;
  /** All that it holds, as a range. */
  abstract whole(): Extent;
  abstract textIn(extent: Extent): string;
  protected abstract setSelection(anchor: Point, focus: Point): void;
  /** Puts the caret after the new text. Returns the text that fitted, or null if nothing changed. */
  protected abstract replace(
    extent: Extent,
    text: string,
    inputType: string,
    transfer?: DataTransfer,
  ): [fitted: string, Revert] | null;
  /** What `beforeinput` says is about to change. */
  protected abstract targetRanges(extent: Extent): object[];

  extent(): Extent {
    return ordered(...this.selection());
  }

  get isCollapsed(): boolean {
    return isSamePoint(...this.selection());
  }

  select(anchor: Point, focus = anchor): void {
    this.setSelection(anchor, focus);
    this.lastType = '';
  }

  /** Moves the caret within an edit that is under way, which so stays one step of the history. */
  placeCursor(point: Point): void {
    this.setSelection(point, point);
    const last = this.undoSteps.at(-1);
    if (last && /Composition|Drag/.test(this.lastType)) last.from = this.selection();
  }

  revealCaret(): void {
    const [, caret] = this.selection();
    const rect = caretRect(caret);
    if (rect) revealRect(caret.node, { ...rect, width: 1 }, 'nearest');
  }

  private send(type: 'beforeinput' | 'input', init: Init): boolean {
    const isComposing = init.inputType === 'insertCompositionText';
    const cancelable = type === 'beforeinput' && !isComposing;
    const fields = { ...FROM_USER, view: null, cancelable, isComposing, ...init };
    return fire(this.host, new InputEvent(type, fields));
  }

  /** Rich content gets pasted and dropped data whole, and other text as a string. */
  private payload(inputType: string, text: string, transfer?: DataTransfer): Init {
    if (transfer && this.isRich) return { dataTransfer: transfer };
    return { data: /^insert(?!LineBreak|Paragraph)/.test(inputType) ? text : null };
  }

  /** Asks the page whether an edit may happen. */
  mayEdit(inputType: string, payload?: Init, extent = this.extent()): boolean {
    const targetRanges = inputType.startsWith('history') ? [] : this.targetRanges(extent);
    return !this.isReadOnly && this.send('beforeinput', { inputType, targetRanges, ...payload });
  }

  /** Replaces the selection, or what `target` finds, as the user asked. */
  edit(
    inputType: string,
    text: string,
    target = () => this.extent(),
    transfer?: DataTransfer,
  ): void {
    if (!this.mayEdit(inputType, this.payload(inputType, text, transfer), target())) return;
    // A listener may have changed the content or the selection.
    if (this.host.$_id > 0) this.apply(inputType, text, target(), transfer);
  }

  /** Makes an edit without asking the page first. */
  apply(inputType: string, text: string, extent: Extent, transfer?: DataTransfer): void {
    const old = this.selection();
    const done = this.host.$_id > 0 && this.replace(extent, text, inputType, transfer);
    if (!done) return;
    this.remember(inputType, done[1], old);
    this.finish({ inputType, ...this.payload(inputType, done[0], transfer) });
  }

  /** Adds a change to the history. `old` is the selection before it. */
  protected remember(inputType: string, revert: Revert, old: Selected): void {
    const last = this.undoSteps.at(-1);
    const isTyping = TYPING.test(inputType) && TYPING.test(this.lastType);
    const isInPlace = last?.from.every((point, index) => isSamePoint(point, old[index]!));
    const endsMove = inputType === 'insertFromDrop' && this.lastType === 'deleteByDrag';
    const step =
      last && ((isTyping && isInPlace) || endsMove) ? last : { reverts: [], to: old, from: old };
    step.reverts.push(revert);
    step.from = this.selection();
    if (step !== last && this.undoSteps.push(step) > MAX_UNDO_STEPS) this.undoSteps.shift();
    this.redoSteps = [];
    this.lastType = inputType;
    if (lastEdited?.deref() !== this) lastEdited = new WeakRef(this);
  }

  protected finish(init: Init): void {
    this.send('input', init);
    if (this.host.$_id > 0) this.revealCaret();
  }

  canTravel(inputType: 'historyUndo' | 'historyRedo'): boolean {
    const steps = inputType === 'historyUndo' ? this.undoSteps : this.redoSteps;
    return steps.length > 0 && this.host.$_id > 0 && !this.isReadOnly;
  }

  /** Undoes or redoes one step, and returns whether there was one. `asks` fires `beforeinput`. */
  travel(inputType: 'historyUndo' | 'historyRedo', asks = true): boolean {
    if (!this.canTravel(inputType) || (asks && !this.mayEdit(inputType))) return false;
    const stacks = [this.undoSteps, this.redoSteps];
    const [from, to] = inputType === 'historyUndo' ? stacks : stacks.reverse();
    const step = from!.pop();
    if (!step) return false;
    const reverts = step.reverts.reverse().flatMap((revert) => revert() ?? []);
    to!.push({ reverts, to: step.from, from: step.to });
    this.select(...step.to);
    this.finish({ inputType });
    return true;
  }

  forgetHistory(): void {
    this.undoSteps = [];
    this.redoSteps = [];
  }
}
