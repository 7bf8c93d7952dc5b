// The panel that a date or time field drops down: a calendar, a year's months, or lists of times.
import { setFlag } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import { setState } from '../../../dom/mirror.ts';
import { replaceAll } from '../../../dom/mutation.ts';
import { STATE_OPEN } from '../../../host/ops.generated.ts';
import { revealRect } from '../../../view/geometry/for-input.ts';
import { addPart, setPartText } from '../../elements/parts.ts';
import type { KeyboardEvent } from '../../input/ui-events.ts';
import { hideDropDown, showDropDown } from '../drop-down.ts';
import { DATE, DATE_AND_TIME, DAY, MONTH, WEEK } from '../input-types/scales.ts';
import { limitsOf } from '../input-types/stepping.ts';
import type { DateField } from './date-field.ts';
import { dateFormat, hasTime, textOf, toValues, type Values } from './segments.ts';

const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const MONTH_COLUMNS = 4;

const range = (length: number) => Array.from({ length }, (_, at) => at);

/** The clock on the wall, as the same time in UTC. */
const wallClock = () => Date.now() - new Date().getTimezoneOffset() * 60_000;
const dayOf = (time: number) => Math.floor(time / DAY) * DAY;

/** The same day so many months on, or the last day of a shorter month. */
function addMonths(day: number, count: number): number {
  const date = new Date(day);
  const wanted = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count + 1, 0);
  return date.setUTCDate(Math.min(wanted, date.getUTCDate()));
}

/** Zero is Sunday. */
function firstWeekday(): number {
  type Week = { firstDay: number };
  const locale = new Intl.Locale(dateFormat({}).resolvedOptions().locale) as {
    getWeekInfo?(): Week;
    weekInfo?: Week;
  };
  return ((locale.getWeekInfo?.() ?? locale.weekInfo)?.firstDay ?? 1) % 7;
}

export class Picker {
  isOpen = false;
  /** The day that the keys are on, whose month or year is shown. */
  private cursor = 0;
  private shown = '';
  private readonly calendar: Element;
  private readonly actions = new WeakMap<Element, () => void>();
  /** The entries of the lists of times, and the values that they stand for. */
  private times: [Element, Values][] = [];

  constructor(
    private readonly field: DateField,
    private readonly panel: Element,
  ) {
    this.calendar = addPart(panel, 'calendar');
  }

  private get type(): string {
    return this.field.input.type;
  }

  /** The field's value for a time. */
  private format(time: number): string {
    const scale =
      { month: DATE, week: WEEK, date: DATE }[this.type] ?? this.field.input.$_type().scale!;
    const text = scale.format(time);
    return this.type === 'month' ? text.slice(0, -3) : text;
  }

  private isAllowed(day: number): boolean {
    const { input } = this.field;
    const { min, max, step, base } = limitsOf(input);
    if (hasTime(input)) return day + DAY > min && day <= max && this.format(day) !== '';
    const value = input.$_type().scale!.parse(this.format(day));
    return value >= min && value <= max && !((value - base) % step);
  }

  private isChosen(day: number): boolean {
    const value = this.field.input.$_value();
    return value.split('T')[0] === this.format(day).split('T')[0];
  }

  open(): void {
    if (this.isOpen) return;
    const { input, segments } = this.field;
    const toTime = (value: number) =>
      this.type === 'month' && Number.isFinite(value)
        ? DATE.parse(`${MONTH.format(value)}-01`)
        : value;
    const { min, max } = limitsOf(input);
    const given = toTime(input.valueAsNumber);
    const today = Math.min(Math.max(wallClock(), toTime(min)), toTime(max));
    [this.cursor, this.isOpen] = [dayOf(Number.isNaN(given) ? today : given), true];
    replaceAll(this.panel, this.type === 'time' ? null : this.calendar);
    this.times = [];
    for (const segment of segments.filter(({ unit }) => /hour|minute|^second|ampm/.test(unit))) {
      const { unit, min, max, step } = segment;
      const list = addPart(this.panel, 'times');
      for (const value of range(Math.floor((max - min) / step) + 1).map((at) => min + at * step)) {
        const choice = { [unit]: value };
        this.times.push([this.cell(list, textOf(segment, value), () => this.fill(choice)), choice]);
      }
    }
    this.update();
    setState(input, STATE_OPEN, true);
    showDropDown(this.panel, input, () => this.close());
    for (const [cell] of this.times)
      if (cell.hasAttribute('chosen')) revealRect(cell, null, 'center');
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    setState(this.field.input, STATE_OPEN, false);
    hideDropDown(this.panel);
  }

  /** Sets some segments, and any that are still empty from the clock. */
  private fill(choice: Values): void {
    const { input, segments, values } = this.field;
    const now = toValues(input, this.format(Math.floor(wallClock() / 60_000) * 60_000), segments);
    const kept = Object.entries(values).filter(([, value]) => value !== undefined);
    this.field.set({ ...now, ...Object.fromEntries(kept), ...choice });
  }

  private choose(day: number): void {
    if (!this.isAllowed(day)) return;
    const { input, segments } = this.field;
    const { year, month, week, day: date } = toValues(input, this.format(day), segments);
    this.cursor = day;
    if (!hasTime(input)) this.close();
    this.fill({ year, month, week, day: date });
  }

  private moveTo(day: number): void {
    if (DATE_AND_TIME.format(day) !== '') this.cursor = day;
    this.field.input.$_changed();
  }

  private cell(parent: Element, text: string, action?: () => void, name = 'cell'): Element {
    const cell = addPart(parent, name);
    setPartText(cell, text);
    if (action) this.actions.set(cell, action);
    return cell;
  }

  update(): void {
    if (!this.isOpen) return;
    const { values, input } = this.field;
    for (const [cell, choice] of this.times) {
      const [unit] = Object.keys(choice) as [keyof Values];
      setFlag(cell, 'chosen', values[unit] === choice[unit]);
    }
    const state = `${this.cursor} ${input.$_value()}`;
    if (this.type === 'time' || this.shown === (this.shown = state)) return;
    replaceAll(this.calendar, null);
    const byMonth = this.type === 'month';
    const head = addPart(this.calendar, 'calendar-row');
    const title = dateFormat(byMonth ? { year: 'numeric' } : { year: 'numeric', month: 'long' });
    this.cell(head, title.format(this.cursor), undefined, 'calendar-title');
    const turns = byMonth ? { '‹': -12, '›': 12 } : { '«': -12, '‹': -1, '›': 1, '»': 12 };
    for (const [sign, months] of Object.entries(turns))
      this.cell(head, sign, () => this.moveTo(addMonths(this.cursor, months)));
    if (byMonth) this.drawMonths();
    else this.drawDays();
    const foot = addPart(this.calendar, 'calendar-row');
    if (!input.hasAttribute('required')) this.cell(foot, 'Clear', () => this.clear());
    this.cell(foot, 'Today', () => this.choose(dayOf(wallClock())));
  }

  private clear(): void {
    this.close();
    this.field.set(Object.fromEntries(this.field.segments.map(({ unit }) => [unit, undefined])));
  }

  private dayCell(grid: Element, day: number, text: string): Element {
    const cell = this.cell(grid, text, () => this.choose(day));
    setFlag(cell, 'barred', !this.isAllowed(day));
    setFlag(cell, 'chosen', this.isChosen(day));
    setFlag(cell, 'current', day === this.cursor);
    return cell;
  }

  private drawMonths(): void {
    const grid = addPart(this.calendar, 'months');
    const own = new Date(this.cursor).getUTCMonth();
    for (const day of range(12).map((month) => addMonths(this.cursor, month - own)))
      this.dayCell(grid, day, dateFormat({ month: 'short' }).format(day));
  }

  private drawDays(): void {
    const grid = addPart(this.calendar, 'days');
    const first = new Date(new Date(this.cursor).setUTCDate(1));
    const weekStart = this.type === 'week' ? 1 : firstWeekday();
    const start = +first - ((first.getUTCDay() - weekStart + 7) % 7) * DAY;
    const days = range(42).map((at) => new Date(start + at * DAY));
    for (const day of days.slice(0, 7))
      this.cell(grid, dateFormat({ weekday: 'narrow' }).format(day), undefined, 'weekday');
    for (const day of days.filter((each) => !Number.isNaN(+each))) {
      const cell = this.dayCell(grid, +day, `${day.getUTCDate()}`);
      setFlag(cell, 'outside', day.getUTCMonth() !== first.getUTCMonth());
      setFlag(cell, 'today', +day === dayOf(wallClock()));
    }
  }

  /** Returns whether the press was in the panel. */
  press(chain: Element[]): boolean {
    if (!chain.includes(this.panel)) return false;
    for (const part of chain) this.actions.get(part)?.();
    return true;
  }

  /** A time's lists leave the arrow keys to its segments. */
  keyDown({ key, shiftKey }: KeyboardEvent): boolean {
    if (!this.isOpen) return false;
    const [arrow, hasDays] = [ARROWS[key], this.type !== 'time'];
    if (key === 'Enter' || key === ' ') {
      if (hasDays) this.choose(this.cursor);
      if (hasTime(this.field.input)) this.close();
    } else if (!hasDays) return false;
    else if (key === 'PageUp' || key === 'PageDown') {
      const months = shiftKey || this.type === 'month' ? 12 : 1;
      this.moveTo(addMonths(this.cursor, key === 'PageUp' ? -months : months));
    } else if (!arrow) return false;
    else if (this.type !== 'month') this.moveTo(this.cursor + arrow * DAY);
    else
      this.moveTo(
        addMonths(this.cursor, Math.abs(arrow) > 1 ? Math.sign(arrow) * MONTH_COLUMNS : arrow),
      );
    return true;
  }
}
