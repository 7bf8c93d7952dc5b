// Menus, the tray and shortcuts with no window, where the harness stands in for the desktop.
import { describe, expect, test } from 'vitest';
import { ENGINES, pngOf } from '../support/command.ts';
import { nativePage } from '../support/native.ts';

const MENU = `await menu.setApplication([
  { label: '&File', submenu: [
    { label: 'Save && &close', accelerator: 'CmdOrCtrl+Shift+S', click: say('save') },
    { label: 'Print', accelerator: 'Ctrl+P', enabled: false, click: say('print') },
    { label: 'Larger', accelerator: 'Ctrl+Plus', click: say('larger') },
    { role: 'separator' }, { role: 'hide' }, { type: 'separator' }, { role: 'quit' },
  ] },
  { label: 'View', submenu: [
    { label: 'Wrap', checked: true, click: ({ checked }) => log.push(checked) },
    { label: 'Light', type: 'radio', checked: true }, { label: 'Dark', type: 'radio' },
  ] },
  { role: 'editMenu' },
]);`;

describe.for(ENGINES)('on %s', (engine) => {
  const open = (script: string, html = '') =>
    nativePage({
      engine,
      html,
      script,
      args: ['--clock', 'virtual'],
      files: { 'icon.png': pngOf([0, 0, 0]) },
    });

  test('the menu is listed and chosen from, and its marks change', async () => {
    const page = await open(MENU);
    expect((await page.send({ cmd: 'menu' })).items[0]).toEqual({
      label: 'File',
      enabled: true,
      submenu: [
        { label: 'Save & close', enabled: true, accelerator: 'Ctrl+Shift+S' },
        { label: 'Print', enabled: false, accelerator: 'Ctrl+P' },
        { label: 'Larger', enabled: true, accelerator: 'Ctrl++' },
        { role: 'separator' },
        { label: 'Quit', enabled: true, accelerator: 'Ctrl+Q', role: 'quit' },
      ],
    });
    for (const path of ['File/Save & close', 'View/Wrap', 'View/Dark'])
      await page.send({ cmd: 'menu', path: path.split('/') });
    expect(await page.run('log')).toEqual(['save', false]);
    const view = (await page.send({ cmd: 'menu' })).items[1].submenu;
    expect(view.map((item: any) => item.checked)).toEqual([false, false, true]);
    expect((await page.ask({ cmd: 'menu', path: ['File', 'Print'] })).error).toBe(
      '"Print" is disabled',
    );
    expect((await page.ask({ cmd: 'menu', path: ['Help'] })).error).toContain(
      'it has "File", "View", "Edit"',
    );
    await page.run('menu.setApplication(null)');
    expect((await page.send({ cmd: 'menu' })).items).toEqual([]);
  });

  test('accelerators work unless the page has taken the key', async () => {
    const page = await open(MENU, '<input autofocus>');
    for (const key of ['Control+s', 'Control+p', 'Control+Shift+S', 'Control++'])
      await page.send({ cmd: 'key', key });
    await page.run('onkeydown = (event) => event.preventDefault()');
    await page.send({ cmd: 'key', key: 'Control+Shift+S' });
    expect(await page.run('log')).toEqual(['save', 'larger']);
  });

  test('the keys for editing are the menu’s where there is nothing to edit or copy', async () => {
    const items = [...'ACXV'].map(
      (key) => `{ label: '${key}', accelerator: 'Ctrl+${key}', click: say('${key}') }`,
    );
    const page = await open(`await menu.setApplication([${items}])`, '<p>Words</p><input>');
    const press = async (keys: string) => {
      for (const key of keys) await page.send({ cmd: 'key', key: `Control+${key}` });
    };
    await press('acxv');
    await page.run(`getSelection().selectAllChildren(document.querySelector('p'))`);
    await press('c');
    await page.run(`document.querySelector('input').focus()`);
    await press('vaxv');
    expect(await page.run('[log, document.activeElement.value]')).toEqual([[...'ACXV'], 'Words']);
  });

  test('the earlier menu comes back when the window that replaced it closes', async () => {
    const page = await open(
      `await menu.setApplication([{ label: opener ? 'Second' : 'First', click: say('chosen') }])`,
    );
    const label = async () => (await page.send({ cmd: 'menu' })).items[0]?.label;
    await page.run(`void (globalThis.second = open('#second'))`);
    await expect.poll(label).toBe('Second');
    await page.run('second.close()');
    await expect.poll(label).toBe('First');
    await page.send({ cmd: 'menu', path: ['First'] });
    expect(await page.run('log')).toEqual(['chosen']);
  });

  test('pasteAndMatchStyle leaves out the HTML', async () => {
    const page = await open(
      `await menu.setApplication([{ role: 'pasteAndMatchStyle', label: 'Plain' }]);
      await navigator.clipboard.write([new ClipboardItem({ 'text/plain': 'a', 'text/html': '<b>a</b>' })]);
      onpaste = ({ clipboardData }) => log.push(...clipboardData.types)`,
    );
    await page.send({ cmd: 'menu', path: ['Plain'] });
    expect(await page.run('log')).toEqual(['text/plain']);
  });

  test('a role acts on the window in which it is chosen, and Quit can be refused', async () => {
    const script = `if (!opener) { ${MENU} }
      addEventListener('closerequest', (event) => (log.push('asked'), event.preventDefault()));`;
    const page = await open(script, '<input value=text>');
    await page.run(`void open('#second')`);
    await page.send({ cmd: 'use_window', id: 2 });
    await page.run(`document.querySelector('input').focus()`);
    for (const path of ['Edit/Select All', 'Edit/Cut', 'Edit/Paste', 'Edit/Paste', 'File/Quit'])
      await page.send({ cmd: 'menu', path: path.split('/') });
    expect(await page.run(`[document.activeElement.value, log]`)).toEqual(['texttext', ['asked']]);
  });

  test('a popup takes the place of the menu until it closes', async () => {
    const page = await open(`${MENU} globalThis.show = () =>
      void menu.popup([{ label: 'Rename', click: say('rename') }], { x: 5, y: 6 }).then(say('closed'))`);
    await page.run('show()');
    expect((await page.send({ cmd: 'menu', path: ['Rename'] })).items).toEqual([
      { label: 'Rename', enabled: true },
    ]);
    await page.run('show()');
    await page.send({ cmd: 'key', key: 'Escape' });
    expect((await page.send({ cmd: 'menu' })).items).toHaveLength(3);
    expect(await page.run('log')).toEqual(['rename', 'closed', 'closed']);
  });

  test('text has a menu of its own, unless the page prevents it', async () => {
    const page = await open('', '<input value=text><input type=password value=secret><p>Words</p>');
    async function offered(selector: string) {
      await page.run(
        `{ const it = document.querySelector('${selector}'); it.select?.(); it.focus() }`,
      );
      await page.send({ cmd: 'click', selector, button: 'right' });
      return (await page.send({ cmd: 'menu' })).items.flatMap((item: any) =>
        item.enabled ? item.label : [],
      );
    }
    expect(await offered('p')).toEqual([]);
    expect(await offered('[type]')).toEqual(['Paste', 'Select All']);
    expect(await offered('input')).toEqual(['Cut', 'Copy', 'Paste', 'Select All']);
    await page.send({ cmd: 'menu', path: ['Cut'] });
    expect(await page.run(`navigator.clipboard.readText()`)).toBe('text');
    await page.run('oncontextmenu = (event) => event.preventDefault()');
    expect(await offered('input')).toEqual([]);
  });

  test('a wrong menu is refused, and the old one stays', async () => {
    const page = await open(MENU);
    const codes = await page.run(`Promise.all([
      {}, [null], [{}], [{ label: 'a', accelerator: 'Ctrl+Nothing' }], [{ label: 'a', accelerator: 'Hyper+A' }],
      [{ role: 'fly' }], [{ label: 'a', click: 1 }], ((items) => (items.push({ label: 'a', submenu: items }), items))([]),
    ].map((items) => codeOf(() => menu.setApplication(items))))`);
    expect(codes).toEqual([...Array(7).fill('TypeError'), 'RangeError']);
    expect((await page.send({ cmd: 'menu' })).items).toHaveLength(3);
  });

  test('the tray, shortcuts and open can be played, and go with the page', async () => {
    const page = await open(`addEventListener('open', ({ paths }) => log.push(...paths))`);
    await page.run(`(async () => {
      globalThis.icon = await tray.create({ icon: 'icon.png', tooltip: 'One', click: say('click') });
      await icon.update({ menu: [{ label: 'Sync', click: say('sync') }] });
      await shortcuts.register('CommandOrControl+Alt+N', say('keys'));
    })()`);
    expect((await page.send({ cmd: 'tray', click: true })).icons).toEqual([
      { tooltip: 'One', items: [{ label: 'Sync', enabled: true }] },
    ]);
    await page.send({ cmd: 'tray', path: ['Sync'] });
    await page.send({ cmd: 'shortcut', accelerator: 'Alt+Ctrl+n' });
    await page.send({ cmd: 'open', paths: ['/a.md'] });
    expect(await page.run('log')).toEqual(['click', 'sync', 'keys', '/a.md']);
    const codes = await page.run(`Promise.all([
      () => shortcuts.register('Ctrl+Alt+N', () => {}), () => icon.update({ icon: 'missing.png' }),
      () => tray.create({ icon: new Uint8Array(9) }), () => tray.create(),
    ].map(codeOf))`);
    expect(codes).toEqual(['EEXIST', 'ENOENT', 'EINVAL', 'no error']);
    await page.run('location.reload()');
    expect((await page.send({ cmd: 'tray' })).icons).toEqual([]);
    expect((await page.ask({ cmd: 'shortcut', accelerator: 'Ctrl+Alt+N' })).ok).toBe(false);
  });

  test('a test has secrets of its own, which are not recorded', async () => {
    const page = await open('');
    const seen = await page.run(
      `Promise.all([secrets.set('a', 'hush'), secrets.get('a'), secrets.delete('a'), secrets.get('a')])`,
    );
    expect(seen).toEqual([null, 'hush', null, null]);
    expect((await page.send({ cmd: 'native_calls' })).calls[0]).toEqual({
      name: 'setSecret',
      args: ['a'],
    });
  });
});
