// Shows a date or a time as segments, and edits them with the keys that Chromium takes.
import { setFlag } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import { replaceAll } from '../../../dom/mutation.ts';
import type { Node } from '../../../dom/node.ts';
import { flatAncestors } from '../../../dom/tree.ts';
import { lazily } from '../../../host/parts.ts';
import { addPart, setPartText } from '../../elements/parts.ts';
import { focusedElement } from '../../focus/focus.ts';
import { tabbedBack } from '../../focus/tab-order.ts';
import type { FocusCause, Gesture, Press } from '../../input/behaviour.ts';
import type { KeyboardEvent } from '../../input/ui-events.ts';
import { fireInput, isMutable } from '../control.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { Picker } from './picker.ts';
import { patternFor, type Segment, textOf, toText, toValues, type Values } from './segments.ts';

const pickerPart = lazily(() => import('./picker.ts'));

export class DateField {
  segments: Segment[] = [];
  values: Values = {};
  /** The value that the segments were last in step with. */
  private known?: string;
  private shape = '';
  private parts: Element[] = [];
  private readonly wrapper: Element;
  private readonly button: Element;
  /** The segment that takes the keys. One past the last is the picker's button. */
  private at = 0;
  /** The keys that the current segment has had so far. */
  private typed = '';
  private picker?: Picker;

  constructor(
    readonly input: Input,
    private readonly root: Node,
  ) {
    const edit = addPart(root, 'date', { pseudo: '-webkit-datetime-edit' });
    this.wrapper = addPart(edit, 'segments', { pseudo: '-webkit-datetime-edit-fields-wrapper' });
    this.button = addPart(root, 'date-button', { pseudo: '-webkit-calendar-picker-indicator' });
    addPart(this.button, input.type === 'time' ? 'clock-icon' : 'calendar-icon');
  }

  /** Whether the user has filled in any segment. */
  isBegun(): boolean {
    this.follow();
    return this.segments.some(({ unit }) => this.values[unit] !== undefined);
  }

  /** Drops what was typed, as when script sets the value. */
  forget(): void {
    this.known = undefined;
    this.input.$_changed();
  }

  /** Catches up with the input's value and limits. */
  private follow(): void {
    const value = this.input.$_value();
    // Segments do not come and go while the user types.
    if (value === this.known && focusedElement() === this.input) return;
    const pattern = patternFor(this.input);
    if (this.shape !== (this.shape = JSON.stringify(pattern))) {
      replaceAll(this.wrapper, null);
      [this.segments, this.parts] = [[], []];
      for (const item of pattern) {
        const name = typeof item === 'string' ? 'text' : `${item.unit}-field`;
        const pseudo = `-webkit-datetime-edit-${name}`;
        const part = addPart(this.wrapper, name === 'text' ? 'separator' : 'segment', { pseudo });
        if (typeof item === 'string') setPartText(part, item);
        else this.parts[this.segments.push(item) - 1] = part;
      }
      this.at = Math.min(this.at, this.segments.length);
    }
    if (value === this.known) return;
    [this.known, this.typed] = [value, ''];
    this.values = toValues(this.input, value, this.segments);
  }

  update(): void {
    this.follow();
    const at = focusedElement() === this.input ? this.at : -1;
    this.segments.forEach((segment, index) => {
      const isPending = index === at && /^0+$/.test(this.typed) && !segment.names;
      setPartText(this.parts[index]!, textOf(segment, isPending ? 0 : this.values[segment.unit]));
    });
    [...this.parts, this.button].forEach((part, index) => setFlag(part, 'current', index === at));
    this.picker?.update();
  }

  /** Changes segments for the user, and tells the page if that makes another value. */
  set(changes: Values): void {
    const { input } = this;
    Object.assign(this.values, changes);
    input.$_changed();
    const text = toText(input, this.values, this.segments);
    if (text === this.known) return;
    input.$_store().setByUser((this.known = text));
    fireInput(input);
    input.$_store().commit();
  }

  private moveTo(index: number): void {
    const [segment, typed] = [this.segments[this.at], this.typed];
    [this.at, this.typed] = [index, ''];
    this.input.$_changed();
    // A zero that waited for another digit.
    if (segment && /^0+$/.test(typed) && segment.min > 0)
      this.set({ [segment.unit]: segment.unit === 'hour' ? 12 : segment.min });
  }

  private advance(): void {
    this.moveTo(Math.min(this.at + 1, this.segments.length - 1));
  }

  private step({ unit, min, max, step }: Segment, sign: number): void {
    const old = this.values[unit];
    const last = max - ((max - min) % step);
    const first = unit === 'year' ? Math.min(new Date().getFullYear(), max) : sign > 0 ? min : last;
    const next =
      old === undefined ? first : (Math[sign > 0 ? 'floor' : 'ceil'](old / step) + sign) * step;
    this.typed = '';
    this.set({ [unit]: next > max ? min : next < min ? last : next });
  }

  private typeDigit({ unit, min, max }: Segment, digit: string): void {
    const most = `${max}`.length;
    this.typed = (this.typed.replace(/\D/g, '') + digit).slice(-most);
    const [value, isFull] = [Number(this.typed), this.typed.length >= most];
    const isOnDial = unit === 'hour' && max === 12;
    const fitted = isOnDial
      ? Math.min(value, 24) % 12 || 12
      : unit === 'year'
        ? value
        : Math.min(value, max);
    this.set({ [unit]: value < min ? undefined : fitted });
    if (isFull || value * 10 > max) this.advance();
  }

  private typeLetter({ unit, names = [] }: Segment, letter: string): void {
    const find = (start: string, from: number) =>
      [...names.keys(), ...names.keys()]
        .slice(from)
        .find((at) => names[at]!.toLowerCase().startsWith(start));
    // More letters narrow the search, and the same letter again goes on to the next name.
    const longer = this.typed ? find(this.typed + letter, 0) : undefined;
    const found = longer ?? find(letter, this.typed === letter ? (this.values[unit] ?? 0) + 1 : 0);
    this.typed = longer === undefined ? letter : this.typed + letter;
    if (found !== undefined) this.set({ [unit]: found });
  }

  keyDown(event: KeyboardEvent): boolean {
    this.follow();
    const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
    if (this.picker?.keyDown(event)) return true;
    const [segment, count] = [this.segments[this.at], this.segments.length];
    const mayChange = isMutable(this.input);
    if (
      key === 'F4' ||
      key === ' ' ||
      (altKey && key === 'ArrowDown') ||
      (!segment && key === 'Enter')
    )
      return this.openPicker();
    if (altKey || ctrlKey || metaKey) return false;
    if (key === 'Tab') {
      const next = this.at + (shiftKey ? -1 : 1);
      if (next < 0 || next > (this.hasButton() ? count : count - 1)) return false;
      this.moveTo(next);
    } else if (!segment) return false;
    else if (key === 'ArrowLeft') this.moveTo(Math.max(0, this.at - 1));
    else if (key === 'ArrowRight') this.advance();
    else if (!mayChange) return false;
    else if (key === 'ArrowUp' || key === 'ArrowDown')
      this.step(segment, key === 'ArrowUp' ? 1 : -1);
    else if (key === 'Backspace' || key === 'Delete') {
      this.typed = '';
      this.set({ [segment.unit]: undefined });
    } else return false;
    return true;
  }

  keyPress({ key }: KeyboardEvent): boolean {
    const segment = this.segments[this.at];
    if (!segment || key === 'Enter' || !isMutable(this.input)) return false;
    if (/^\d$/.test(key) && segment.unit !== 'ampm') this.typeDigit(segment, key);
    else if (segment.names) this.typeLetter(segment, key.toLowerCase());
    return true;
  }

  /** Pages hide it, to show a button of their own. */
  private hasButton(): boolean {
    return isMutable(this.input) && this.button.getBoundingClientRect().width > 0;
  }

  press({ origin, x }: Press): Gesture {
    const chain = flatAncestors(origin);
    if (this.picker?.press(chain)) return {};
    const wasOpen = this.picker?.isOpen;
    this.picker?.close();
    if (chain.includes(this.button)) {
      if (!wasOpen) this.openPicker();
    } else if (chain.includes(this.wrapper)) {
      this.moveTo(
        Math.max(
          0,
          this.parts.findLastIndex((part) => part.getBoundingClientRect().left <= x),
        ),
      );
    }
    return {};
  }

  focusChanged(focused: boolean, cause: FocusCause): void {
    const entersAtEnd = focused && cause === 'keyboard' && tabbedBack;
    this.moveTo(entersAtEnd ? this.segments.length - Number(!this.hasButton()) : 0);
    this.picker?.close();
  }

  openPicker(): true {
    if (!isMutable(this.input)) return true;
    // It is worked by the field's keys.
    this.input.focus({ preventScroll: true });
    this.follow();
    (this.picker ??= new (pickerPart().Picker)(this, addPart(this.root, 'date-picker'))).open();
    return true;
  }

  closePicker(): void {
    this.picker?.close();
  }
}
