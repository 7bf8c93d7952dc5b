// The part that holds the realm's marks and measures, and their observers.
import { DOMException } from '../../base/exception.ts';
import { now } from '../../base/loop/clock.ts';
import {
  buffer,
  type MarkOptions,
  matches,
  type MeasureOptions,
  type Moment,
  type PerformanceEntry,
  PerformanceMark,
  PerformanceMeasure,
  select,
} from './entries.ts';
import { offerToObservers } from './observer.ts';

export { PerformanceEntry, PerformanceMark, PerformanceMeasure } from './entries.ts';
export { PerformanceObserver, PerformanceObserverEntryList } from './observer.ts';

function add(entry: PerformanceEntry): PerformanceEntry {
  buffer.entries.push(entry);
  offerToObservers(entry);
  return entry;
}

function timeOf(moment: Moment): number | undefined {
  if (typeof moment !== 'string') return moment;
  const found = buffer.entries.findLast((each) => matches(each, 'mark', moment));
  if (!found) throw new DOMException(`The mark '${moment}' does not exist.`, 'SyntaxError');
  return found.startTime;
}

export const mark = (name: string, options?: MarkOptions) =>
  add(new PerformanceMark(name, options));

export function measure(name: string, from?: string | MeasureOptions | null, to?: string) {
  const isOptions = typeof from === 'object' && from !== null;
  const options: MeasureOptions = isOptions ? from : { start: from ?? undefined, end: to };
  const { duration: length, detail = null } = options;
  const start = timeOf(options.start);
  const fallback = start !== undefined && length !== undefined ? start + length : now();
  const end = timeOf(options.end) ?? fallback;
  const startTime = start ?? (length === undefined ? 0 : end - length);
  return add(new PerformanceMeasure(name, startTime, end - startTime, detail));
}

export const find = (type?: string, name?: string) => select(buffer.entries, type, name);

export function clear(type: string, name?: string): void {
  buffer.entries = buffer.entries.filter((entry) => !matches(entry, type, name));
}
