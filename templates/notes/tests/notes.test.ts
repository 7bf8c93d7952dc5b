import { launch } from '@rvst/testing';
import '@rvst/testing/vitest';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';

/** Opens the app on a new folder that holds these files. */
async function open(files: Record<string, string | Uint8Array>, first = '') {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'notes-')));
  const at = (name: string) => path.join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  }
  const app = await launch('dist', { args: [at(first)], timeout: 20_000 });
  onTestFinished(() => app.close().then(() => fs.rmSync(folder, { recursive: true })));
  const read = (name: string) => fs.readFileSync(at(name), 'utf8');
  return { app, at, read, editor: app.getByRole('textbox', { name: 'Note' }) };
}

describe('notes', { timeout: 120_000 }, () => {
  test('a new note is named, typed into and saved', async () => {
    const { app, read, editor } = await open({ 'Old.md': '' });
    await expect(editor).toBeVisible();
    await app.chooseMenu('File', 'New Note');
    await expect(app.getByLabel('Name')).toBeVisible();
    await app.type('Plans');
    await app.press('Enter');
    await app.type('# Rome');
    await expect(app.getByRole('heading')).toHaveText('Rome');
    await app.advance(500);
    expect(read('Plans.md')).toBe('# Rome');
  });

  test('the tree and the note follow other programs', async () => {
    const { app, at, editor } = await open({ 'a/One.md': 'first' }, 'a/One.md');
    fs.writeFileSync(at('a/One.md'), 'second');
    fs.writeFileSync(at('a/Two.md'), '');
    await expect(editor).toHaveText('second');
    await expect(app.getByRole('treeitem').last()).toHaveText('Two');
  });

  test('a change from two sides loses neither, and line ends are kept', async () => {
    const { app, at, read, editor } = await open({ 'One.md': 'a\r\nb' });
    await expect(editor).toBeVisible();
    await app.type('ours ');
    fs.writeFileSync(at('One.md'), 'theirs\r\n');
    await expect(app.getByRole('alert')).toContainText('other version');
    expect([read('One.md'), read('One (other version).md')]).toEqual(['ours a\r\nb', 'theirs\r\n']);
  });

  test('search finds words in any folder, as they are now', async () => {
    const { app, at, editor } = await open({ 'One.md': 'Tea', 'deep/Two.md': 'A café in "Rome"' });
    await app.getByLabel('Search').fill('cafe "rome a');
    await app.getByRole('button', { name: 'Two' }).click();
    await expect(editor).toContainText('A café');
    fs.writeFileSync(at('deep/Two.md'), 'Nothing');
    await expect(app.getByRole('status')).toContainText('No note');
  });

  test('the preview shows pictures from the folder alone, and HTML as text', async () => {
    const picture = fs.readFileSync('icon.png');
    const text = '![in](a%20b.png) ![out](../outside.png) <b>bold</b>';
    const { app } = await open(
      { 'notes/One.md': text, 'notes/a b.png': picture, 'outside.png': picture },
      'notes',
    );
    await expect(app.getByRole('article')).toHaveText('out <b>bold</b>');
    expect(await app.evaluate(() => document.querySelector('article img')!.clientWidth)).toBe(128);
  });

  test('the settings window changes the first, and a second launch opens its note', async () => {
    const { app, at, editor } = await open({ 'One.md': '', 'Two.md': 'two' });
    expect(await app.tray()).toMatchObject([{ tooltip: 'Notes' }]);
    await app.press('Control+,');
    await app.useWindow('Settings');
    await app.getByLabel('Stay in the tray').click();
    await app.useWindow(1);
    await app.open({ paths: [at('Two.md')] });
    await expect(editor).toHaveText('two');
    expect(await app.tray()).toEqual([]);
  });
});
