// The dialogs that RVST draws on a desktop that has none.
import { existsSync } from 'node:fs';
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES, scratch } from '../support/command.ts';
import {
  eventually,
  openWindow,
  startBus,
  startDesktop,
  withoutDialogPrograms,
} from '../support/windows.ts';

describe.for(ENGINES)('on %s', (engine) => {
  async function start(context: TestContext, more: object = {}) {
    const desktop = await startDesktop(context);
    const env = { ...withoutDialogPrograms(), ...more };
    const page = await openWindow(desktop.env, { engine, env, html: '<input type=file>' });
    /** Opens a dialog, presses the keys, and returns what script was told. Text is in an array. */
    async function ask(js: string, title: string, ...keys: (string | [string])[]) {
      await page.run(`void setTimeout(async () => log.push([await ${js}]))`);
      await desktop.answer(title, ...keys);
      await eventually(() => page.run('log.length')).toBe(1);
      return page.run('log.pop()[0]');
    }
    return { ...desktop, page, ask };
  }

  test('alert, confirm and prompt stop script until they are answered', async (context) => {
    const { ask, page } = await start(context);
    expect(await ask(`alert('<b>Hello</b>')`, 'Sample', 'Return')).toBe(null);
    expect(await ask(`confirm('Sure?')`, 'Sample', 'Return')).toBe(true);
    expect(await ask(`confirm('Sure?')`, 'Sample', 'shift+Tab', 'space')).toBe(false);
    expect(await ask(`prompt('Name?', 'old')`, 'Sample', ['new name'], 'Return')).toBe('new name');
    expect(await ask(`prompt('Name?', 'old')`, 'Sample', 'Escape')).toBe(null);
    expect(await ask(`__rvst.dialog.confirm('Go?', { title: 'Asking' })`, 'Asking', 'Return')).toBe(
      true,
    );
    expect([page.stderr(), page.events]).toEqual(['', []]);
  });

  test('files are opened and saved, on a bus that has no portal', async (context) => {
    const { ask } = await start(context, await startBus(context));
    const folder = scratch({
      'n10.md': '',
      'n2.md': '',
      'a.png': '',
      '.hidden.md': '',
      'sub/inner.md': '',
    });
    const options = (more = '') =>
      `{ startIn: '${folder}', filters: [{ name: 'Notes', extensions: ['md'] }], ${more} }`;
    const [open, save] = ['open', 'save'].map(
      (name) => (more?: string) => `__rvst.dialog.${name}(${options(more)})`,
    );

    expect(await ask(open(), 'Open', 'Down', 'Return', 'Down', 'Return')).toEqual([
      `${folder}/sub/inner.md`,
    ]);
    expect(
      await ask(open('multiple: true'), 'Open', 'Down', 'Down', 'shift+Down', 'Return'),
    ).toEqual([`${folder}/n2.md`, `${folder}/n10.md`]);
    expect(
      await ask(open(), 'Open', ['absent.md'], 'Return', 'ctrl+l', [`${folder}/a.png`], 'Return'),
    ).toEqual([`${folder}/a.png`]);
    expect(await ask(open('directory: true'), 'Open', 'Down', 'Return')).toEqual([`${folder}/sub`]);
    expect(await ask(open(), 'Open', 'Escape')).toEqual([]);
    expect(await ask(save(`name: 'Untitled.md'`), 'Save', ['new'], 'Return')).toBe(
      `${folder}/new.md`,
    );
    expect(existsSync(`${folder}/new.md`)).toBe(false);
    // The first Enter only asks whether to replace the file.
    expect(await ask(save(`name: 'n2.md'`), 'Save', 'Return', 'Escape')).toBe(null);
    expect(await ask(save(`name: 'n2.md'`), 'Save', 'Return', 'Return')).toBe(`${folder}/n2.md`);
  });
});
