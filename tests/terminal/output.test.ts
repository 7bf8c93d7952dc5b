// What is written to the terminal, and the state that it is left in.
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ENGINES, RVST } from '../support/command.ts';
import {
  control,
  openTerminal,
  pageApp,
  runInTerminal,
  sceneApp,
  UNTOUCHED,
} from '../support/terminal.ts';

const TAKEN = { screen: 'alternate', mouse: 'any', paste: true, wraps: true, showsCursor: false };
const INLINE = '__rvst.terminal.open({ fullscreen: false, mouse: false });';
const COOKED = /(?<!-)icanon.* echo /s;

describe.for(ENGINES)('on %s', (engine) => {
  const start = (html: string, script: string, options?: object) =>
    runInTerminal(engine, pageApp(html, '', script), options);

  test('a frame is one synchronized update of what changed, and rest is silence', async () => {
    const script =
      "onkeydown = ({ key }) => key === 'x' && (document.querySelector('b').textContent = 'count 8')";
    const terminal = start('<div>title</div><b>count 7</b><input autofocus>', script);
    await terminal.until(() => expect(terminal.cursor()).toEqual([7, 1]));
    const before = terminal.received();
    terminal.type('\x1b[15~');
    terminal.hover('title');
    await setTimeout(700);
    expect(terminal.received()).toBe(before);
    terminal.type('x');
    await terminal.shows('count 8x');
    expect(terminal.received().slice(before.length)).toBe(
      '\x1b[?2026h\x1b[?7l\x1b[7G\x1b[1m8\x1b[0mx\x1b[?7h\x1b[?2026l',
    );
  });

  test("wide characters, emoji and marks keep their columns, and the app's text stays text", async () => {
    const texts = ['abcd', '日本', 'e\u0301e\u0301', '😀', '👩‍👩‍👧', '❤️', '\x1b[2J', '\x9b\x07'];
    const script = `for (const [at, text] of ${JSON.stringify(texts)}.entries()) {
      const row = document.body.appendChild(document.createElement('div'));
      row.innerHTML = '<span style="display: inline-block; width: 9cell"></span>|' + at;
      row.firstChild.append(text, '<' + at);
    }`;
    const terminal = start('', script);
    await terminal.shows('|7');
    expect(texts.map((_, at) => terminal.find(`<${at}`)[0])).toEqual([4, 4, 2, 2, 2, 2, 4, 2]);
    expect(texts.map((_, at) => terminal.find(`|${at}`))).toEqual(texts.map((_, at) => [9, at]));
    expect(terminal.lines()[6]).toContain('␛[2J');
  });

  test('console.log waits for the end of a full-screen app', async () => {
    const terminal = start(
      'app',
      "onkeydown = ({ key }) => (console.log('pressed', key), document.body.append(key))",
    );
    await terminal.shows('app');
    terminal.type('ab');
    await terminal.showsOnly(['appab']);
    terminal.type(control('c'));
    expect(await terminal.exited).toBe(130);
    expect(terminal.lines()).toEqual(['pressed a', 'pressed b']);
  });

  test('a log that is too long to hold says that it was cut', async () => {
    const log = "console.log('first'); console.log('x'.repeat(3e6)); console.log('last')";
    const terminal = start('app', `onkeydown = () => { ${log}; close() }`);
    await terminal.shows('app');
    terminal.type('a');
    await terminal.exited;
    expect(terminal.lines().join('')).toMatch(/^rvst: earlier lines.*keeplast$/);
  });

  test('an inline app grows past the screen, shrinks, and keeps the scrollback', async () => {
    const script = `${INLINE} console.log('earlier');
      onkeydown = ({ key }) => (document.body.innerHTML = Array.from({ length: +key }, (_, at) => '<div>' + at + '</div>').join('') + 'of ' + key)`;
    const terminal = start('start', script, { rows: 4 });
    await terminal.showsOnly(['earlier', 'start']);
    expect(terminal.modes()).toMatchObject({ screen: 'normal', mouse: 'none' });
    for (const count of [2, 1, 6, 7]) {
      terminal.type(`${count}`);
      await terminal.showsOnly(['earlier', ...'0123456'.slice(0, count), `of ${count}`]);
    }
    terminal.type('1');
    await terminal.showsOnly(['earlier', ...'0123', '0', 'of 1']);
    terminal.type(control('c'));
    await terminal.exited;
    expect(terminal.cursor()).toEqual([0, 2]);
  });

  test('an inline app is drawn once after the terminal narrows', async () => {
    const terminal = start(
      '<div style="border: classic">x</div>',
      `${INLINE} console.log('above')`,
      { columns: 12 },
    );
    await terminal.showsOnly(['above', '+----------+', '|x         |', '+----------+']);
    terminal.resize(7, 20);
    await terminal.showsOnly(['above', '+-----+', '|x    |', '+-----+']);
  });

  const ENDINGS = {
    'window.close()': ['c', 0],
    'Ctrl+C': [control('c'), 130],
    'Ctrl+C in an endless loop': ['l', 130],
    'an exception': ['t', 1],
    'a rejection': ['r', 1],
    SIGTERM: ['SIGTERM', 143],
    SIGABRT: ['SIGABRT', 134],
  } as const;

  test.for(Object.entries(ENDINGS))(
    'the terminal is restored after %s',
    async ([, [cause, status]]) => {
      const script = `onkeydown = ({ key }) => {
      if (key === 'c') close();
      if (key === 't') throw new Error('broken');
      if (key === 'r') Promise.reject(new Error('broken'));
      while (key === 'l');
    }`;
      const command = `ulimit -c 0; sh -c 'echo "pid $$"; exec "$@"' sh "$@"; echo "status $?"; stty -a`;
      const args = [RVST, 'run', '--terminal', '--engine', engine, pageApp('running', '', script)];
      const terminal = openTerminal('sh', ['-c', command, 'sh', ...args], { columns: 200 });
      await terminal.shows('running');
      expect(terminal.modes()).toEqual(TAKEN);
      if (cause.startsWith('SIG'))
        process.kill(Number(/pid (\d+)/.exec(terminal.received())![1]), cause);
      else terminal.type(cause === 'l' ? `l${control('c')}` : cause);
      await terminal.exited;
      const text = terminal.lines().join('\n');
      expect(terminal.modes()).toEqual(UNTOUCHED);
      expect(text).toContain(`status ${status}\n`);
      expect(text).toMatch(COOKED);
      expect(text.includes('Error: broken')).toBe(status === 1);
      expect(text).not.toContain('running');
    },
  );

  test('Ctrl+Z gives the shell its terminal, and fg brings the app back', async () => {
    const app = pageApp('typed:', '', 'onkeydown = ({ key }) => document.body.append(key)');
    const env = { PS1: 'shell> ', HISTFILE: '', RVST, APP: app };
    const terminal = openTerminal('bash', ['--norc', '--noediting', '-i'], { env, columns: 200 });
    terminal.type(`"$RVST" run --terminal --engine ${engine} "$APP"\r`);
    await terminal.shows('typed:');
    terminal.type(`a${control('z')}`);
    await terminal.shows(/Stopped[^]*shell>$/);
    expect(terminal.modes()).toEqual(UNTOUCHED);
    terminal.type('fg\r');
    await terminal.showsOnly(['typed:a']);
    expect(terminal.modes()).toEqual(TAKEN);
    terminal.type('b');
    await terminal.showsOnly(['typed:ab']);
    terminal.type(control('c'));
    await terminal.until(() => expect(terminal.modes()).toEqual(UNTOUCHED));
  });

  test('an app that cannot start says why', async () => {
    const terminal = runInTerminal(
      engine,
      sceneApp("lib.run(() => { throw new Error('no good'); })"),
    );
    expect(await terminal.exited).toBe(1);
    expect(terminal.lines().join('\n')).toMatch(/could not start.*no good/s);
    expect(terminal.modes()).toEqual(UNTOUCHED);
  });

  test('the function that run returns stops the app, and another can follow', async () => {
    const terminal = runInTerminal(
      engine,
      sceneApp(`const stop = lib.run(lib.Focus);
        addEventListener('keydown', () => (stop(), lib.render(lib.Styled).unmount()), { once: true });`),
    );
    await terminal.showsOnly(['[a] b c d']);
    terminal.type('s');
    expect(await terminal.exited).toBe(0);
    expect(terminal.lines().at(-1)).toBe('blue bright indexed exact dim terminal');
    expect(terminal.modes()).toEqual(UNTOUCHED);
  });
});
