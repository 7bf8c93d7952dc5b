import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import { expect, onTestFinished, test } from 'vitest';

test('counts up, and back to zero', { timeout: 60_000 }, async () => {
  const app = await launch('dist');
  onTestFinished(app.close);

  await app.getByRole('button', { name: 'Add one' }).click();
  await expect(app.getByLabel('Count')).toHaveText('1');

  await app.getByRole('button', { name: 'Reset' }).click();
  await expect(app.getByLabel('Count')).toHaveText('0');
});
