import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import { expect, onTestFinished, test } from 'vitest';

test('greets through Rust, and hears the count', { timeout: 60_000 }, async () => {
  const app = await launch('src-tauri/target/debug/app');
  onTestFinished(app.close);

  await app.getByLabel('Name').fill('Ada');
  await app.getByRole('button', { name: 'Greet' }).click();

  await expect(app.getByText('Hello, Ada!')).toBeVisible();
  await expect(app.getByLabel('Count')).toHaveText('1');
});
