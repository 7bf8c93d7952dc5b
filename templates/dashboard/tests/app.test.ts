import { launch, type LaunchOptions } from '@rvst/testing';
import '@rvst/testing/vitest';
import { describe, expect, onTestFinished, test } from 'vitest';

async function open(options?: LaunchOptions) {
  const app = await launch('dist', options);
  onTestFinished(app.close);
  return app;
}

describe('the dashboard', { timeout: 60_000 }, () => {
  test('sorts and filters the services', async () => {
    const app = await open();
    await app.getByRole('link', { name: 'Services' }).click();
    await app.getByRole('button', { name: 'Service', exact: true }).click();
    await expect(app.getByRole('cell').first()).toHaveText('Accounts');

    await app.getByLabel('Filter').fill('tokyo');
    await expect(app.getByRole('cell').first()).toHaveText('Reports');
  });

  test('saves the settings', async () => {
    const app = await open();
    await app.getByRole('link', { name: 'Settings' }).click();
    await app.getByLabel('Workspace').fill('Staging');
    await app.getByRole('button', { name: 'Save' }).click();
    await expect(app.getByRole('banner')).toContainText('Staging');
  });

  test('controls its window from the title bar', async () => {
    const app = await open();
    await app.getByText('Beacon').click();
    await app.getByRole('button', { name: 'Maximize' }).click();
    const names = (await app.nativeCalls()).map((call) => call.name);
    expect(names).toEqual(['startDragging', 'maximize']);
  });
});
