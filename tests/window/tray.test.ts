// The tray, shortcuts, the keychain and the file manager, on a private session bus.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES, execute, output, pngOf, RVST, scratch } from '../support/command.ts';
import { requireTools } from '../support/display.ts';
import { NATIVE } from '../support/native.ts';
import {
  eventually,
  openWindow,
  sampleApp,
  startBus,
  startDesktop,
  startPeer,
  startProgram,
} from '../support/windows.ts';

const files = { 'icon.png': pngOf([1, 2, 3], [4, 5, 6, 128]) };

async function startSession(context: TestContext) {
  const desktop = await startDesktop(context);
  return { ...desktop, env: { ...desktop.env, ...(await startBus(context)) } };
}

describe.for(ENGINES)('on %s', (engine) => {
  test('a tray icon is shown and chosen from, and keeps the app when its window closes', async (context) => {
    const { env, find, tool, pixel } = await startSession(context);
    const panel = await startPeer(context, 'panel', env);
    const script = `${NATIVE} document.title = 'Kept'; onpagehide = () => console.error('pagehide');
      globalThis.icon = await tray.create({ icon: 'icon.png', tooltip: '<b>Notes</b>', click: () => __rvst.focus(), menu: [
        { label: '&Sync a_b', click: say('sync') }, { role: 'separator' }, { label: 'Mute', checked: false }, { role: 'quit' },
      ] });
      await menu.setApplication([{ role: 'editMenu' }]);`;
    const page = await openWindow(env, {
      engine,
      files,
      script,
      manifest: { name: 'Notes' },
      css: 'html { background: red }',
    });
    await eventually(() => panel('icon')).toEqual({
      title: 'Notes',
      tooltip: '<b>Notes</b>',
      picture: [2, 1, 255, 1, 2, 3, 128, 4, 5, 6],
      menu: [
        ['_Sync a__b', null],
        ['separator', null],
        ['Mute', 0],
        ['_Quit', null],
      ],
    });
    await panel('choose', 'Mute');
    await eventually(async () => (await panel('icon')).menu?.[2]).toEqual(['Mute', 1]);

    const before = await (await find('Kept')).box();
    await (await find('Kept')).close();
    await eventually(() => tool('wmctrl', '-l')).toBe('');
    await panel('choose', '_Sync a__b');
    await eventually(() => page.run('[log, document.visibilityState]')).toEqual([
      ['sync'],
      'hidden',
    ]);
    await panel('click');
    const { x, y, ...size } = await (await find('Kept')).box();
    expect(size).toEqual({ width: before.width, height: before.height });
    await eventually(() => [pixel(x + 300, y + 5), pixel(x + 300, y + 290)]).toEqual([
      [244, 244, 244],
      [255, 0, 0],
    ]);

    await (await find('Kept')).close();
    await eventually(() => tool('wmctrl', '-l')).toBe('');
    expect(page.stderr()).toBe('');
    await panel('choose', '_Quit');
    expect([await page.exited, page.stderr()]).toEqual([0, 'pagehide\n']);
  });

  test('with no tray or keychain the calls say so, and the window closes as ever', async (context) => {
    const { env, find } = await startSession(context);
    const page = await openWindow(env, {
      engine,
      files,
      script: NATIVE,
      args: ['--data-dir', scratch()],
    });
    const messages = await page.run(
      `Promise.all([tray.create({ icon: 'icon.png' }), secrets.get('a')].map((it) => it.catch(({ message }) => message)))`,
    );
    expect(messages).toEqual([
      expect.stringMatching(/^ENOTSUP: this desktop has no tray/),
      expect.stringMatching(/^ENOTSUP: this desktop has no keychain/),
    ]);
    await (await find()).close();
    expect(await page.exited).toBe(0);
  });

  test('secrets lie in the keyring, under the id of the app and any folder that it is given', async (context) => {
    requireTools(context, ['gnome-keyring-daemon', 'secret-tool', 'gdbus']);
    const { env } = await startSession(context);
    startProgram(
      'gnome-keyring-daemon',
      ['--foreground', '--unlock', '--components=secrets'],
      env,
    ).child.stdin.end('password');
    await output('gdbus', ['wait', '--session', '--timeout', '30', 'org.freedesktop.secrets'], {
      env,
    });
    const folder = scratch();
    const page = await openWindow(env, { engine, script: NATIVE, args: ['--data-dir', folder] });
    const lookUp = async (service = `org.example.sample in ${folder}`) =>
      (await execute('secret-tool', ['lookup', 'service', service, 'username', 'token'], { env }))
        .stdout;
    expect(
      await page.run(
        `secrets.set('token', 'old'), secrets.set('token', 'é\\n😀'), secrets.get('token')`,
      ),
    ).toBe('é\n😀');
    expect([await lookUp(), await lookUp('org.example.sample')]).toEqual(['é\n😀', '']);
    const script = `__rvst.secrets.get('token').then((old) => __rvst.secrets.set('token', \`was \${old}\`)).then(() => close())`;
    const user = { ...env, HOME: scratch(), XDG_DATA_HOME: scratch() };
    await output(RVST, ['run', '--engine', engine, sampleApp({ script })], { env: user });
    expect([await lookUp(), await lookUp('org.example.sample')]).toEqual(['é\n😀', 'was null']);
    expect(
      await page.run(
        `secrets.delete('token'), secrets.delete('token').then(() => secrets.get('token'))`,
      ),
    ).toBe(null);
    expect(await lookUp()).toBe('');
  });

  test('a shortcut is heard while another app has the focus, which cannot take it too', async (context) => {
    const { env, find, xdotool } = await startDesktop(context);
    const first = await openWindow(env, { engine, script: NATIVE });
    await first.run(
      `shortcuts.register('Ctrl+Alt+K', say('heard')).then((stop) => void (globalThis.stop = stop))`,
    );
    const script = `${NATIVE} document.title = 'Other'; onkeydown = ({ key }) => key === 'k' && log.push(key)`;
    const second = await openWindow(env, { engine, script });
    await (await find('Other')).activate();
    expect(await second.run(`codeOf(() => shortcuts.register('Ctrl+Alt+K', () => {}))`)).toBe(
      'EBUSY',
    );
    await xdotool('key', 'ctrl+alt+k', 'Num_Lock', 'ctrl+alt+k');
    await eventually(() => first.run('log')).toEqual(['heard', 'heard']);
    await first.run(`stop(), shortcuts.register('F9', () => {}).then(() => {})`);
    await xdotool('key', 'ctrl+alt+k');
    await eventually(() => second.run('log')).toEqual(['k']);
  });
});

test('a hidden window comes back when the tray goes', async (context) => {
  const { env, find, tool } = await startSession(context);
  const panel = await startPeer(context, 'panel', env);
  const page = await openWindow(env, { engine: 'quickjs', files, script: NATIVE });
  await page.run(`tray.create({ icon: 'icon.png' }).then(close)`);
  await eventually(() => tool('wmctrl', '-l')).toBe('');
  await panel('leave');
  await (await find()).close();
  expect(await page.exited).toBe(0);
});

test('open goes to xdg-open, and reveal to the file manager', async (context) => {
  const { env } = await startSession(context);
  const panel = await startPeer(context, 'panel', env);
  const dir = scratch({
    'xdg-open': '#!/bin/sh\nprintf %s "$*" > "$0.got"; test -f "$1"',
    '$(a) b.md': '',
  });
  chmodSync(`${dir}/xdg-open`, 0o755);
  const page = await openWindow(
    { ...env, PATH: `${dir}:${process.env.PATH}` },
    { engine: 'quickjs', script: NATIVE },
  );
  await page.run(`shell.reveal('${dir}/$(a) b.md')`);
  expect([await panel('revealed'), existsSync(`${dir}/xdg-open.got`)]).toEqual([
    [`file://${dir}/$(a)%20b.md`],
    false,
  ]);
  await page.run(`shell.open('${dir}/$(a) b.md')`);
  await eventually(() => readFileSync(`${dir}/xdg-open.got`, 'utf8')).toBe(`${dir}/$(a) b.md`);
  expect(await page.run(`codeOf(() => shell.open('${dir}'))`)).toBe('ENOTSUP');
});
