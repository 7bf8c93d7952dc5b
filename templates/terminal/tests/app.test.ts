import { launch } from '@rvst/testing';
import { expect, onTestFinished, test } from 'vitest';

test('adds a task, and ticks it', { timeout: 60_000 }, async () => {
  const app = await launch('dist', { terminal: true });
  onTestFinished(app.close);

  await app.type('Water the plants\n');
  expect(await app.screen()).toContain('[ ] Water the plants');

  await app.getByRole('checkbox', { name: 'Water the plants' }).click();
  expect(await app.screen()).toContain('[x] Water the plants');
  expect(await app.screen()).toContain('2 OF 4');
});
