import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import { expect, onTestFinished, test } from 'vitest';

test('counts, and goes to another page', { timeout: 60_000 }, async () => {
  const app = await launch('build');
  onTestFinished(app.close);

  await app.getByRole('button', { name: 'Add one' }).click();
  await expect(app.getByLabel('Count')).toHaveText('1');

  await app.getByRole('link', { name: 'About' }).click();
  await expect(app.getByRole('heading')).toHaveText('About');
});
