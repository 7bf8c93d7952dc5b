import { expect, onTestFinished, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

test.for(ENGINES)('on %s, observers hear of marks and measures in a later task', async (engine) => {
  const page = await openPage({ engine });
  onTestFinished(() => page.close());
  const seen = await page.run(async () => {
    const log: unknown[] = [];
    const observe = (label: string, options: object) => {
      const observer = new PerformanceObserver((list) => {
        log.push([
          label,
          ...list.getEntries().map((it) => `${it.name} ${it.startTime} ${it.duration}`),
        ]);
      });
      observer.observe(options);
      return observer;
    };
    performance.mark('early', { startTime: 2 });
    observe('buffered', { type: 'mark', buffered: true });
    observe('both', { entryTypes: ['mark', 'measure', 'paint'] });
    const [taken, gone] = [
      observe('taken', { type: 'measure' }),
      observe('gone', { type: 'mark' }),
    ];
    performance.mark('late', { startTime: 7 });
    performance.measure('span', 'early', 'late');
    gone.disconnect();
    log.push(taken.takeRecords().map((it) => it instanceof PerformanceMeasure));
    performance.clearMarks('early');
    await new Promise((resolve) => setTimeout(resolve));
    return [
      log,
      performance.getEntries().map((it) => it.name),
      PerformanceObserver.supportedEntryTypes,
    ];
  });
  expect(seen).toEqual([
    [[true], ['buffered', 'early 2 0', 'late 7 0'], ['both', 'span 2 5', 'late 7 0']],
    ['span', 'late'],
    ['mark', 'measure'],
  ]);
});
