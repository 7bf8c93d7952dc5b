// Shows a `select` as a drop-down or as a list, and lets the user choose from it.
import type { Element } from '../../dom/element.ts';
import { setState } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { flatAncestors } from '../../dom/tree.ts';
import type { KeyboardEvent } from '../input/ui-events.ts';
import { revealRect } from '../../view/geometry/for-input.ts';
import { STATE_OPEN } from '../../host/ops.generated.ts';
import { addPart, emptyInside, setPartText } from '../elements/parts.ts';
import type { Gesture, Press } from '../input/behaviour.ts';
import { hitAt } from '../input/hit-test.ts';
import { now } from '../../base/loop/clock.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { settings } from '../../host/host.ts';
import { fireInputAndChange, isDisabled } from './control.ts';
import { hideDropDown, showDropDown } from './drop-down.ts';
import type { HTMLOptionElement as Option } from './option.ts';
import type { HTMLSelectElement } from './select.ts';
import type { Modifiers } from '../../host/protocol/index.ts';

const MOVES: Record<string, number> = {
  ArrowUp: -1,
  ArrowLeft: -1,
  ArrowDown: 1,
  ArrowRight: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};
/** Letters typed within this time of each other make one search. */
const SEARCH_MS = 1000;
const AUTOSCROLL_MS = 50;
const GROUP_INDENT = '\u00a0'.repeat(4);

function optionAround(node: Node | null): Option | undefined {
  const option = flatAncestors(node).find((each) => each.$_kind.tag === 'option');
  return option && !isDisabled(option) ? (option as Option) : undefined;
}

export class SelectView {
  private parts?: { label: Element; sizer: Element; panel: Element };
  private isDropDown?: boolean;
  /** The choice when the list came down, which Escape goes back to. */
  private opened?: { chosen: Option | undefined };
  /** In a list, where a range starts and where the keys are. */
  private anchor?: Option;
  private cursor?: Option;
  private search = { text: '', time: -Infinity };

  constructor(private readonly select: HTMLSelectElement) {}

  private build(): void {
    this.close();
    const root = emptyInside(this.select);
    this.isDropDown = this.select.$_isDropDown();
    this.parts = undefined;
    if (this.isDropDown) {
      addPart(root, 'inset', { native: true });
      const face = addPart(root, 'face');
      const [label, sizer] = [addPart(face, 'choice'), addPart(face, 'sizer')];
      addPart(root, 'arrow', { native: true });
      this.parts = { label, sizer, panel: addPart(root, 'picker') };
    }
    const slot = addPart(this.parts?.panel ?? root, this.parts ? 'options' : 'rows', {
      tag: 'slot',
    });
    root.$_route = (child) => (/^(option|optgroup|hr)$/.test(child.$_kind.tag) ? slot : null);
    root.$_slotsChanged();
  }

  update(): void {
    const { select } = this;
    if (this.isDropDown !== select.$_isDropDown()) this.build();
    const options = select.$_options();
    if (!this.parts) return;
    const indented = (each: Option) => (each.$_parent === select ? '' : GROUP_INDENT) + each.label;
    setPartText(this.parts.label, select.$_selectedOptions()[0]?.label || '\u200b');
    setPartText(this.parts.sizer, options.map(indented).join('\n'));
  }

  open(): void {
    if (!this.parts || this.opened) return;
    const [chosen] = this.select.$_selectedOptions();
    this.opened = { chosen };
    setState(this.select, STATE_OPEN, true);
    showDropDown(this.parts.panel, this.select, () => this.cancel());
    if (chosen) revealRect(chosen, null, 'nearest');
  }

  /** Hides the list, and tells the page if the choice is a new one. */
  close(): void {
    const { opened, select } = this;
    if (!opened) return;
    this.opened = undefined;
    setState(select, STATE_OPEN, false);
    hideDropDown(this.parts!.panel);
    if (select.$_id > 0 && opened.chosen !== select.$_selectedOptions()[0])
      fireInputAndChange(select);
  }

  private cancel(): void {
    this.select.$_selectOnly(this.opened?.chosen);
    this.close();
  }

  /** Gives the options from the anchor to this one a state, and selects of the others only `kept`. */
  private selectRange(option: Option, kept: Option[] = [], isSelected = true): void {
    const options = this.select.$_options();
    const [from, to] = [options.indexOf(this.anchor!), options.indexOf(option)].sort(
      (a, b) => a - b,
    );
    const others = new Set(kept);
    options.forEach((each, at) => {
      const isWithin = at >= from! && at <= to! && !isDisabled(each);
      each.$_setSelectedness(isWithin ? isSelected : others.has(each));
    });
  }

  /** Tells the page if what `change` does leaves another choice. */
  private reporting(change: () => void): void {
    const old = this.select.$_selectedOptions();
    change();
    this.reportSince(old);
  }

  private reportSince(old: Option[]): void {
    const chosen = this.select.$_selectedOptions();
    const isSame = chosen.length === old.length && chosen.every((each, at) => each === old[at]);
    if (!isSame && !this.opened) fireInputAndChange(this.select);
  }

  private choose(option: Option, { shift, ctrl, meta }: Partial<Modifiers> = {}): void {
    const { select } = this;
    if (select.multiple && shift && select.$_options().includes(this.anchor!)) {
      this.selectRange(option);
    } else {
      if (select.multiple && (ctrl || meta)) option.$_setSelectedness(!option.$_isSelected());
      else select.$_selectOnly(option, true);
      this.anchor = option;
    }
    this.moveCursor(option);
  }

  private moveCursor(option: Option): void {
    this.cursor = option;
    this.select.$_changed();
    if (this.opened || !this.parts) revealRect(option, null, 'nearest');
  }

  private selectAll(): true {
    const [options] = this.reachable();
    this.reporting(() => options.forEach((each) => each.$_setSelectedness(true)));
    this.select.$_changed();
    return true;
  }

  /** Selects as the mouse moves, and past an edge goes on by itself. The page hears at the release. */
  private dragFrom(pressed: Option, modifiers: Modifiers): Gesture {
    const { select } = this;
    const old = select.$_selectedOptions();
    this.choose(pressed, modifiers);
    const kept = modifiers.ctrl || modifiers.meta ? old : [];
    const isSelected = pressed.$_isSelected();
    let timer: Task | undefined;
    const stop = () => timer && cancelTask(timer);
    const move = (x: number, y: number) => {
      stop();
      const { top, bottom, left, width } = select.getBoundingClientRect();
      const [options, at] = this.reachable();
      const step = y < top ? -1 : y > bottom ? 1 : 0;
      const option = step ? options[at + step] : optionAround(hitAt(left + width / 2, y).element);
      if (!option || select.$_id <= 0 || !options.includes(option) || option === this.cursor)
        return;
      if (select.multiple) this.selectRange(option, kept, isSelected);
      else select.$_selectOnly(option, true);
      this.moveCursor(option);
      if (step) timer = queueTask(() => move(x, y), AUTOSCROLL_MS);
    };
    const end = () => {
      stop();
      this.reportSince(old);
    };
    return { move, end };
  }

  /** The options that keys can reach, and how many of them come before the current one. */
  private reachable(): [Option[], number, boolean] {
    const all = this.select.$_options();
    const current = (this.select.multiple && this.cursor) || this.select.$_selectedOptions()[0];
    const canReach = (each: Option) => !isDisabled(each) && !each.hidden;
    const earlier = all.slice(0, Math.max(0, all.indexOf(current!))).filter(canReach);
    return [all.filter(canReach), earlier.length, !!current && canReach(current)];
  }

  keyDown({ key, altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
    if (key === 'F4' || (altKey && /^Arrow(Up|Down)$/.test(key))) return this.toggle();
    const isCommand = settings.platform === 'macos' ? metaKey : ctrlKey;
    if (isCommand && !altKey && key.toLowerCase() === 'a' && this.select.multiple)
      return this.selectAll();
    const move = MOVES[key];
    if (move === undefined || altKey || ctrlKey || metaKey) return false;
    const [options, at, isOnOne] = this.reachable();
    const option =
      options[
        Math.min(Math.max(at + move - (move > 0 && !isOnOne ? 1 : 0), 0), options.length - 1)
      ];
    if (option) this.reporting(() => this.choose(option, { shift: shiftKey }));
    return true;
  }

  private toggle(): true {
    if (this.opened) this.close();
    else this.open();
    return true;
  }

  keyPress({ key }: KeyboardEvent): boolean {
    const earlier = now() - this.search.time < SEARCH_MS ? this.search.text : '';
    if (key === 'Enter' || (key === ' ' && !earlier)) return this.toggle();
    const text = earlier + key.toLowerCase();
    this.search = { text, time: now() };
    // One letter, even if repeated, goes on to the next option that starts with it.
    const cycles = [...text].every((letter) => letter === text[0]);
    const [options, at, isOnOne] = this.reachable();
    const start = at + (cycles && isOnOne ? 1 : 0);
    const matches = (each: Option) => each.label.toLowerCase().startsWith(cycles ? text[0]! : text);
    const option = [...options.slice(start), ...options].find(matches);
    if (option) this.reporting(() => this.choose(option));
    return true;
  }

  press({ origin, modifiers, x, y }: Press): Gesture {
    const pressed = optionAround(origin);
    if (!this.parts) return pressed ? this.dragFrom(pressed, modifiers) : {};
    const isInPanel = flatAncestors(origin).includes(this.parts.panel);
    if (!isInPanel) this.toggle();
    return {
      end: (toX, toY) => {
        const hasMoved = Math.hypot(toX - x, toY - y) > 4;
        const option =
          this.opened && (isInPanel || hasMoved) && optionAround(hitAt(toX, toY).element);
        if (!option) return;
        this.choose(option);
        this.close();
      },
    };
  }
}
