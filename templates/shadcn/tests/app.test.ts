import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import { describe, expect, onTestFinished, test } from 'vitest';

async function open() {
  const app = await launch('dist');
  onTestFinished(app.close);
  return app;
}

describe('projects', { timeout: 60_000 }, () => {
  test('are made in a dialog', async () => {
    const app = await open();
    await app.getByRole('button', { name: 'New project' }).click();
    await app.getByRole('button', { name: 'Create' }).click();
    await expect(app.getByRole('alert')).toHaveText('Give the project a name.');

    await app.getByLabel('Name').fill('Recipes');
    await app.getByLabel('Platform').click();
    await app.getByRole('option', { name: 'Windows' }).click();
    await app.getByRole('button', { name: 'Create' }).click();
    await expect(app.getByRole('listitem').filter({ hasText: 'Recipes' })).toContainText('Windows');
  });

  test('are archived from their menu', async () => {
    const app = await open();
    await app.getByRole('button', { name: 'Actions for Field notes' }).click();
    await app.getByRole('menuitem', { name: 'Archive' }).click();
    await app.getByRole('tab', { name: 'Archived' }).click();
    await expect(app.getByRole('heading', { name: 'Field notes' })).toBeVisible();
  });

  test('explain the theme button in a tooltip', async () => {
    const app = await open();
    await app.getByRole('button', { name: 'Switch the theme' }).hover();
    await expect(app.getByText('Switch the theme')).toBeVisible();
  });
});
