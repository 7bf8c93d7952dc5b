// Tauri's API and plugins, as published, headless and in a real window.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { execute, pngOf, scratch } from '../../tests/support/command.ts';
import { eventually, startPeer } from '../../tests/support/windows.ts';
import { programOf, startSession } from './support.ts';

declare const tauri: any, log: unknown[];

describe.for([
  ['headless', ['--headless']],
  ['in a window', []],
] as [string, string[]][])('%s', ([, flags]) => {
  test('commands, events, channels, protocols and navigation', async (context) => {
    const { open, data, server } = await startSession(context);
    const page = await open(flags);
    await page.heard('setup with 1 monitor');
    await page.heard('Finished main tauri://localhost/');
    expect(await page.run('[order, tauri.core.isTauri()]')).toEqual([
      ['initialization', 'page'],
      true,
    ]);

    expect(
      await page.run(async () => {
        const { invoke } = tauri.core;
        const reversed = await invoke('reverse', new Uint8Array([0, 255, 1]), {
          headers: { 'x-ending': 'A' },
        });
        return {
          totals: await Promise.all([1, 2, 3].map((amount) => invoke('add', { amount }))),
          failure: await invoke('fail', { reason: { code: 'é' } }).catch((error: unknown) => error),
          panic: await invoke('add_and_panic').catch(String),
          unknown: await invoke('absent').catch(String),
          raw: [...new Uint8Array(reversed)],
          evaluated: await invoke('evaluate', { script: '({ title: document.title })' }),
          app: [await tauri.app.getName(), await tauri.app.getVersion()],
          path: await tauri.path.join(await tauri.path.appDataDir(), 'a'),
        };
      }),
    ).toEqual({
      totals: [1, 3, 6],
      failure: { code: 'é' },
      panic: 'the command ended with no answer',
      unknown: expect.stringContaining('not found'),
      raw: [1, 255, 0, 65],
      evaluated: '{"title":"The document"}',
      app: ['Test app', '1.2.3'],
      path: `${data}/app.rvst.test-app/a`,
    });

    await page.run(async () => {
      const sizes: number[] = [];
      const channel = new tauri.core.Channel((bytes: ArrayBuffer) => {
        if (sizes.push(bytes.byteLength) === 3) log.push(sizes);
      });
      await tauri.core.invoke('stream', { sizes: [2, 3_000_000, 1], channel });
      await tauri.event.listen('pong', ({ payload }: any) => log.push(payload));
      await tauri.event.emit('ping', 5);
    });
    await page.logged([2, 3_000_000, 1]);
    await page.logged('5');

    const shown = `${data}/app.rvst.test-app/shown`;
    mkdirSync(shown, { recursive: true });
    writeFileSync(`${shown}/a b.png`, pngOf([1, 2, 3], [4, 5, 6]));
    writeFileSync(`${shown}/a.js`, 'log.push("a user\'s file ran")');
    expect(
      await page.run(async (shown) => {
        const image = Object.assign(new Image(), {
          src: tauri.core.convertFileSrc(`${shown}/a b.png`),
        });
        await image.decode();
        const echoed = await fetch('echo://localhost/a?b#c', { method: 'PUT', body: 'body' });
        const outside = await fetch(tauri.core.convertFileSrc(`${shown}/../../other`));
        return [
          image.naturalWidth,
          echoed.status,
          echoed.headers.get('x-echo'),
          await echoed.text(),
          outside.status,
        ];
      }, shown),
    ).toEqual([2, 201, 'yes', 'PUT echo://localhost/a?b body', 403]);
    const notOwn = "scripts must be among the app's own files";
    expect(await page.refusal(`import(tauri.core.convertFileSrc('${shown}/a.js'))`)).toContain(
      notOwn,
    );
    expect(await page.refusal(`import('${server.address}/allowed/a.js')`)).toContain(notOwn);

    const heading = () =>
      eventually(
        async () =>
          (await page.ask({ cmd: 'eval', js: 'document.querySelector("h1").textContent' })).value,
      );
    await page.run(`location.href = '/forbidden.html'; location.href = '${server.address}/site'`);
    await page.heard('navigation tauri://localhost/forbidden.html');
    await page.heard(`navigation ${server.address}/site`);
    expect(
      await page.refusal(`tauri.core.invoke('navigate', { url: '${server.address}/site' })`),
    ).toContain("not one of the app's pages");
    expect(await page.run(`tauri.core.invoke('address')`)).toEqual(['tauri://localhost/', false]);
    await page.send({ cmd: 'click', role: 'link', name: 'Next' });
    await heading().toBe('Second');
    expect(await page.run(`tauri.core.invoke('address')`)).toEqual([
      'tauri://localhost/other.html',
      true,
    ]);
    await page.run(`void tauri.core.invoke('go_back')`);
    await heading().toBe('First');
    await page.run(`void tauri.core.invoke('navigate', { url: 'echo://localhost/pages/a' })`);
    await heading().toBe('Echoed');
    expect(await page.refusal(`fetch('echo://localhost/a')`)).toContain('connect-src');
    // This goes by `postMessage`, since that page may not connect. The panicking command ran once.
    expect(await page.run(`__TAURI_INTERNALS__.invoke('add', { amount: 1 })`)).toBe(17);
    expect(server.asked).toEqual([]);
  });

  test('capabilities and the policy are the only doors', async (context) => {
    const { open, server, calls } = await startSession(context);
    const page = await open(flags);
    const folder = scratch({ 'chosen.txt': 'mine', 'secret.txt': 'secret' });
    for (const [js, refusal] of Object.entries({
      'tauri.windows.getCurrentWindow().setFullscreen(true)': 'not allowed',
      [`tauri.fs.readFile('${folder}/secret.txt')`]: 'forbidden path',
      [`tauri.shell.Command.create('ls').execute()`]: 'not allowed',
      [`tauri.http.fetch('${server.address}/elsewhere')`]: 'not allowed',
      [`fetch('${server.address}/elsewhere')`]: 'connect-src',
      [`fetch('${server.address}/allowed/away')`]: 'connect-src',
      [`fetch('data:,a')`]: 'connect-src',
      [`Object.assign(new Image(), { src: '${server.address}/a.png' }).decode()`]: 'Error',
      [`new Promise((_, reject) => (new WebSocket('${server.address.replace('http', 'ws')}/').onerror = () => reject('refused')))`]:
        'refused',
      'tauri.webviewWindow.getCurrentWebviewWindow().setZoom(2)': 'RVST cannot zoom',
      'tauri.windows.getCurrentWindow().setProgressBar({ progress: 1 })':
        'RVST cannot show progress',
    }))
      expect(await page.refusal(js), js).toMatch(refusal);
    expect(await page.run(`fetch('${server.address}/allowed/a').then((it) => it.status)`)).toBe(
      200,
    );
    expect(
      await page.run('[Object.keys(__rvst), typeof Notification, open("/other.html")]'),
    ).toEqual([[], 'undefined', null]);

    const inWorker = `fetch('${server.address}/elsewhere').catch(String).then((it) => postMessage([Object.keys(__rvst), it]))`;
    await page.run((code) => {
      new Worker(URL.createObjectURL(new Blob([code]))).onmessage = ({ data }) => log.push(data);
    }, inWorker);
    await page.logged([[], expect.stringContaining('connect-src')]);
    expect(server.asked).toEqual(['/allowed/away', '/allowed/a']);

    // What the user chooses for an input is the page's to read.
    await page.send({ cmd: 'answer_dialog', answer: [`${folder}/chosen.txt`] });
    await page.send({ cmd: 'click', selector: 'input' });
    await eventually(() => page.run('document.querySelector("input").files[0]?.text()')).toBe(
      'mine',
    );

    // Another window has the capabilities that name it, and no more.
    await page.run(async () => {
      await tauri.event.listen('hello', ({ payload }: any) => log.push(payload));
      const other = new tauri.webviewWindow.WebviewWindow('other', {
        url: 'other.html',
        title: 'Other',
      });
      await new Promise((resolve) => other.once('tauri://created', resolve));
      const remote = new tauri.webviewWindow.WebviewWindow('remote', {
        url: 'https://example.com/',
      });
      await remote.once('tauri://error', ({ payload }: any) => log.push(payload));
    });
    await page.logged(expect.stringContaining("only the app's own pages"));
    const { windows } = await page.send({ cmd: 'windows' });
    expect(windows.map(({ title }: any) => title)).toEqual(['Main', 'Other']);
    await page.send({ cmd: 'use_window', id: windows[1].id });
    expect(await page.refusal('tauri.os.locale()')).toContain('not allowed');
    await page.run(`tauri.event.emitTo('main', 'hello', 'from the other')`);
    await page.send({ cmd: 'use_window', id: windows[0].id });
    await page.logged('from the other');
    await page.run(
      `tauri.webviewWindow.WebviewWindow.getByLabel('other').then((it) => it.close())`,
    );
    await page.heard('destroyed other');
    expect(calls()).toBe('');
  });

  test('the plugins', async (context) => {
    const { open, env, data, server, calls } = await startSession(context);
    const page = await open(flags, ['rvsttest://open/a']);
    expect(
      await page.run(async (server) => {
        const { fs, store, shell, clipboardManager: clipboard, dialog } = tauri;
        const options = { baseDir: fs.BaseDirectory.AppData };
        await fs.mkdir('notes', { ...options, recursive: true });
        await fs.writeFile('notes/a.txt', new TextEncoder().encode('Füße'), options);
        const settings = await store.load('settings.json');
        await settings.set('theme', 'dark');
        await settings.save();
        await clipboard.writeText('copied');
        const command = shell.Command.create('echo', ['streamed']);
        command.stdout.on('data', (line: string) => log.push(line.trim()));
        await command.spawn();
        return {
          fs: new TextDecoder().decode(await fs.readFile('notes/a.txt', options)),
          os: tauri.os.platform(),
          clipboard: await clipboard.readText(),
          shell: (await shell.Command.create('echo', ['a', 'b']).execute()).stdout,
          http: await (await tauri.http.fetch(`${server}/plugin/a`)).text(),
          dialog: [await dialog.open({ title: 'Pick one' }), await dialog.ask('Go on?')],
          updater: (await tauri.updater.check()).version,
          deepLink: await tauri.deepLink.getCurrent(),
        };
      }, server.address),
    ).toEqual({
      fs: 'Füße',
      os: 'linux',
      clipboard: 'copied',
      shell: 'a b\n',
      http: "log.push('/plugin/a')",
      dialog: ['/chosen/file.txt', true],
      updater: '2.0.0',
      deepLink: ['rvsttest://open/a'],
    });
    await page.logged('streamed');
    expect(JSON.parse(readFileSync(`${data}/app.rvst.test-app/settings.json`, 'utf8'))).toEqual({
      theme: 'dark',
    });
    // The opener's own script takes such a click. The shell's takes any on a `_blank` link first.
    await page.run(() => {
      const click = new MouseEvent('click', { shiftKey: true, bubbles: true, cancelable: true });
      document.querySelector('a[href$=away]')!.dispatchEvent(click);
    });
    await eventually(calls).toMatch(/Go on\?[^]*https:\/\/example.com\/away/);
    await page.run(`tauri.opener.openUrl('https://example.com/opened')`);
    await eventually(calls).toContain('https://example.com/opened');

    await page.run(`void tauri.event.listen('launched', ({ payload }) => log.push(payload))`);
    await page.run(`tauri.app.getName()`);
    expect((await execute(programOf('test-app'), ['second', 'launch'], { env })).status).toBe(0);
    await page.logged(['second', 'launch']);

    await page.run(async () => {
      await tauri.windows
        .getCurrentWindow()
        .onResized(({ payload }: any) => log.push(payload.width));
      await tauri.windows.getCurrentWindow().setSize(new tauri.dpi.PhysicalSize(620, 410));
      localStorage.kept = 'yes';
      onpagehide = () => tauri.core.invoke('tell', { text: 'pagehide' });
    });
    await page.logged(620);
    await page.run('tauri.process.exit(7)');
    await page.heard('exit requested Some(7)');
    await page.ask({ cmd: 'eval', js: 'void tauri.process.exit(3)' });
    expect(await page.exited).toBe(3);
    expect(page.stderr()).toContain(
      'heard: exit requested Some(3)\nheard: pagehide\nheard: exit\nheard: returned 3\n',
    );

    const again = await open(flags);
    await eventually(() => again.run('[innerWidth, innerHeight, localStorage.kept]')).toEqual([
      620,
      410,
      'yes',
    ]);
  });

  test('the window, drops, menus, the tray and closing', async (context) => {
    const { open, env } = await startSession(context);
    const panel = await startPeer(context, 'panel', env);
    const page = await open(flags);
    await page.run(async () => {
      const own = ((globalThis as any).own = tauri.webviewWindow.getCurrentWebviewWindow());
      await own.onMoved(({ payload }: any) => log.push(['moved', payload.x]));
      await own.onThemeChanged(({ payload }: any) => log.push(payload));
      await own.onDragDropEvent(({ payload }: any) => log.push([payload.type, payload.paths]));
      await own.setTitle('Renamed');
      await own.setPosition(new tauri.dpi.PhysicalPosition(130, 90));
      await own.setTheme('dark');
      await own.setMinSize(new tauri.dpi.LogicalSize(520, 100));
    });
    await page.logged(['moved', 130]);
    await page.logged('dark');
    await eventually(() =>
      page.run('[innerWidth, matchMedia("(prefers-color-scheme: dark)").matches]'),
    ).toEqual([520, true]);
    expect(
      await page.run('Promise.all([own.title(), own.isVisible(), own.scaleFactor()])'),
    ).toEqual(['Renamed', true, 1]);
    expect((await page.run('tauri.windows.currentMonitor()')).size.width).toBe(
      flags[0] ? 1920 : 1280,
    );

    const file = `${scratch({ 'a.txt': 'dropped' })}/a.txt`;
    await page.send({ cmd: 'drop_files', paths: [file], selector: 'h1' });
    await page.logged(['enter', [file]]);
    await page.logged(['drop', [file]]);
    expect(
      await page.run(`tauri.fs.readFile('${file}').then((it) => new TextDecoder().decode(it))`),
    ).toBe('dropped');

    await page.send({ cmd: 'click', selector: '[data-tauri-drag-region]' });
    await eventually(async () => (await page.send({ cmd: 'native_calls' })).calls).toContainEqual({
      name: 'startDragging',
      args: [],
    });

    const menu = async () => (await page.send({ cmd: 'menu' })).items;
    await page.run(`tauri.core.invoke('add_menu')`);
    await eventually(async () => (await menu())[0]?.submenu).toEqual([
      { label: 'Save & close', enabled: true },
      { label: 'Wrap', enabled: true, checked: true },
      { role: 'separator' },
      { label: 'Copy', enabled: true, role: 'copy' },
    ]);
    await page.send({ cmd: 'menu', path: ['File', 'Wrap'] });
    await page.heard('menu wrap');
    await eventually(async () => (await menu())[0].submenu[1].checked).toBe(false);
    await page.run(async () => {
      const item = (text: string) => ({ text, action: () => log.push(text) });
      await (
        await tauri.menu.Menu.new({ items: [item('In a popup')] })
      ).popup(new tauri.dpi.LogicalPosition(9, 9));
      const menu = await tauri.menu.Menu.new({ items: [item('In the tray')] });
      await tauri.tray.TrayIcon.new({ menu, icon: await tauri.app.defaultWindowIcon() });
    });
    await page.send({ cmd: 'menu', path: ['In a popup'] });
    await page.logged('In a popup');
    await eventually(async () => (await panel('icon')).menu).toEqual([['In the tray', null]]);
    await panel('choose', 'In the tray');
    await page.logged('In the tray');

    await page.run(async () => {
      const { own } = globalThis as any;
      await own.onCloseRequested((event: any) => {
        if (!log.includes('refused')) event.preventDefault();
        log.push('refused');
      });
      await own.close();
    });
    await page.logged('refused');
    await page.ask({ cmd: 'eval', js: 'void own.close()' });
    expect(await page.exited).toBe(0);
    expect(page.stderr()).toContain(
      'heard: destroyed main\nheard: exit requested None\nheard: exit\n',
    );
  });
});
