// Layouts, dead keys and a Japanese input method, under X11.
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, scratch } from '../support/command.ts';
import { requireTools } from '../support/display.ts';
import { eventually, openWindow, startDesktop, startProgram } from '../support/windows.ts';

/** X's codes for the keys, by their place on a US keyboard. */
const KEY = { Equal: 21, KeyE: 26, KeyY: 29, KeyQ: 24, KeyA: 38, Semicolon: 47, AltRight: 108 };

const FIELD = {
  html: '<input autofocus style="margin: 100px 0 0 150px">',
  script: `globalThis.field = document.querySelector('input'); field.focus();
    for (const stage of ['start', 'update', 'end']) {
      addEventListener('composition' + stage, ({ data }) => log.push(stage + ' ' + data));
    }`,
};

describe.for(ENGINES)('on %s', (engine) => {
  test('other layouts type their letters, dead keys combine, and shortcuts hold', async (context) => {
    requireTools(context, ['setxkbmap']);
    const { env, find, tool, xdotool } = await startDesktop(context);
    const { run } = await openWindow(env, { engine, ...FIELD });
    await (await find()).activate();
    // The test keyboard takes on a layout only after its first press.
    await xdotool('key', 'shift');
    await tool('setxkbmap', 'de');
    await xdotool('key', KEY.KeyY, KEY.Semicolon, KEY.Equal, KEY.KeyE);
    await xdotool('keydown', KEY.AltRight, 'key', KEY.KeyQ, 'keyup', KEY.AltRight);
    await eventually(() => run('field.value')).toBe('zöé@');
    const composeFile = `import('node:process').then(({ env }) => env.XCOMPOSEFILE ?? null)`;
    if (engine === 'node') expect(await run(composeFile)).toBe(null);
    await tool('setxkbmap', 'ru');
    await xdotool('keydown', 'Control_L', 'key', KEY.KeyA, 'keyup', 'Control_L', 'key', KEY.KeyA);
    await eventually(() => run('field.value')).toBe('ф');
  });

  test('long work hears that a key is waiting', async (context) => {
    const { env, find, xdotool } = await startDesktop(context);
    const { run } = await openWindow(env, { engine, ...FIELD });
    await (await find()).activate();
    expect(await run('navigator.scheduling.isInputPending()')).toBe(false);
    let isOver = false;
    const work = run('{ while (!navigator.scheduling.isInputPending()); "gave way" }');
    const pressing = (async () => {
      while (!isOver) await xdotool('key', 'a');
    })();
    expect(await work.finally(() => (isOver = true))).toBe('gave way');
    await pressing;
    await eventually(() => run('field.value')).toMatch(/^a+$/);
  });

  test('a chord with Alt types nothing', async (context) => {
    const { env, find, xdotool } = await startDesktop(context);
    const { run } = await openWindow(env, { engine, ...FIELD });
    await (await find()).activate();
    await xdotool('key', 'a', 'alt+s', 'ctrl+alt+k', 'b');
    await eventually(() => run('field.value')).toBe('ab');
  });

  test('an input method composes Japanese in the field', async (context) => {
    requireTools(context, ['uim-xim']);
    const desktop = await startDesktop(context);
    // The input method serves only Japanese locales. Any locale of that name will do.
    const LOCPATH = scratch();
    symlinkSync('/usr/lib/locale/C.utf8', `${LOCPATH}/ja_JP.UTF-8`);
    const env = { ...desktop.env, XMODIFIERS: '@im=uim', LC_ALL: 'ja_JP.UTF-8', LOCPATH };
    startProgram('uim-xim', ['--engine=anthy-utf8'], env);
    await eventually(() => desktop.tool('xprop', '-root', 'XIM_SERVERS')).toContain('uim');
    const { run } = await openWindow(env, { engine, ...FIELD });
    await (await desktop.find()).activate();
    await desktop.xdotool('key', 'a');
    await eventually(() => run('field.value')).toBe('a');
    await desktop.xdotool('key', 'shift+space', ...'nihongo');
    await eventually(() => run('[field.value, log[0], log.at(-1)]')).toEqual([
      'aにほんご',
      'start ',
      'update にほんご',
    ]);
    await desktop.xdotool('key', 'space', 'Return');
    await eventually(() => run('[field.value, log.at(-1)]')).toEqual(['a日本語', 'end 日本語']);
    expect(await run('log.filter((line) => line.startsWith("start")).length')).toBe(1);
  });
});
