// `performance`: the app's clock, with marks and measures.
import { DOMException } from '../base/exception.ts';
import { EventTarget } from '../base/events/event-target.ts';
import { now } from '../base/loop/clock.ts';

interface Entry {
  name: string;
  entryType: 'mark' | 'measure';
  startTime: number;
  duration: number;
  detail: unknown;
}
type Moment = string | number | undefined;
type MeasureOptions = { start?: Moment; end?: Moment; duration?: number; detail?: unknown };

class Performance extends EventTarget {
  readonly timeOrigin = Date.now() - now();
  #entries: Entry[] = [];

  now(): number {
    return now();
  }

  mark(name: string, { startTime = now(), detail = null as unknown } = {}): Entry {
    return this.#add({ name: `${name}`, entryType: 'mark', startTime, duration: 0, detail });
  }

  measure(name: string, from?: string | MeasureOptions, to?: string): Entry {
    const options: MeasureOptions = typeof from === 'object' ? from : { start: from, end: to };
    const { duration: length, detail = null } = options;
    const start = this.#timeOf(options.start);
    const fallback = start !== undefined && length !== undefined ? start + length : now();
    const end = this.#timeOf(options.end) ?? fallback;
    const startTime = start ?? (length === undefined ? 0 : end - length);
    const duration = end - startTime;
    return this.#add({ name: `${name}`, entryType: 'measure', startTime, duration, detail });
  }

  getEntries(): Entry[] {
    return this.#entries.toSorted((a, b) => a.startTime - b.startTime);
  }

  getEntriesByType(type: string): Entry[] {
    return this.getEntries().filter((entry) => entry.entryType === type);
  }

  getEntriesByName(name: string, type?: string): Entry[] {
    const entries = type ? this.getEntriesByType(type) : this.getEntries();
    return entries.filter((entry) => entry.name === name);
  }

  clearMarks(name?: string): void {
    this.#clear('mark', name);
  }

  clearMeasures(name?: string): void {
    this.#clear('measure', name);
  }

  #add(entry: Entry): Entry {
    this.#entries.push(entry);
    return entry;
  }

  #clear(type: string, name?: string): void {
    const goes = (entry: Entry) => entry.entryType === type && (name ?? entry.name) === entry.name;
    this.#entries = this.#entries.filter((entry) => !goes(entry));
  }

  #timeOf(moment: Moment): number | undefined {
    if (typeof moment !== 'string') return moment;
    const mark = this.#entries.findLast(
      (each) => each.entryType === 'mark' && each.name === moment,
    );
    if (!mark) throw new DOMException(`The mark '${moment}' does not exist.`, 'SyntaxError');
    return mark.startTime;
  }
}

export function createPerformance(): Performance {
  return new Performance();
}
