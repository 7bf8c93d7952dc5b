// Offers the options of an input's `datalist` in a list below it.
// https://html.spec.whatwg.org/multipage/input.html#the-list-attribute
import { getAttribute, hasAttribute, setFlag } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { replaceAll } from '../../dom/mutation.ts';
import { findAll, flatAncestors } from '../../dom/tree.ts';
import { revealRect } from '../../view/geometry/for-input.ts';
import { addPart, setPartText } from '../elements/parts.ts';
import type { Gesture, Press } from '../input/behaviour.ts';
import type { KeyboardEvent } from '../input/ui-events.ts';
import { fireInput, isDisabled, isMutable } from './control.ts';
import { hideDropDown, showDropDown } from './drop-down.ts';
import type { HTMLInputElement as Input } from './input.ts';
import type { HTMLOptionElement as Option } from './option.ts';

/** As many as Chromium lists. */
const MOST = 512;

export class Suggestions {
  private readonly panel: Element;
  private rows: [Element, value: string][] = [];
  private current = -1;

  constructor(private readonly input: Input) {
    this.panel = addPart(input.$_rare!.shadow!, 'picker');
  }

  /** The text that is kept, and the address being typed, which in a list of them is the last. */
  private split(): [kept: string, typed: string] {
    const { text } = this.input.$_store();
    const isList = this.input.type === 'email' && hasAttribute(this.input, 'multiple');
    const start = isList ? text.lastIndexOf(',') + 1 : 0;
    return [text.slice(0, start), text.slice(start).trim()];
  }

  /** Lists the options whose value or label holds what has been typed. */
  open(): void {
    const { input, panel } = this;
    const typed = this.split()[1].toLowerCase();
    const list = isMutable(input) && input.list;
    const options = list ? findAll<Option>(list, (each) => each.$_kind.tag === 'option') : [];
    const fits = (option: Option) =>
      !isDisabled(option) &&
      input.$_type().sanitize!(option.value, input) !== '' &&
      `${option.value}\n${option.label}`.toLowerCase().includes(typed);
    this.close();
    for (const option of options.filter(fits).slice(0, MOST)) {
      const row = addPart(panel, 'suggestion');
      setPartText(addPart(row, 'value'), option.value);
      const label = getAttribute(option, 'label') ?? option.text;
      if (label && label !== option.value) setPartText(addPart(row, 'note'), label);
      this.rows.push([row, option.value]);
    }
    if (this.rows.length > 0) showDropDown(panel, input, () => this.close());
  }

  close(): void {
    if (this.rows.length === 0) return;
    [this.rows, this.current] = [[], -1];
    replaceAll(this.panel, null);
    hideDropDown(this.panel);
  }

  private accept(value: string): void {
    const field = this.input.$_store();
    field.setByUser(this.split()[0] + field.fit(value, 0));
    field.select(Infinity, Infinity, 'none', false);
    this.close();
    fireInput(this.input);
    field.commit();
  }

  keyDown({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
    const chosen = this.rows[this.current];
    if (chosen && (key === 'Enter' || key === 'Tab')) {
      this.accept(chosen[1]);
      return key === 'Enter';
    }
    if (key === 'Enter' || key === 'Escape') {
      const wasOpen = this.rows.length > 0;
      this.close();
      return wasOpen && key === 'Escape';
    }
    if (!/^Arrow(Up|Down)$/.test(key) || ctrlKey || metaKey || shiftKey) return false;
    if (this.rows.length === 0) {
      // In a number field the arrows step until the list is open.
      if (this.input.type !== 'number') this.open();
      return this.rows.length > 0;
    }
    const { length } = this.rows;
    this.current =
      key === 'ArrowDown'
        ? (this.current + 1) % length
        : (this.current > 0 ? this.current : length) - 1;
    this.rows.forEach(([row], at) => setFlag(row, 'chosen', at === this.current));
    revealRect(this.rows[this.current]![0], null, 'nearest');
    return true;
  }

  press({ origin }: Press): Gesture | undefined {
    const chain = flatAncestors(origin);
    if (!chain.includes(this.panel)) return void this.open();
    const pressed = this.rows.find(([row]) => chain.includes(row));
    return { end: () => pressed && this.accept(pressed[1]) };
  }
}
