// Every component and hook of @rvst/terminal, in a pseudo-terminal.
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../support/command.ts';
import { control, KEYS, paste, runInTerminal, sceneApp, UNTOUCHED } from '../support/terminal.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const start = (script: string, options?: object) =>
    runInTerminal(engine, sceneApp(script), options);
  const form = (steps: string[], options = '') =>
    start(`lib.render(lib.Form, { props: { steps: ${JSON.stringify(steps)} }, ${options} })`);

  test('Box, Text, Spacer, Newline and Transform', async () => {
    const terminal = start('lib.render(lib.Layout)');
    await terminal.showsOnly([
      '╭──────────────────────╮',
      '│ left           right │',
      '╰──────────────────────╯',
      '  a',
      '  b nested',
      '',
      '  CLASSY',
      'far too…',
      'far too',
      'long',
      '0:ONE',
      '1:TWO',
    ]);
    expect(terminal.styleOf('╭')).toMatchObject({ color: 2 });
    expect(terminal.styleOf('left')).toMatchObject({ color: 9, bold: true });
    expect(terminal.styleOf('right')).toMatchObject({ color: null, underline: true });
    expect(terminal.styleOf('nested')).toMatchObject({ color: null, inverse: true });
    expect(terminal.styleOf('CLASSY')).toMatchObject({ dim: true });
    terminal.type('s');
    await terminal.shows('0:ONES');
  });

  test('messages, badges, bars, lists and the spinner', async () => {
    const terminal = start('lib.render(lib.Display)');
    await terminal.showsOnly([
      '╭──────────────────╮',
      '│ ✖ Failed         │',
      '│   No disk        │',
      '╰──────────────────╯',
      '✔ is success',
      '✖ is error',
      '⚠ is warning',
      'ℹ is info',
      ' PASS',
      '[███░░░░░░░]',
      ' ERROR  It broke',
      '  at work (job.js:1:2)',
      '1. first',
      '2. second',
      '   • inner',
      expect.stringMatching(/^[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏] Working$/),
    ]);
    expect(['╭', '✔', '⚠', 'ℹ'].map((sign) => terminal.styleOf(sign).color)).toEqual([1, 2, 3, 4]);
    expect(terminal.styleOf('PASS')).toMatchObject({ color: 2, inverse: true });
    const frame = terminal.lines().at(-1);
    await terminal.until(() => expect(terminal.lines().at(-1)).not.toBe(frame));
    terminal.type(KEYS.right);
    await terminal.shows('[███████░░░]');
    terminal.type(KEYS.right);
    await terminal.shows('[██████████]');
  });

  test('a theme changes what it names, and keeps the rest', async () => {
    const terminal = start(`
      const StatusMessage = {
        styles: { message: ({ variant }) => ({ bold: variant === 'error' }) },
        config: ({ variant }) => (variant === 'success' ? { icon: '+' } : {}),
      };
      lib.render(lib.Display, { theme: lib.extendTheme(lib.defaultTheme, { components: { StatusMessage } }) });`);
    await terminal.shows('+ is success\n✖ is error');
    expect(terminal.styleOf('+').color).toBe(2);
    expect(['is error', 'is info'].map((text) => terminal.styleOf(text).bold)).toEqual([
      true,
      false,
    ]);
  });

  test('a screen reader gets words in place of drawings', async () => {
    const terminal = start('lib.render(lib.Display, { isScreenReaderEnabled: true })');
    await terminal.shows('busy: Working');
    const text = terminal.lines().join('\n');
    expect(text).toMatch(/error: Failed[^]*warning: is warning[^]*progress: +30%/);
    expect(text).not.toMatch(/[╭█✔]/);
  });

  test("a state helper is drawn by the app, from the app's own part of the theme", async () => {
    const terminal = start(`
      const components = { OwnPicker: { config: () => ({ brackets: '<>' }) } };
      lib.render(lib.OwnPicker, { theme: lib.extendTheme(lib.defaultTheme, { components }) });`);
    await terminal.shows('<#1> #2 #3');
    terminal.type(`${KEYS.down}\r${KEYS.down}`);
    await terminal.showsOnly(['#1 #2 <#3>', 'chosen 2']);
  });

  test('TextInput, PasswordInput and EmailInput', async () => {
    const terminal = form(['text', 'password', 'email']);
    await terminal.shows('Your name');
    expect(terminal.styleOf('Your').inverse).toBe(true);
    expect(terminal.styleOf('our name').dim).toBe(true);
    terminal.type(
      `one twx${KEYS.backspace}o 👍🏽${KEYS.backspace}${control('w')}${control('a')}${control('y')}`,
    );
    await terminal.shows('changed two one\ntwo one');
    terminal.type(`${control('k')}${paste('a\nb')}${KEYS.left}!\r`);
    await terminal.shows('answers ["two a !b"]');

    terminal.type('sé𠀀');
    await terminal.shows(/\n\*\*\*$/);
    expect(terminal.received()).not.toContain('sé');
    terminal.type('\rme@ex');
    await terminal.shows('me@example.com');
    expect(terminal.styleOf('mple.com').dim).toBe(true);
    terminal.type('ample.o\r');
    expect(await terminal.exited).toBe(0);
    expect(terminal.lines()[0]).toBe('answers ["two a !b","sé𠀀","me@example.org"]');
  });

  test('ConfirmInput, Select and MultiSelect', async () => {
    const terminal = form(['confirm', 'confirm', 'select', 'multi']);
    await terminal.shows('Y/n');
    terminal.type('xn\r');
    await terminal.showsOnly(['answers [false,true]', 'changed', '❯ red!', '  green!', '  blue!']);
    terminal.type(KEYS.down.repeat(5) + KEYS.up);
    await terminal.shows('changed\n  green!\n❯ blue!\n  black!');
    terminal.type('\r');
    await terminal.shows('❯ red!\n  green!\n  blue! ✔\n  black!');
    terminal.type(` ${KEYS.down}${KEYS.down} ${KEYS.down} `);
    await terminal.shows('changed red,black\n  red! ✔\n  green!\n  blue!\n❯ black! ✔');
    terminal.type('\r');
    expect(await terminal.exited).toBe(0);
    expect(terminal.lines()).toEqual([
      'answers [false,true,"blue",["red","black"]]',
      'changed red,black',
    ]);
    expect(terminal.modes()).toEqual(UNTOUCHED);
  });

  test('Tab moves between inputs, and the mouse finds an inline app below other lines', async () => {
    const terminal = start(`
      console.log('one\\ntwo');
      lib.render(lib.Form, { props: { steps: ['pair', 'select'] }, mouse: true });`);
    await terminal.shows('first\noff\nsecond');
    terminal.type('a\tb');
    await terminal.shows('\na\noff\nb');
    terminal.type('\r');
    await terminal.shows('blue!');
    terminal.click('green!');
    await terminal.shows('one\ntwo\nanswers ["b","green"]');
  });

  test('useInput, useStdin and useStdout', async () => {
    const terminal = start('lib.render(lib.Keys, { exitOnCtrlC: false })', { columns: 200 });
    await terminal.shows('200 columns, raw mode true');
    const { up, shiftTab, backspace } = KEYS;
    terminal.type(
      `aZ${up}\x1b[1;5D\r${shiftTab}${backspace}\x1b[3~\x1b[6~\x1bx${control('c')}界${paste('p q')}`,
    );
    await terminal.shows('p q');
    terminal.type(KEYS.escape);
    await terminal.shows('escape');
    terminal.type('.');
    await terminal.shows('raw "."');
    terminal.type('!');
    await terminal.shows('raw "!"');
    expect(terminal.lines()[2]).toBe(
      'a shift+Z upArrow leftArrow+ctrl return tab+shift backspace delete pageDown meta+x ctrl+c 界 p q escape .',
    );
  });

  test('useFocus and useFocusManager', async () => {
    const terminal = start('lib.render(lib.Focus)');
    for (const [keys, shown] of [
      ['', '[a] b c d'],
      ['\t', 'a b [c] d'],
      [KEYS.shiftTab.repeat(2), 'a b c [d]'],
      ['cb', 'a b [c] d'],
      ['x\t', 'a b c d'],
    ]) {
      terminal.type(keys);
      await terminal.showsOnly([shown]);
    }
  });

  test('Static and printed text go above the live part, once', async () => {
    const terminal = start(
      "await lib.render(lib.Log).waitUntilExit(); await new Promise((go) => setTimeout(go, 20)); console.log('after');",
      { rows: 5 },
    );
    await terminal.showsOnly(['0. job 0', '1 done']);
    expect(terminal.styleOf('0. job').color).toBe(2);
    terminal.type('jlojeq');
    expect(await terminal.exited).toBe(0);
    expect(terminal.lines()).toEqual([
      '0. job 0',
      '1. job 1',
      'logged',
      'to stdout \\u001b[2J',
      '2. job 2',
      'to stderr',
      '3. last job',
      '4 done',
      'destroyed',
      'after',
    ]);
  });

  test('exit with an error is a failure', async () => {
    const terminal = start('lib.run(lib.Log)');
    await terminal.shows('1 done');
    terminal.type('f');
    expect(await terminal.exited).toBe(1);
    expect(terminal.lines().join('\n')).toContain('Error: gave up');
    expect(terminal.modes()).toEqual(UNTOUCHED);
  });
});
