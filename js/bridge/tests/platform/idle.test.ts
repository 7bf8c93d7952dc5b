// Idle callbacks give way to frames.
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  afterAll(async () => (await page).close());

  test('a frame that has come due runs before an earlier idle callback, and may cancel it', async () => {
    const order = await (
      await page
    ).run(async () => {
      const order: string[] = [];
      await new Promise((done) => {
        const cancelled = requestIdleCallback(() => order.push('cancelled'));
        requestIdleCallback(() => done(order.push('idle')));
        requestAnimationFrame(() => {
          order.push('frame');
          cancelIdleCallback(cancelled);
        });
        for (const end = performance.now() + 30; performance.now() < end;);
      });
      return order;
    });
    expect(order).toEqual(['frame', 'idle']);
  });
});
