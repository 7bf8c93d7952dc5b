// Marks and measures. https://w3c.github.io/user-timing/
import { now } from '../../base/loop/clock.ts';
import { named } from '../../base/webidl.ts';

export type Moment = string | number | undefined;
export type MarkOptions = { startTime?: number; detail?: unknown } | null;
export type MeasureOptions = { start?: Moment; end?: Moment; duration?: number; detail?: unknown };

export class PerformanceEntry {
  constructor(
    readonly name: string,
    readonly entryType: string,
    readonly startTime: number,
    readonly duration: number,
  ) {}

  toJSON(): object {
    return { ...this };
  }
}

export class PerformanceMark extends PerformanceEntry {
  readonly detail: unknown;

  constructor(name: string, options?: MarkOptions) {
    const { startTime = now(), detail = null } = options ?? {};
    if (!(startTime >= 0)) throw new TypeError('The time of a mark cannot be negative.');
    super(`${name}`, 'mark', +startTime, 0);
    this.detail = detail;
  }
}

export class PerformanceMeasure extends PerformanceEntry {
  constructor(
    name: string,
    startTime: number,
    duration: number,
    readonly detail: unknown,
  ) {
    super(`${name}`, 'measure', startTime, duration);
  }
}

named('PerformanceMark', PerformanceMark);
named('PerformanceMeasure', PerformanceMeasure);

export function matches(entry: PerformanceEntry, type?: string, name?: string): boolean {
  const isOfType = type === undefined || entry.entryType === `${type}`;
  return isOfType && (name === undefined || entry.name === `${name}`);
}

/** https://w3c.github.io/performance-timeline/#filter-buffer-by-name-and-type */
export function select(entries: PerformanceEntry[], type?: string, name?: string) {
  const found = entries.filter((entry) => matches(entry, type, name));
  return found.sort((a, b) => a.startTime - b.startTime);
}

/** The realm's entries, in the order in which they were made. */
export const buffer = { entries: [] as PerformanceEntry[] };
