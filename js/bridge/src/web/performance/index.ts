// `performance`: the app's clock. Marks and measures load when they are first used.
import { EventTarget } from '../../base/events/event-target.ts';
import { now } from '../../base/loop/clock.ts';
import { exposeLazily } from '../../base/globals.ts';
import { lazyGlobal, named, once } from '../../base/webidl.ts';
import { lazily } from '../../host/parts.ts';
import type { MarkOptions, MeasureOptions, PerformanceEntry } from './entries.ts';

const timelinePart = lazily(() => import('./timeline.ts'));

class Performance extends EventTarget {
  readonly timeOrigin = Date.now() - now();

  now(): number {
    return now();
  }

  mark(name: string, options?: MarkOptions): PerformanceEntry {
    return timelinePart().mark(name, options);
  }

  measure(name: string, from?: string | MeasureOptions, to?: string): PerformanceEntry {
    return timelinePart().measure(name, from, to);
  }

  getEntries(): PerformanceEntry[] {
    return timelinePart().find();
  }

  getEntriesByType(type: string): PerformanceEntry[] {
    return timelinePart().find(`${type}`);
  }

  getEntriesByName(name: string, type?: string): PerformanceEntry[] {
    return timelinePart().find(type, `${name}`);
  }

  clearMarks(name?: string): void {
    timelinePart().clear('mark', name);
  }

  clearMeasures(name?: string): void {
    timelinePart().clear('measure', name);
  }
}

export function installPerformance(): void {
  const type = once(() => named('Performance', Performance));
  lazyGlobal('Performance', type);
  lazyGlobal('performance', () => new (type())());
  exposeLazily(timelinePart, 'PerformanceEntry PerformanceMark PerformanceMeasure');
  exposeLazily(timelinePart, 'PerformanceObserver PerformanceObserverEntryList');
}
