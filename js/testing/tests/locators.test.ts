// The API that users' tests are written in.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import { expect, onTestFinished, test } from 'vitest';
import { COUNTER, ENGINES, NOTES, scratch } from '../../../tests/support/command.ts';

async function open(app: string, options = {}) {
  const running = await launch(app, { timeout: 3000, ...options });
  onTestFinished(() => running.close());
  return running;
}

test.for(ENGINES)('locators find, narrow and act on %s', async (engine) => {
  const app = await open(NOTES, { engine });
  const field = app.getByLabel('New note');
  await field.type('typo');
  await app.getByPlaceholder('Write here').fill('Buy milk');
  await expect(field).toHaveValue('Buy milk');
  await expect(field).toBeFocused();
  await field.press('Enter');

  const items = app.getByRole('listitem');
  await expect(items).toHaveCount(31);
  await expect(items.first()).toContainText('milk');
  await expect(items.last()).not.toBeVisible();
  await items
    .filter({ hasText: /Note 30\b/ })
    .getByRole('button')
    .click();
  await expect(app.getByText('Note 30')).toHaveCount(0);
  await expect(app.locator('h1')).toHaveText('My notes');
});

test('a matcher waits, and the virtual clock moves while it does', async () => {
  const app = await open(NOTES);
  await app.getByRole('button', { name: 'Save', exact: true }).click();
  expect(await app.getByRole('status').textContent()).toBe('Saving');
  await expect(app.getByRole('status')).toHaveText('Saved');
  expect(await app.evaluate((least) => performance.now() >= least, 2000)).toBe(true);
});

test('failures say what was looked for and what was found', async () => {
  const app = await open(NOTES, { timeout: 100 });
  await expect(app.getByRole('button', { name: 'Remove' }).click()).rejects.toThrow(
    'getByRole("button", "Remove") matches 30 elements',
  );
  await expect(expect(app.locator('h1')).toHaveText('Other')).rejects.toThrow(
    'expected locator("h1") to have the text Other, but found "My notes"',
  );
  await expect(expect(app.locator('li').last()).toBeVisible()).rejects.toThrow('ClippedByAncestor');
  await expect(app.getByText('Fail').click()).rejects.toThrow('the handler failed');
  await expect(launch('nowhere.js')).rejects.toThrow('cannot find nowhere.js');
});

test('trees and pictures are compared, with an image of the difference', async () => {
  const app = await open(COUNTER, { width: 500, height: 400 });
  const baseline = path.join(scratch(), 'counter.png');
  await app.screenshot(baseline);
  await expect(app).toMatchPicture(baseline);
  await app.getByText('Add one').dblclick();
  await expect(app).toMatchTree(
    `
    main
      status "Count"
        "2"`,
    { filter: 'text:2' },
  );
  await expect(expect(app).toMatchPicture(baseline)).rejects.toThrow(/\d+ pixels differ/);
  expect(existsSync(baseline.replace('.png', '.diff.png'))).toBe(true);
});

test('a button is found by its label, and not by its content', async () => {
  const app = await open(COUNTER);
  const html = `<label for='a"b'>Size</label><button id='a"b'>Large</button>
    <label>Shape <button>Round</button></label><button id=c>Size up</button>`;
  await app.evaluate(`void (document.body.innerHTML = ${JSON.stringify(html)})`);
  await expect(app.getByLabel('Size')).toHaveText('Large');
  await expect(app.getByLabel('Shape')).toHaveText('Round');
});
