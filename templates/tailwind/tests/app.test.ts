import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import { expect, onTestFinished, test } from 'vitest';

test('adds a task, and ticks it off', { timeout: 60_000 }, async () => {
  const app = await launch('dist');
  onTestFinished(app.close);

  await app.getByLabel('New task').fill('Ship it');
  await app.getByRole('button', { name: 'Add' }).click();
  await expect(app.getByRole('status')).toHaveText('3 left');

  await app.getByRole('checkbox', { name: 'Ship it' }).click();
  await expect(app.getByRole('status')).toHaveText('2 left');
});
